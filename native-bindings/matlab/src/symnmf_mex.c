/* The gateway: symnmf_mex(command, X, k or file, options...). The .m files are its public face. */
#include <string.h>

#include "gateway.h"

/* An error in MATLAB leaves without returning, so what the library lent us is kept here until the next release. */
static symnmf_result *result;
static symnmf_model *model;
static symnmf_matrix *matrix;

static void release(void)
{
    symnmf_result_free(result);
    symnmf_model_free(model);
    symnmf_free(matrix);
    result = NULL;
    model = NULL;
    matrix = NULL;
}

void check(int status)
{
    static const char *const identifiers[] = {
        "", "symnmf:invalidArgument", "symnmf:invalidEntry", "symnmf:outOfMemory", "symnmf:cancelled",
        "symnmf:numericError", "symnmf:ioError", "symnmf:invalidModel", "symnmf:unsupported", "symnmf:internalError"
    };
    if (status == SYMNMF_OK)
        return;
    release();
    mexErrMsgIdAndTxt(identifiers[status < SYMNMF_INTERNAL_ERROR ? status : SYMNMF_INTERNAL_ERROR], "%s",
                      symnmf_last_error());
}

/* Takes over the matrix that a call with this status has just made. */
static mxArray *take_matrix(int status)
{
    check(status);
    mxArray *array = from_matrix(matrix);
    symnmf_free(matrix);
    matrix = NULL;
    return array;
}

static mxArray *part(int32_t which) { return take_matrix(symnmf_result_matrix(result, which, &matrix)); }

static void put(mxArray *info, const char *name, mxArray *value)
{
    mxSetFieldByNumber(info, 0, mxAddField(info, name), value);
}

static mxArray *describe(void)
{
    static const char *const reasons[] = { "converged", "iteration_limit", "time_limit", "cancelled" };
    symnmf_matrix strengths = { .rows = result->items, .columns = 1, .entries = result->items };
    strengths.values = result->strengths;
    mxArray *info = mxCreateStructMatrix(1, 1, 0, NULL), *history = part(SYMNMF_HISTORY);
    double *runs = mxGetData(history);
    for (size_t row = 0; row < mxGetM(history); row++)
        runs[row]++;
    put(info, "labels", from_indices(result->labels, result->items, 1));
    put(info, "strengths", from_matrix(&strengths));
    put(info, "clusters", mxCreateDoubleScalar(result->clusters));
    put(info, "columns", from_indices(result->columns, 1, result->clusters));
    put(info, "residual", mxCreateDoubleScalar(result->residual));
    put(info, "iterations", mxCreateDoubleScalar(result->iterations));
    put(info, "seconds", mxCreateDoubleScalar(result->seconds));
    put(info, "stop_reason", mxCreateString(reasons[result->stop_reason]));
    put(info, "update", mxCreateString(result->update));
    put(info, "sketch", mxCreateString(result->sketch));
    put(info, "init", mxCreateString(result->init));
    put(info, "history", history);
    if (result->is_count_clear >= 0)
        put(info, "is_count_clear", mxCreateLogicalScalar(result->is_count_clear));
    return info;
}

static double read_scalar(const mxArray *array, const char *name)
{
    const double *values = read_numbers(array, name);
    if (mxGetNumberOfElements(array) != 1)
        REFUSE("%s must be one number.", name);
    return values[0];
}

/* MATLAB's linkage has no column of sizes, and its leaves count from 1. */
static mxArray *tree(const request *asked)
{
    mxArray *linkage = take_matrix(symnmf_tree(result, &asked->options, &matrix));
    size_t merges = mxGetM(linkage);
    mxArray *shorter = mxCreateDoubleMatrix(merges, 3, mxREAL);
    double *from = mxGetData(linkage), *to = mxGetData(shorter);
    for (size_t place = 0; place < 3 * merges; place++)
        to[place] = from[place] + (place < 2 * merges);
    return shorter;
}

static mxArray *cuts(const request *asked)
{
    const double *counts = read_numbers(asked->cut, "'cut'");
    size_t items = result->items, columns = mxGetNumberOfElements(asked->cut);
    int32_t *labels = mxMalloc(items * columns * sizeof *labels);
    for (size_t column = 0; column < columns; column++)
        check(symnmf_cut(result, read_count(counts[column], "'cut'"), &asked->options, labels + column * items));
    return from_indices(labels, items, columns);
}

static mxArray *split(const request *asked)
{
    const double *given = read_numbers(asked->split, "'split'");
    size_t count = mxGetNumberOfElements(asked->split);
    int32_t cluster = read_count(given[0], "The cluster to split");
    if (count > 2 || cluster < 1 || cluster > result->clusters)
        REFUSE("'split' must be a cluster from 1 to %d, and then perhaps a number of parts.", (int)result->clusters);
    int32_t parts = count == 2 ? read_count(given[1], "The number of parts") : 2;
    int32_t *labels = mxMalloc(result->items * sizeof *labels);
    check(symnmf_split(result, cluster - 1, parts, &asked->options, labels));
    return from_indices(labels, result->items, 1);
}

static mxArray *top_terms(const request *asked)
{
    int32_t count = read_count(read_scalar(asked->top_terms, "'top_terms'"), "'top_terms'");
    int32_t *columns = mxMalloc(((size_t)count * result->clusters + 1) * sizeof *columns);
    check(symnmf_top_terms(result, count, &asked->options, columns));
    return transposed(from_indices(columns, count, result->clusters));
}

