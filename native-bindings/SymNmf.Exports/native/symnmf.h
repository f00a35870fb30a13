/*
 * SymNMF for C: X ~ H H', H >= 0, and the clustering that comes from it.
 *
 * A function that returns int returns a symnmf_status, and on failure sets its output pointer to NULL. Inputs are
 * borrowed and never written. Indices count from 0, and text is UTF-8. Options may always be NULL. Any thread may
 * make any call, and several may share a result or a model, as long as none frees it meanwhile.
 */
#ifndef SYMNMF_H
#define SYMNMF_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* For a rank, a number of clusters, a kind, a threshold or any option but the seed: leave it to the library. */
#define SYMNMF_AUTO (-1)

enum symnmf_status {
    SYMNMF_OK = 0,
    SYMNMF_INVALID_ARGUMENT = 1, /* a null pointer, a broken structure, or an option out of range */
    SYMNMF_INVALID_ENTRY = 2,    /* an entry is not finite, not symmetric, or negative where it may not be */
    SYMNMF_OUT_OF_MEMORY = 3,    /* the work would pass the memory limit */
    SYMNMF_CANCELLED = 4,        /* cancelled before there was anything to return */
    SYMNMF_NUMERIC_ERROR = 5,    /* a NaN or an infinity arose */
    SYMNMF_IO_ERROR = 6,         /* a file cannot be opened, read or written */
    SYMNMF_INVALID_MODEL = 7,    /* a saved model is damaged, or newer than this library */
    SYMNMF_UNSUPPORTED = 8,      /* the processor lacks the instructions, or MKL was asked for and does not load */
    SYMNMF_INTERNAL_ERROR = 9
};

/* What went wrong in this thread's latest failure; never NULL. It is valid until this thread's next failure. */
const char *symnmf_last_error(void);

/* The version, and the width of the vectors in use: 512, 256 or 128. Either pointer may be NULL. */
int symnmf_about(const char **version, int32_t *vector_bits);

/* Frees a matrix or bytes that the library returned. All three ways to free take NULL. */
void symnmf_free(void *memory);

/* ---- Matrices ---- */

enum symnmf_layout { SYMNMF_ROW_MAJOR = 0, SYMNMF_COLUMN_MAJOR = 1, SYMNMF_CSR = 2, SYMNMF_CSC = 3 };
enum symnmf_value_type { SYMNMF_DOUBLE = 0, SYMNMF_FLOAT = 1, SYMNMF_HALF = 2, SYMNMF_INT8 = 3 };
enum symnmf_index_type { SYMNMF_INT32 = 0, SYMNMF_INT64 = 1 };

/*
 * A symmetric matrix has both triangles stored. Indices may be unsorted, but may not repeat. Nothing is copied,
 * except that 64-bit indices are narrowed, and that points, counts and starts stored by columns are transposed.
 *
 * SYMNMF_HALF (IEEE binary16) and SYMNMF_INT8 are for dense matrices, and count as SYMNMF_FLOAT in precision.
 * symnmf_cluster reads an embedding in them as it is, unless it has a start. Anything else is widened in a copy.
 */
typedef struct symnmf_matrix {
    int32_t layout;
    int32_t value_type;  /* also the precision of the work */
    int32_t offset_type; /* sparse only */
    int32_t index_type;  /* sparse only */
    int64_t rows;
    int64_t columns;
    int64_t entries;     /* sparse only: the length of indices and of values */
    const void *values;  /* if sparse, NULL means that every stored entry is 1 */
    const void *offsets; /* sparse only: rows + 1 of them for CSR, columns + 1 for CSC */
    const void *indices; /* sparse only */
} symnmf_matrix;

/* ---- Options ---- */

