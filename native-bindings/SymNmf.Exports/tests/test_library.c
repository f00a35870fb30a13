/* Tests the published library through its header. The argument is the vector width to expect, or 0 for a refusal. */
#include <math.h>
#include <pthread.h>

#include "support.h"

static void every_storage_gives_the_groups(void)
{
    for (int bits = 0; bits < 32; bits++) {
        symnmf_matrix x = graph(bits & 3, bits >> 2 & 1, bits >> 3 & 1, bits >> 4);
        symnmf_result *factored, *clustered;
        CHECK(symnmf_factorize(&x, K, NULL, &factored) == SYMNMF_OK && finds_groups(factored->labels));
        if (bits == SYMNMF_CSR)
            x.values = NULL;
        CHECK(symnmf_cluster(&x, SYMNMF_AUTO, K, NULL, &clustered) == SYMNMF_OK && finds_groups(clustered->labels));
        symnmf_result_free(factored);
        symnmf_result_free(clustered);
    }
}

static void the_residual_is_that_of_the_factor(void)
{
    symnmf_matrix x = graph(SYMNMF_CSR, SYMNMF_DOUBLE, SYMNMF_INT32, SYMNMF_INT32), *factor;
    symnmf_options options = defaults();
    symnmf_result *result;
    options.update = SYMNMF_UPDATE_BPP;
    CHECK(symnmf_factorize(&x, K, &options, &result) == SYMNMF_OK && result->size == sizeof *result);
    CHECK(symnmf_result_matrix(result, SYMNMF_FACTOR, &factor) == SYMNMF_OK && factor->columns == K);
    const double *H = (const double *)factor->values;
    double error = 0, whole = 0;
    for (int place = 0; place < N * N; place++) {
        double entry = weight(place / N, place % N), rest = entry;
        for (int column = 0; column < K; column++)
            rest -= H[place / N * K + column] * H[place % N * K + column];
        error += rest * rest;
        whole += entry * entry;
    }
    CHECK(fabs(sqrt(error / whole) - result->residual) < 1e-9 && strcmp(result->update, "bpp") == 0);
    symnmf_result_free(result);
    symnmf_free(factor);
}