/* A struct, or [] where there is nothing to measure. */
static mxArray *measure_stability(const request *asked)
{
    double overall;
    int32_t is_low;
    mxArray *clusters = mxCreateDoubleMatrix(result->clusters, 1, mxREAL);
    check(symnmf_stability(result, &asked->options, &overall, mxGetData(clusters), &is_low));
    if (overall < 0)
        return mxCreateDoubleMatrix(0, 0, mxREAL);
    if (is_low) {
        mexWarnMsgIdAndTxt("symnmf:lowStability",
                           "The stability is low, %.2f of 1: the data may not hold these clusters.", overall);
    }
    mxArray *stability = mxCreateStructMatrix(1, 1, 0, NULL);
    put(stability, "overall", mxCreateDoubleScalar(overall));
    put(stability, "clusters", clusters);
    put(stability, "is_low", mxCreateLogicalScalar(is_low));
    return stability;
}

static mxArray *describe_clustering(const request *asked, mxArray *stability)
{
    static const char *const kinds[] = { "graph", "points", "documents" };
    mxArray *info = describe();
    put(info, "H", part(SYMNMF_FACTOR));
    put(info, "kind", mxCreateString(kinds[result->kind]));
    put(info, "notes", mxCreateString(result->notes));
    put(info, "similarity", mxCreateString(result->similarity));
    mxArray *levels = mxCreateDoubleMatrix(1, result->levels, mxREAL);
    for (int32_t level = 0; level < result->levels; level++)
        ((double *)mxGetData(levels))[level] = result->level_clusters[level];
    put(info, "levels", levels);
    put(info, "level_labels", from_indices(result->level_labels, result->items, result->levels));
    if (stability)
        put(info, "stability", stability);
    if (asked->options.features) {
        put(info, "feature_weight", mxCreateDoubleScalar(result->feature_weight));
        put(info, "W", part(SYMNMF_FEATURE_FACTOR));
    }
    if (asked->memberships) {
        int is_default = mxIsLogicalScalar(asked->memberships);
        double threshold = is_default ? SYMNMF_AUTO : read_scalar(asked->memberships, "'memberships'");
        put(info, "memberships", take_matrix(symnmf_memberships(result, threshold, &asked->options, &matrix)));
    }
    if (asked->tree)
        put(info, "tree", tree(asked));
    if (asked->cut)
        put(info, "cut", cuts(asked));
    if (asked->split)
        put(info, "split", split(asked));
    if (asked->top_terms)
        put(info, "top_terms", top_terms(asked));
    if (asked->modularity) {
        double modularity;
        check(symnmf_modularity(result, &modularity));
        put(info, "modularity", mxCreateDoubleScalar(modularity));
    }
    return info;
}

static void solve(int is_clustering, const symnmf_matrix *x, const mxArray *k, const request *asked, int outputs,
                  mxArray *output[])
{
    int32_t count = mxIsEmpty(k) ? SYMNMF_AUTO : read_count(read_scalar(k, "k"), "k");
    const char *file = asked->model ? read_text(asked->model, "'model'") : NULL;
    check(is_clustering ? symnmf_cluster(x, asked->kind, count, &asked->options, &result)
                        : symnmf_factorize(x, count, &asked->options, &result));
    if (result->stop_reason == SYMNMF_STOPPED) {
        release();
        mexErrMsgIdAndTxt("symnmf:cancelled", "Interrupted.");
    }
    if (!result->has_factor)
        mexWarnMsgIdAndTxt("symnmf:noFactor", "The time limit came before there was a factor.");
    if (file) {
        check(symnmf_model_create(result, &asked->options, &model));
        check(symnmf_save(model, file));
    }

    /* A caller who takes only the labels still gets the warning. */
    mxArray *stability = asked->stability ? measure_stability(asked) : NULL;
    output[0] = is_clustering ? from_indices(result->labels, result->items, 1) : part(SYMNMF_FACTOR);
    if (outputs > 1)
        output[1] = is_clustering ? describe_clustering(asked, stability) : describe();
}

static void predict(const symnmf_matrix *x, const mxArray *file, const request *asked, int outputs, mxArray *output[])
{
    check(symnmf_load(read_text(file, "The model's file"), &asked->options, &model));
    int32_t *labels = mxMalloc((x->rows + 1) * sizeof *labels);
    mxArray *shares = outputs > 1 ? mxCreateDoubleMatrix(model->clusters, x->rows, mxREAL) : NULL;
    check(symnmf_predict(model, x, &asked->options, labels, shares ? mxGetData(shares) : NULL));
    output[0] = from_indices(labels, x->rows, 1);
    if (shares)
        output[1] = transposed(shares);
}

static int is_points(const symnmf_matrix *x, const request *asked)
{
    return asked->kind == SYMNMF_AUTO ? x->rows != x->columns && !asked->options.features
                                      : asked->kind == SYMNMF_POINTS;
}

void mexFunction(int outputs, mxArray *output[], int inputs, const mxArray *input[])
{
    release();
    mexAtExit(release);
    if (inputs < 3)
        REFUSE("Call symnmf, symnmf_cluster or symnmf_predict.");
    const char *command = read_text(input[0], "The command");
    int is_clustering = strcmp(command, "cluster") == 0;
    int may_stay_narrow = is_clustering && mxIsInt8(input[1]);
    symnmf_matrix x = borrow(input[1], "The matrix", may_stay_narrow ? SYMNMF_INT8 : SYMNMF_AUTO);
    request asked;
    read_request(&asked, inputs - 3, input + 3, &x, is_clustering);
    if (may_stay_narrow && (!is_points(&x, &asked) || asked.options.start))
        x = borrow(input[1], "The matrix", SYMNMF_DOUBLE);
    if (strcmp(command, "predict") == 0)
        predict(&x, input[2], &asked, outputs, output);
    else
        solve(is_clustering, &x, input[2], &asked, outputs, output);
    release();
}