enum symnmf_backend { SYMNMF_BACKEND_MANAGED = 1, SYMNMF_BACKEND_MKL = 2 };
enum symnmf_update {
    SYMNMF_UPDATE_HALS = 1, SYMNMF_UPDATE_BPP = 2, SYMNMF_UPDATE_MU = 3, SYMNMF_UPDATE_PGNCG = 4,
    SYMNMF_UPDATE_PBB = 5, SYMNMF_UPDATE_NEWTON = 6
};
enum symnmf_sketch {
    SYMNMF_SKETCH_NONE = 1, SYMNMF_SKETCH_LAI = 2, SYMNMF_SKETCH_COMPRESSED = 3, SYMNMF_SKETCH_LVS = 4
};
enum symnmf_init { SYMNMF_INIT_SPECTRAL = 1, SYMNMF_INIT_RANDOM = 2, SYMNMF_INIT_MULTILEVEL = 4 };
enum symnmf_stop { SYMNMF_STOP_GAIN = 0, SYMNMF_STOP_RESIDUAL = 1, SYMNMF_STOP_GRADIENT = 2 };
enum symnmf_symmetrize { SYMNMF_SYMMETRIZE_MAX = 0, SYMNMF_SYMMETRIZE_MEAN = 1, SYMNMF_SYMMETRIZE_SUM = 2 };
enum symnmf_similarity {
    SYMNMF_SIMILARITY_RANKS = 1, SYMNMF_SIMILARITY_SELF_TUNING = 2, SYMNMF_SIMILARITY_KERNEL = 3,
    SYMNMF_SIMILARITY_COSINE = 4, SYMNMF_SIMILARITY_LSA = 5, SYMNMF_SIMILARITY_COSINE_LSA = 6,
    SYMNMF_SIMILARITY_HYPERGRAPH = 7, SYMNMF_SIMILARITY_EMBEDDING = 8, SYMNMF_SIMILARITY_PROFILE = 9
};
enum symnmf_search { SYMNMF_SEARCH_EXACT = 0, SYMNMF_SEARCH_APPROXIMATE = 2 };
enum symnmf_feature_kind { SYMNMF_FEATURE_KIND_COUNTS = 1, SYMNMF_FEATURE_KIND_POINTS = 2 };
enum symnmf_feature_method { SYMNMF_FEATURE_METHOD_GRAPH = 1, SYMNMF_FEATURE_METHOD_JOINT = 2 };
enum symnmf_stage { SYMNMF_STAGE_SEARCH = 0, SYMNMF_STAGE_ITERATION = 1 };

/* Later versions may add fields at the end; size is the bytes that this one fills. So for results and models. */
typedef struct symnmf_progress {
    size_t size;
    int32_t stage;
    int32_t run;       /* which of the restarts */
    int32_t iteration;
    int32_t is_sketched; /* if so, the residual is an estimate */
    double share;      /* in a neighbour search: the part of it that is done, rising to 1 */
    double residual;
    double seconds;
} symnmf_progress;

/* Called on the calling thread. Anything but 0 cancels the call. It must return: no longjmp, and no exception. */
typedef int (*symnmf_progress_function)(const symnmf_progress *progress, void *user_data);

/*
 * Fill this with symnmf_options_init, which makes each number but the seed SYMNMF_AUTO. Later versions only add
 * fields at the end. A newer library takes defaults for what lies beyond size, and an older one refuses a field that
 * it does not know, if that was set. A switch is 0, 1 or SYMNMF_AUTO.
 */
