/* A stand-in for MKL that checks how its arguments arrive. Macros give it the faults that discovery must catch. */
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

#ifdef ILP64
typedef int64_t integer;
#else
typedef int32_t integer;
#endif
#ifndef GEMM_ERROR
#define GEMM_ERROR 0
#endif
#ifndef SPARSE_ERROR
#define SPARSE_ERROR 0
#endif

typedef struct { int type, mode, diag; } description;
typedef struct { int rows, hinted, *start, *end, *column; void *value; } csr;
typedef struct { uint32_t seed; int64_t position; } stream;

/* The tests read and set these. */
int live_objects, next_status, hint_columns, hint_calls, largest_count;

#ifdef NEEDS_OPENMP
/* Like mkl_rt without libiomp5, this ends the process at the first product unless it is sequential by then. */
int threading_layer;
int MKL_Set_Threading_Layer(int layer) { return threading_layer = layer; }
#undef GEMM_ERROR
#define GEMM_ERROR (threading_layer == 1 ? 0 : (exit(2), 0))
#endif

static int injected(void) { int status = next_status; next_status = 0; return status; }
static int is_plain(int operation, description d, int layout) {
    return operation == 10 && d.type == 20 && d.mode == 42 && d.diag == 50 && layout == 101;
}

#define ROUTINES(r, real) \
void r##gemm_(char *ta, char *tb, integer *m, integer *n, integer *k, real *alpha, real *a, integer *lda, \
              real *b, integer *ldb, real *beta, real *c, integer *ldc) { \
    for (integer j = 0; j < *n; j++) for (integer i = 0; i < *m; i++) { \
        real sum = GEMM_ERROR; \
        for (integer p = 0; p < *k; p++) \
            sum += a[*ta == 'N' ? i + p * *lda : p + i * *lda] * b[*tb == 'N' ? p + j * *ldb : j + p * *ldb]; \
        c[i + j * *ldc] = *alpha * sum + (*beta == 0 ? 0 : *beta * c[i + j * *ldc]); \
    } \
} \
void r##trsm_(void) { abort(); } \
int mkl_sparse_##r##_create_csr(csr **out, int base, int rows, int columns, int *start, int *end, int *column, real *value) { \
    if (next_status) return injected(); \
    if (base != 0 || rows < 1 || columns < 1) return 3; \
    *out = malloc(sizeof(csr)); \
    **out = (csr){rows, 0, start, end, column, value}; \
    live_objects++; \
    return 0; \
} \
int mkl_sparse_##r##_mm(int operation, real alpha, csr *a, description d, int layout, real *b, int n, int ldb, real beta, real *c, int ldc) { \
    if (!is_plain(operation, d, layout)) return 3; \
    for (int i = 0; i < a->rows; i++) for (int j = 0; j < n; j++) { \
        real sum = SPARSE_ERROR; \
        for (int p = a->start[i]; p < a->end[i]; p++) sum += ((real *)a->value)[p] * b[a->column[p] * ldb + j]; \
        c[i * ldc + j] = alpha * sum + (beta == 0 ? 0 : beta * c[i * ldc + j]); \
    } \
    return injected(); \
} \
/* Not random: each output shows the seed, the position, the mean and the deviation that led to it. */ \
int v##r##RngGaussian(int method, stream *s, int n, real *out, real mean, real sigma) { \
    if (method != 2 || n < 1) return -3; \
    if (n > largest_count) largest_count = n; \
    for (int i = 0; i < n; i++) out[i] = mean + sigma * ((double)s->seed + s->position++); \
    return injected(); \
}
ROUTINES(d, double)
ROUTINES(s, float)

#ifndef NO_POTRF
void dpotrf_(char *triangle, integer *n, double *a, integer *lda, integer *info) {
    if (*triangle != 'L' || *n != 1 || *lda != 1 || *a != 4) abort();
    *a = 2;
    *info = 0;
}
#endif
#ifdef IDAMAX
integer idamax_(integer *n, double *x, integer *step) { return *n < 1 ? 0 : x[(*n - 1) * *step] > x[0] ? *n : 1; }
#endif

int mkl_sparse_set_mm_hint(csr *a, int operation, description d, int layout, int columns, int calls) {
    if (!is_plain(operation, d, layout)) return 3;
    a->hinted = 1, hint_columns = columns, hint_calls = calls;
    return injected();
}
int mkl_sparse_optimize(csr *a) { return a->hinted ? 0 : 1; }
int mkl_sparse_destroy(csr *a) { free(a); live_objects--; return injected(); }

int vslNewStream(stream **out, int generator, unsigned seed) {
    if (next_status) return injected();
    if (generator != 0x1000000) return -1000;
    *out = malloc(sizeof(stream));
    **out = (stream){seed, 0};
    live_objects++;
    return 0;
}
int vslSkipAheadStream(stream *s, long long count) { s->position += count; return injected(); }
int vslDeleteStream(stream **s) { free(*s); *s = NULL; live_objects--; return injected(); }

void MKL_Get_Version_String(char *buffer, int length) { snprintf(buffer, length, "Fake MKL 1.0   "); }
/* The host's choice of interface is not ours to change. */
int MKL_Set_Interface_Layer(int layer) { (void)layer; abort(); }