/* Setting a field by its name changes that field of the header's struct, to the header's constant, and no other. */
static void the_header_matches_the_library(void)
{
#define SETS(field, text, value) \
    { \
        symnmf_options by_name = defaults(), by_field = defaults(); \
        by_field.field = value; \
        CHECK(symnmf_options_set(&by_name, #field, text) == 0 && !memcmp(&by_name, &by_field, sizeof by_name)); \
    }
    SETS(seed, "-9007199254740993", -9007199254740993) SETS(memory_limit, "1e10", 10000000000)
    SETS(tolerance, "1e-3", 1e-3) SETS(time_limit, "2", 2) SETS(alpha, "2", 2) SETS(tau, "0.5", 0.5)
    SETS(regularization, "2", 2) SETS(max_document_fraction, "0.5", 0.5) SETS(feature_weight, "0.5", 0.5)
    SETS(threads, "2", 2) SETS(refine, "false", 0) SETS(max_iterations, "2.0", 2) SETS(restarts, "2", 2)
    SETS(oversampling, "2", 2) SETS(power_iterations, "2", 2) SETS(samples, "2", 2) SETS(normalize, "True", 1)
    SETS(max_clusters, "2", 2) SETS(neighbors, "2", 2) SETS(standardize, "1", 1) SETS(min_documents, "2", 2)
    SETS(backend, "managed", SYMNMF_BACKEND_MANAGED) SETS(backend, "mkl", SYMNMF_BACKEND_MKL)
    SETS(update, "hals", SYMNMF_UPDATE_HALS) SETS(update, "bpp", SYMNMF_UPDATE_BPP) SETS(update, "mu", SYMNMF_UPDATE_MU)
    SETS(update, "pgncg", SYMNMF_UPDATE_PGNCG) SETS(update, "pbb", SYMNMF_UPDATE_PBB)
    SETS(update, "newton", SYMNMF_UPDATE_NEWTON) SETS(update, "auto", SYMNMF_AUTO)
    SETS(sketch, "none", SYMNMF_SKETCH_NONE) SETS(sketch, "lai", SYMNMF_SKETCH_LAI)
    SETS(sketch, "compressed", SYMNMF_SKETCH_COMPRESSED) SETS(sketch, "lvs", SYMNMF_SKETCH_LVS)
    SETS(init, "spectral", SYMNMF_INIT_SPECTRAL) SETS(init, "random", SYMNMF_INIT_RANDOM)
    SETS(init, "multilevel", SYMNMF_INIT_MULTILEVEL) SETS(stop, "gain", SYMNMF_STOP_GAIN)
    SETS(stop, "residual", SYMNMF_STOP_RESIDUAL) SETS(stop, "gradient", SYMNMF_STOP_GRADIENT)
    SETS(symmetrize, "max", SYMNMF_SYMMETRIZE_MAX) SETS(symmetrize, "mean", SYMNMF_SYMMETRIZE_MEAN)
    SETS(symmetrize, "sum", SYMNMF_SYMMETRIZE_SUM) SETS(similarity, "ranks", SYMNMF_SIMILARITY_RANKS)
    SETS(similarity, "self-tuning", SYMNMF_SIMILARITY_SELF_TUNING) SETS(similarity, "kernel", SYMNMF_SIMILARITY_KERNEL)
    SETS(similarity, "cosine", SYMNMF_SIMILARITY_COSINE) SETS(similarity, "lsa", SYMNMF_SIMILARITY_LSA)
    SETS(similarity, "cosine-lsa", SYMNMF_SIMILARITY_COSINE_LSA)
    SETS(similarity, "hypergraph", SYMNMF_SIMILARITY_HYPERGRAPH)
    SETS(similarity, "embedding", SYMNMF_SIMILARITY_EMBEDDING) SETS(similarity, "profile", SYMNMF_SIMILARITY_PROFILE)
    SETS(search, "exact", SYMNMF_SEARCH_EXACT) SETS(search, "approximate", SYMNMF_SEARCH_APPROXIMATE)
    SETS(feature_kind, "counts", SYMNMF_FEATURE_KIND_COUNTS) SETS(feature_kind, "points", SYMNMF_FEATURE_KIND_POINTS)
    SETS(feature_method, "graph", SYMNMF_FEATURE_METHOD_GRAPH)
    SETS(feature_method, "joint", SYMNMF_FEATURE_METHOD_JOINT)
}

static void options_of_other_versions_work(void)
{
    symnmf_matrix x = graph(SYMNMF_CSR, SYMNMF_DOUBLE, SYMNMF_INT32, SYMNMF_INT32);
    symnmf_result *result;
    size_t older_size = offsetof(symnmf_options, threads);
    symnmf_options *older = (symnmf_options *)guarded(older_size);
    CHECK(symnmf_options_init(older, older_size) == 0 && symnmf_options_set(older, "seed", "5") == 0);
    REFUSED(symnmf_options_set(older, "threads", "1"), SYMNMF_INVALID_ARGUMENT, "beyond");
    CHECK(symnmf_factorize(&x, K, older, &result) == SYMNMF_OK && finds_groups(result->labels));
    symnmf_result_free(result);

    struct { symnmf_options known; int64_t later; } newer = { defaults(), 7 };
    CHECK(symnmf_options_init(&newer.known, sizeof newer) == 0 && symnmf_factorize(&x, K, &newer.known, &result) == 0);
    symnmf_result_free(result);
    newer.later = 1;
    REFUSED(symnmf_factorize(&x, K, &newer.known, &result), SYMNMF_INVALID_ARGUMENT, "does not know");
    newer.known.size = 0;
    REFUSED(symnmf_factorize(&x, K, &newer.known, &result), SYMNMF_INVALID_ARGUMENT, "symnmf_options_init");
}

static void *fail_elsewhere(void *unused)
{
    symnmf_model *model;
    REFUSED(symnmf_load("no-such.model", NULL, &model), SYMNMF_IO_ERROR, "no-such.model");
    return unused;
}

static void bad_input_is_a_code_and_a_message(void)
{
    symnmf_matrix x = graph(SYMNMF_CSC, SYMNMF_DOUBLE, SYMNMF_INT64, SYMNMF_INT64);
    symnmf_matrix dense = graph(SYMNMF_COLUMN_MAJOR, SYMNMF_DOUBLE, 0, 0);
    symnmf_options options = defaults();
    symnmf_result *result = (symnmf_result *)&x;
    REFUSED(symnmf_factorize(NULL, K, NULL, &result), SYMNMF_INVALID_ARGUMENT, "NULL");
    CHECK(result == NULL);
    REFUSED(symnmf_factorize(&x, K, NULL, NULL), SYMNMF_INVALID_ARGUMENT, "NULL");
    REFUSED(symnmf_save(NULL, "model"), SYMNMF_INVALID_ARGUMENT, "NULL");
    REFUSED(symnmf_factorize(&x, N + 1, NULL, &result), SYMNMF_INVALID_ARGUMENT, "rank");
    REFUSED(symnmf_cluster(&x, 3, K, NULL, &result), SYMNMF_INVALID_ARGUMENT, "kind");
    options.memory_limit = 1000;
    REFUSED(symnmf_factorize(&x, K, &options, &result), SYMNMF_OUT_OF_MEMORY, "needs");
    options.update = 99;
    REFUSED(symnmf_factorize(&x, K, &options, &result), SYMNMF_INVALID_ARGUMENT, "update");
    x.entries--;
    REFUSED(symnmf_factorize(&x, K, NULL, &result), SYMNMF_INVALID_ARGUMENT, "promise");
    x.entries++;
    ((int64_t *)x.indices)[5] += (int64_t)1 << 32;
    REFUSED(symnmf_factorize(&x, K, NULL, &result), SYMNMF_INVALID_ARGUMENT, "outside");
    ((double *)dense.values)[7] = NAN;
    REFUSED(symnmf_factorize(&dense, K, NULL, &result), SYMNMF_INVALID_ENTRY, "(7, 0)");

    pthread_t thread;
    pthread_create(&thread, NULL, fail_elsewhere, NULL);
    pthread_join(thread, NULL);
    CHECK(strstr(symnmf_last_error(), "(7, 0)"));
}

static int stop_at_five(const symnmf_progress *progress, void *calls)
{
    CHECK(progress->size == sizeof *progress && progress->stage == SYMNMF_STAGE_ITERATION);
    ++*(int *)calls;
    return progress->iteration == 5;
}

static int raise_flag(const symnmf_progress *progress, void *flag)
{
    *(volatile int32_t *)flag = progress->iteration >= 5;
    return 0;
}

static void progress_and_the_flag_cancel(void)
{
    symnmf_matrix x = graph(SYMNMF_CSR, SYMNMF_DOUBLE, SYMNMF_INT32, SYMNMF_INT32);
    symnmf_options options = defaults();
    symnmf_result *result;
    int32_t calls = 0, flag = 0;
    options.tolerance = 0;
    options.max_iterations = 1000000;
    options.progress = stop_at_five;
    options.user_data = &calls;
    CHECK(symnmf_factorize(&x, K, &options, &result) == SYMNMF_OK && result->stop_reason == SYMNMF_STOPPED);
    CHECK(result->iterations == 5 && calls >= 5 && finds_groups(result->labels));
    symnmf_result_free(result);

    options.progress = raise_flag;
    options.user_data = &flag;
    options.cancel = &flag;
    CHECK(symnmf_factorize(&x, K, &options, &result) == SYMNMF_OK && result->stop_reason == SYMNMF_STOPPED);
    symnmf_result_free(result);
    options.progress = NULL;
    CHECK(symnmf_factorize(&x, K, &options, &result) == SYMNMF_CANCELLED && result == NULL);
}

static void a_model_outlives_its_input(void)
{
    symnmf_matrix x = graph(SYMNMF_CSR, SYMNMF_DOUBLE, SYMNMF_INT32, SYMNMF_INT32);
    symnmf_matrix rows = graph(SYMNMF_COLUMN_MAJOR, SYMNMF_FLOAT, 0, 0);
    symnmf_result *result;
    symnmf_model *model, *loaded, *damaged;
    CHECK(symnmf_cluster(&x, SYMNMF_GRAPH, K, NULL, &result) == 0 && symnmf_model_create(result, NULL, &model) == 0);
    symnmf_result_free(result);
    memset((void *)x.values, 0xFF, (size_t)x.entries * sizeof(double));
    memset((void *)x.indices, 0xFF, (size_t)x.entries * sizeof(int32_t));
    CHECK(symnmf_save(model, "gr\xC3\xBCn.model") == 0 && symnmf_load("gr\xC3\xBCn.model", NULL, &loaded) == 0);
    CHECK(loaded->size == sizeof *loaded && loaded->items == N && loaded->clusters == K && loaded->columns == N);

    int32_t labels[N];
    double shares[N][K];
    CHECK(symnmf_predict(loaded, &rows, NULL, labels, shares[0]) == SYMNMF_OK && finds_groups(labels));
    CHECK(memcmp(labels, model->labels, sizeof labels) == 0);
    CHECK(fabs(shares[N - 1][0] + shares[N - 1][1] + shares[N - 1][2] - 1) < 1e-6);

    void *bytes;
    int64_t length;
    CHECK(symnmf_save_bytes(model, &bytes, &length) == SYMNMF_OK);
    CHECK(symnmf_load_bytes(bytes, length / 2, NULL, &damaged) == SYMNMF_INVALID_MODEL && damaged == NULL);
    symnmf_free(bytes);
    symnmf_model_free(model);
    symnmf_model_free(loaded);
}

static void narrow_points_are_clustered_and_predicted(void)
{
    symnmf_matrix wide = embedding(SYMNMF_ROW_MAJOR, SYMNMF_FLOAT);
    symnmf_options options = defaults();
    options.similarity = SYMNMF_SIMILARITY_EMBEDDING;
    for (int bits = 0; bits < 4; bits++) {
        symnmf_matrix x = embedding(bits & 1, bits & 2 ? SYMNMF_INT8 : SYMNMF_HALF);
        symnmf_result *result;
        symnmf_model *model, *refitted;
        int32_t labels[N];
        double shares[N][K], wide_shares[N][K];
        CHECK(symnmf_cluster(&x, SYMNMF_AUTO, K, &options, &result) == SYMNMF_OK && finds_groups(result->labels));
        CHECK(strcmp(result->similarity, "embedding") == 0 && symnmf_model_create(result, NULL, &model) == SYMNMF_OK);
        CHECK(symnmf_predict(model, &wide, NULL, labels, wide_shares[0]) == SYMNMF_OK);
        CHECK(memcmp(labels, result->labels, sizeof labels) == 0);
        CHECK(symnmf_predict(model, &x, NULL, labels, shares[0]) == 0 && !memcmp(shares, wide_shares, sizeof shares));
        CHECK(symnmf_refit(model, &x, NULL, &refitted) == 0 && !memcmp(refitted->labels, labels, sizeof labels));
        symnmf_result_free(result);
        symnmf_model_free(model);
        symnmf_model_free(refitted);
    }
}

static void narrow_values_serve_any_dense_matrix(void)
{
    static int8_t weights[N * N], start[N * K];
    for (int place = 0; place < N * N; place++)
        weights[place] = (int8_t)(8 * weight(place / N, place % N));
    for (int point = 0; point < N; point++)
        start[point * K + K - 1 - point / GROUP] = 1;
    symnmf_matrix x = { .value_type = SYMNMF_INT8, .rows = N, .columns = N, .values = weights };
    symnmf_matrix factor = { .value_type = SYMNMF_INT8, .rows = N, .columns = K, .values = start };
    symnmf_options options = defaults();
    symnmf_result *result;
    CHECK(symnmf_factorize(&x, K, NULL, &result) == SYMNMF_OK && finds_groups(result->labels));
    symnmf_result_free(result);

    x = embedding(SYMNMF_COLUMN_MAJOR, SYMNMF_HALF);
    options.start = &factor;
    CHECK(symnmf_cluster(&x, SYMNMF_POINTS, K, &options, &result) == SYMNMF_OK && finds_groups(result->labels));
    CHECK(result->columns[result->labels[0]] == K - 1 && strcmp(result->init, "given") == 0);
    symnmf_result_free(result);

    ((uint16_t *)x.values)[7] = 0x7E00;
    CHECK(symnmf_cluster(&x, SYMNMF_POINTS, K, NULL, &result) == SYMNMF_INVALID_ENTRY);
    x.values = NULL;
    REFUSED(symnmf_cluster(&x, SYMNMF_POINTS, K, NULL, &result), SYMNMF_INVALID_ARGUMENT, "NULL");
    x.layout = SYMNMF_CSR;
    REFUSED(symnmf_cluster(&x, SYMNMF_POINTS, K, NULL, &result), SYMNMF_INVALID_ARGUMENT, "sparse");
}

static void levels_and_stability_come_through(void)
{
    symnmf_matrix x = graph(SYMNMF_CSR, SYMNMF_DOUBLE, SYMNMF_INT32, SYMNMF_INT32);
    symnmf_options options = defaults();
    symnmf_result *result;
    double overall, again, *clusters = (double *)guarded(K * sizeof(double));
    int32_t is_low = 7, found = 0, flag = 1;
    CHECK(symnmf_cluster(&x, SYMNMF_GRAPH, SYMNMF_AUTO, NULL, &result) == SYMNMF_OK && !*result->similarity);
    for (int level = 0; level < result->levels; level++)
        found += result->level_clusters[level] == K && finds_groups(result->level_labels + level * N);
    CHECK(found == 1);
    symnmf_result_free(result);

    CHECK(symnmf_cluster(&x, SYMNMF_GRAPH, K, NULL, &result) == SYMNMF_OK && result->levels == 0);
    CHECK(symnmf_stability(result, NULL, &overall, clusters, &is_low) == SYMNMF_OK && overall > 0.8 && is_low == 0);
    for (int cluster = 0; cluster < K; cluster++)
        CHECK(clusters[cluster] > 0.8 && clusters[cluster] <= 1);
    CHECK(symnmf_stability(result, NULL, &again, NULL, NULL) == SYMNMF_OK && again == overall);
    REFUSED(symnmf_stability(result, NULL, NULL, NULL, NULL), SYMNMF_INVALID_ARGUMENT, "NULL");
    symnmf_result_free(result);

    CHECK(symnmf_cluster(&x, SYMNMF_GRAPH, K, NULL, &result) == SYMNMF_OK);
    options.cancel = &flag;
    CHECK(symnmf_stability(result, &options, &overall, NULL, NULL) == SYMNMF_CANCELLED);
    symnmf_result_free(result);

    options = defaults();
    options.similarity = SYMNMF_SIMILARITY_HYPERGRAPH;
    CHECK(symnmf_cluster(&x, SYMNMF_DOCUMENTS, K, &options, &result) == SYMNMF_OK);
    CHECK(symnmf_stability(result, NULL, &overall, clusters, &is_low) == SYMNMF_OK);
    CHECK(overall == -1 && clusters[0] == -1 && is_low == -1);
    symnmf_result_free(result);
}

static void a_lacking_processor_gets_an_error(void)
{
    symnmf_matrix x = graph(SYMNMF_CSR, SYMNMF_DOUBLE, SYMNMF_INT32, SYMNMF_INT32);
    symnmf_result *result = (symnmf_result *)&x;
    REFUSED(symnmf_factorize(&x, K, NULL, &result), SYMNMF_UNSUPPORTED, "AVX2");
    CHECK(result == NULL);
    symnmf_result_free(result);
}

int main(int count, char **arguments)
{
    int32_t bits = 0, expected = count > 1 ? atoi(arguments[1]) : -1;
    setvbuf(stdout, NULL, _IONBF, 0);
    if (expected == 0) {
        a_lacking_processor_gets_an_error();
    } else {
        CHECK(symnmf_about(NULL, &bits) == SYMNMF_OK && (expected < 0 || bits == expected));
        every_storage_gives_the_groups();
        the_residual_is_that_of_the_factor();
        the_header_matches_the_library();
        options_of_other_versions_work();
        bad_input_is_a_code_and_a_message();
        progress_and_the_flag_cancel();
        a_model_outlives_its_input();
        narrow_points_are_clustered_and_predicted();
        narrow_values_serve_any_dense_matrix();
        levels_and_stability_come_through();
    }
    printf("C, with %d-bit vectors: %d checks failed\n", (int)bits, failures);
    return failures != 0;
}
