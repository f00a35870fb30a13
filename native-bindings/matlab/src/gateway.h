/* What the files of the MEX gateway share. MATLAB counts from 1, so the label -1 is 0 here. */
#ifndef SYMNMF_GATEWAY_H
#define SYMNMF_GATEWAY_H

#include "mex.h"
#include "symnmf.h"

/* The options of one call. Those of the gateway itself are kept as given, or are NULL. */
typedef struct request {
    symnmf_options options;
    symnmf_matrix start, features;
    int32_t kind;
    const mxArray *memberships, *tree, *cut, *split, *top_terms, *modularity, *stability, *model;
} request;

/* symnmf_mex.c: raises the library's latest failure, unless the status is SYMNMF_OK. */
void check(int status);

/* request.c: reads names and values, and structs of them. */
void read_request(request *into, int count, const mxArray *arguments[], const symnmf_matrix *x, int is_clustering);

/* arrays.c. What these allocate, MATLAB frees when the call ends. */
symnmf_matrix borrow(const mxArray *array, const char *name, int value_type);
const mxArray *as_dense(const mxArray *array);
const double *read_numbers(const mxArray *array, const char *name);
int32_t read_count(double value, const char *name);
char *read_text(const mxArray *array, const char *name);
mxArray *transposed(mxArray *array);
mxArray *from_matrix(const symnmf_matrix *matrix);
mxArray *from_indices(const int32_t *indices, size_t rows, size_t columns);

#define REFUSE(...) mexErrMsgIdAndTxt("symnmf:invalidArgument", __VA_ARGS__)

#endif