typedef struct symnmf_options {
    size_t size;
    symnmf_progress_function progress;
    void *user_data;
    const volatile int32_t *cancel; /* another thread or a signal handler sets it above 0 to cancel the call */
    const symnmf_matrix *start;     /* a dense n x k factor to go on from, in the precision of x */
    const int32_t *start_labels;    /* cluster: n labels to improve, -1 where unknown */
    const symnmf_matrix *features;  /* cluster: a row for each vertex of the graph, in the precision of x */

    int64_t seed;
    int64_t memory_limit; /* bytes */
    double tolerance;
    double time_limit; /* seconds */
    double alpha;
    double tau;
    double regularization;
    double max_document_fraction;
    double feature_weight; /* the features' share, from 0 to 1 */
    int32_t threads;
    int32_t backend;
    int32_t update;
    int32_t sketch;
    int32_t refine; /* a switch */
    int32_t init;
    int32_t stop;
    int32_t max_iterations;
    int32_t restarts;
    int32_t oversampling;
    int32_t power_iterations;
    int32_t samples;
    int32_t symmetrize; /* how to join entries (i, j) and (j, i); by default they must be equal */
    int32_t normalize;  /* a switch: factor D^-1/2 A D^-1/2. By default cluster does, and factorize does not */
    int32_t max_clusters;
    int32_t similarity;
    int32_t neighbors;
    int32_t search;
    int32_t standardize; /* a switch */
    int32_t min_documents;
    int32_t feature_kind;
    int32_t feature_method;
} symnmf_options;

/* Sets the defaults. Pass sizeof(symnmf_options). */
int symnmf_options_init(symnmf_options *options, size_t size);

/* Sets a field from the seed on by its name: ("update", "hals"), ("tolerance", "1e-6"), ("refine", "false"). */
int symnmf_options_set(symnmf_options *options, const char *name, const char *value);

/* ---- Factoring and clustering ---- */

enum symnmf_kind { SYMNMF_GRAPH = 0, SYMNMF_POINTS = 1, SYMNMF_DOCUMENTS = 2 };
enum symnmf_stop_reason {
    SYMNMF_CONVERGED = 0, SYMNMF_ITERATION_LIMIT = 1, SYMNMF_TIME_LIMIT = 2, SYMNMF_STOPPED = 3 /* by cancellation */
};

/* Only the library makes one. Its arrays and strings live as long as it does. */
typedef struct symnmf_result {
    size_t size;
    int32_t kind;
    int32_t items;      /* n */
    int32_t rank;       /* k, the columns of H */
    int32_t clusters;   /* the columns that won an item */
    int32_t iterations;
    int32_t stop_reason;
    int32_t has_factor; /* 0 if the time limit came first: H is then zero, and every label is -1 */
    int32_t is_count_clear; /* if k was chosen, whether the data left little doubt; otherwise -1 */
    double residual;    /* |X - H H'| / |X| */
    double seconds;     /* of the solve */
    double feature_weight;   /* the share that the features got, or -1 */
    const int32_t *labels;   /* n: from 0 without gaps, or -1 where no cluster covers the item */
    const double *strengths; /* n: the largest entry in each row of H */
    const int32_t *columns;  /* the column of H behind each cluster */
    const char *update;      /* what ran, in the words of symnmf_options_set */
    const char *sketch;
    const char *init;
    const char *notes;       /* what was chosen on the way, for a person to read; one note a line */
    const char *similarity;  /* how points or documents became a graph, in the words of symnmf_options_set, or "" */
    int32_t levels;          /* if the default method chose k: that level and up to three other natural ones; else 0 */
    const int32_t *level_clusters; /* the number of clusters at each level, ascending */
    const int32_t *level_labels;   /* levels x n, row-major */
} symnmf_result;

/* Factors a symmetric matrix. Once there is a factor, cancellation returns it with SYMNMF_OK and SYMNMF_STOPPED. */
int symnmf_factorize(const symnmf_matrix *x, int32_t rank, const symnmf_options *options, symnmf_result **result);

/*
 * The whole clustering job, on a graph, on one point a row, or on one document's term counts a row. If the kind is
 * SYMNMF_AUTO, a square matrix is a graph, any other sparse one is documents, and any other dense one is points.
 */
int symnmf_cluster(const symnmf_matrix *x, int32_t kind, int32_t clusters, const symnmf_options *options,
                   symnmf_result **result);

void symnmf_result_free(symnmf_result *result);

enum symnmf_part {
    SYMNMF_FACTOR = 0,        /* H, n x k: row-major, or CSR from the default clustering of a sparse graph */
    SYMNMF_HISTORY = 1,       /* doubles, a row for each iteration: run, iteration, residual, seconds */
    SYMNMF_FEATURE_FACTOR = 2 /* W, features x k, from the joint method; otherwise NULL */
};

