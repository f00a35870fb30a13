/* MATLAB's arrays to the library and back. */
#include <string.h>

#include "gateway.h"

static mxArray *apply(const char *function, const mxArray *array)
{
    mxArray *input = (mxArray *)array, *output;
    mexCallMATLAB(1, &output, 1, &input, function);
    return output;
}

static void require_real_matrix(const mxArray *array, const char *name)
{
    if (!(mxIsNumeric(array) || mxIsLogical(array)) || mxIsComplex(array) || mxGetNumberOfDimensions(array) != 2)
        REFUSE("%s must be real numbers, in at most two dimensions.", name);
}

/* Double and single arrays are not copied, unless value_type asks for the other. SYMNMF_INT8 is only for int8. */
symnmf_matrix borrow(const mxArray *array, const char *name, int value_type)
{
    require_real_matrix(array, name);
    if (value_type == SYMNMF_AUTO)
        value_type = mxIsSingle(array) ? SYMNMF_FLOAT : SYMNMF_DOUBLE;
    symnmf_matrix matrix = {
        .layout = SYMNMF_COLUMN_MAJOR, .value_type = value_type, .rows = mxGetM(array), .columns = mxGetN(array)
    };
    if (value_type == SYMNMF_INT8) {
        matrix.values = mxGetData(array);
        return matrix;
    }
    if (!mxIsSparse(array)) {
        int is_single = value_type == SYMNMF_FLOAT, is_ready = is_single ? mxIsSingle(array) : mxIsDouble(array);
        matrix.values = mxGetData(is_ready ? array : apply(is_single ? "single" : "double", array));
        return matrix;
    }

    if (!mxIsDouble(array))
        array = apply("double", array);
    matrix.layout = SYMNMF_CSC;
    matrix.offset_type = matrix.index_type = sizeof(mwIndex) == 8 ? SYMNMF_INT64 : SYMNMF_INT32;
    matrix.offsets = mxGetJc(array);
    matrix.indices = mxGetIr(array);
    matrix.entries = mxGetJc(array)[matrix.columns];
    matrix.values = mxGetData(array);
    if (value_type == SYMNMF_FLOAT) {
        const double *wide = matrix.values;
        float *narrow = mxMalloc((matrix.entries + 1) * sizeof *narrow);
        for (int64_t entry = 0; entry < matrix.entries; entry++)
            narrow[entry] = (float)wide[entry];
        matrix.values = narrow;
    }
    return matrix;
}

const mxArray *as_dense(const mxArray *array) { return mxIsSparse(array) ? apply("full", array) : array; }

const double *read_numbers(const mxArray *array, const char *name)
{
    return borrow(as_dense(array), name, SYMNMF_DOUBLE).values;
}

int32_t read_count(double value, const char *name)
{
    if (!(value >= 0 && value <= INT32_MAX) || value != (int32_t)value)
        REFUSE("%s is %g, and must be a whole number, 0 or more.", name, value);
    return (int32_t)value;
}

char *read_text(const mxArray *array, const char *name)
{
    if (mxIsClass(array, "string"))
        array = apply("char", array);
    if (!mxIsChar(array) || mxGetM(array) > 1)
        REFUSE("%s must be text.", name);
#ifdef HAVE_OCTAVE
    return mxArrayToString(array);
#else
    return mxArrayToUTF8String(array);
#endif
}

mxArray *transposed(mxArray *array)
{
    mxArray *result = apply("transpose", array);
    mxDestroyArray(array);
    return result;
}

/* The library's rows are the columns of the transpose. MATLAB's sparse matrices are always double. */
mxArray *from_matrix(const symnmf_matrix *matrix)
{
    if (!matrix)
        return mxCreateDoubleMatrix(0, 0, mxREAL);
    int is_single = matrix->value_type == SYMNMF_FLOAT;
    if (matrix->layout == SYMNMF_ROW_MAJOR) {
        mxClassID class = is_single ? mxSINGLE_CLASS : mxDOUBLE_CLASS;
        mxArray *dense = mxCreateNumericMatrix(matrix->columns, matrix->rows, class, mxREAL);
        if (matrix->entries > 0)
            memcpy(mxGetData(dense), matrix->values, matrix->entries * mxGetElementSize(dense));
        return transposed(dense);
    }

    mxArray *sparse = mxCreateSparse(matrix->columns, matrix->rows, matrix->entries + 1, mxREAL);
    mwIndex *offsets = mxGetJc(sparse), *indices = mxGetIr(sparse);
    double *values = mxGetData(sparse);
    for (int64_t row = 0; row <= matrix->rows; row++)
        offsets[row] = ((const int64_t *)matrix->offsets)[row];
    for (int64_t entry = 0; entry < matrix->entries; entry++) {
        indices[entry] = ((const int32_t *)matrix->indices)[entry];
        values[entry] = is_single ? ((const float *)matrix->values)[entry] : ((const double *)matrix->values)[entry];
    }
    return transposed(sparse);
}

mxArray *from_indices(const int32_t *indices, size_t rows, size_t columns)
{
    mxArray *array = mxCreateDoubleMatrix(rows, columns, mxREAL);
    double *values = mxGetData(array);
    for (size_t place = 0; place < rows * columns; place++)
        values[place] = indices[place] + 1;
    return array;
}