/* Copies a part of a result, for symnmf_free. A CSR matrix from the library has 64-bit offsets and 32-bit indices. */
int symnmf_result_matrix(const symnmf_result *result, int32_t part, symnmf_matrix **matrix);

/*
 * The calls from here to symnmf_model_create take a result of symnmf_cluster, and READ ITS INPUT AGAIN: the arrays of
 * x and of the features must still be there, unchanged. Of the options they use only the cancellation.
 */

int symnmf_modularity(const symnmf_result *result, double *modularity);

/*
 * Whether to believe the clustering, from 0 to 1: overall, and for each of its clusters. It can take longer than the
 * clustering did. With a hypergraph, or no cluster, all three outputs are -1. clusters and is_low may be NULL.
 */
int symnmf_stability(const symnmf_result *result, const symnmf_options *options, double *overall, double *clusters,
                     int32_t *is_low);

/* Overlapping clusters as CSR, n x clusters, each row summing to 1. A threshold in (0, 1] is stricter if higher. */
int symnmf_memberships(const symnmf_result *result, double threshold, const symnmf_options *options,
                       symnmf_matrix **shares);

/* How the clusters nest, as SciPy's linkage matrix: (clusters - 1) x 4 doubles, whose leaves are cluster numbers. */
int symnmf_tree(const symnmf_result *result, const symnmf_options *options, symnmf_matrix **linkage);

/* Writes n labels: the tree, cut to fewer clusters. */
int symnmf_cut(const symnmf_result *result, int32_t clusters, const symnmf_options *options, int32_t *labels);

/* Writes n labels in which one cluster is split. Its largest part keeps the number, and the others get new ones. */
int symnmf_split(const symnmf_result *result, int32_t cluster, int32_t parts, const symnmf_options *options,
                 int32_t *labels);

/* Writes clusters x count columns of the counts or features: each cluster's top terms, best first, then -1. */
int symnmf_top_terms(const symnmf_result *result, int32_t count, const symnmf_options *options, int32_t *columns);

/* ---- Models ---- */

/* Only the library makes one. It borrows nothing, and never changes. */
typedef struct symnmf_model {
    size_t size;
    int32_t kind;
    int32_t items;         /* that it was fitted to */
    int32_t clusters;
    int32_t columns;       /* of a new row: coordinates, terms, or for a graph the known vertices */
    const int32_t *labels; /* of those items */
} symnmf_model;

/* For points and documents this builds a neighbour index, which costs about what the graph did. */
int symnmf_model_create(const symnmf_result *result, const symnmf_options *options, symnmf_model **model);

void symnmf_model_free(symnmf_model *model);

/*
 * Writes a label for each row, or -1 for an item unlike any seen. For a graph, a row holds a new vertex's weights to
 * the known ones. Unless NULL, memberships gets rows x clusters shares, row-major, that sum to 1 (to 0 for -1).
 */
int symnmf_predict(const symnmf_model *model, const symnmf_matrix *rows, const symnmf_options *options,
                   int32_t *labels, double *memberships);

/* A new model of changed data, with the old cluster numbers. A graph's known vertices come first, in their order. */
int symnmf_refit(const symnmf_model *model, const symnmf_matrix *x, const symnmf_options *options,
                 symnmf_model **refitted);

/* The file is the one that the tool and the .NET library use. Loading obeys the memory limit in the options. */
int symnmf_save(const symnmf_model *model, const char *path);
int symnmf_load(const char *path, const symnmf_options *options, symnmf_model **model);

/* The same in memory, under 2 GB. The saved bytes are for symnmf_free. */
int symnmf_save_bytes(const symnmf_model *model, void **bytes, int64_t *length);
int symnmf_load_bytes(const void *bytes, int64_t length, const symnmf_options *options, symnmf_model **model);

#ifdef __cplusplus
}
#endif

#endif
