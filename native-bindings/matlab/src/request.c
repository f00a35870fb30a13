/* Reads the options of a call. All but the arrays and the extra outputs go to the library as text. */
#define _GNU_SOURCE
#include <ctype.h>
#include <dlfcn.h>
#include <stdbool.h>
#include <stdio.h>
#include <string.h>

#include "gateway.h"

static int ask_matlab(const symnmf_progress *progress, void *is_interrupt_pending)
{
    (void)progress;
    return ((bool (*)(void))is_interrupt_pending)();
}

/* MEX has no documented way to see Ctrl-C, so each host's own is looked up, and done without if it is missing. */
static void watch_for_interrupt(symnmf_options *options)
{
    options->cancel = dlsym(RTLD_DEFAULT, "octave_interrupt_state");
    options->user_data = dlsym(RTLD_DEFAULT, "utIsInterruptPending");
    options->progress = options->user_data ? ask_matlab : NULL;
}

static int32_t read_kind(const mxArray *value)
{
    static const char *const words[] = { "auto", "graph", "points", "documents" };
    const char *word = read_text(value, "'as'");
    for (int32_t kind = SYMNMF_AUTO; kind <= SYMNMF_DOCUMENTS; kind++) {
        if (strcmp(word, words[kind + 1]) == 0)
            return kind;
    }
    REFUSE("The option 'as' is '%s', and must be graph, points or documents.", word);
    return SYMNMF_AUTO;
}

static const int32_t *read_labels(const mxArray *value, size_t items)
{
    const double *given = read_numbers(value, "'start_labels'");
    if (mxGetNumberOfElements(value) != items)
        REFUSE("'start_labels' must have one label for each row.");
    int32_t *labels = mxMalloc((items + 1) * sizeof *labels);
    for (size_t item = 0; item < items; item++)
        labels[item] = read_count(given[item], "A start label") - 1;
    return labels;
}

static const mxArray **extra_output(request *into, const char *name)
{
#define MATCH(field) if (strcmp(name, #field) == 0) return &into->field;
    MATCH(memberships) MATCH(tree) MATCH(cut) MATCH(split) MATCH(top_terms) MATCH(modularity) MATCH(stability)
    MATCH(model)
    return NULL;
}

static void pass_on(request *into, const char *name, const mxArray *value)
{
    char number[32];
    const char *text = number;
    if (mxIsEmpty(value))
        text = "auto";
    else if (!mxIsNumeric(value) && !mxIsLogical(value))
        text = read_text(value, name);
    else if (mxGetNumberOfElements(value) != 1 || mxIsComplex(value))
        REFUSE("The option '%s' must be one real number, or a word.", name);
    else if (mxIsInt64(value))
        snprintf(number, sizeof number, "%lld", (long long)*(const int64_t *)mxGetData(value));
    else
        snprintf(number, sizeof number, "%.17g", mxGetScalar(value));
    check(symnmf_options_set(&into->options, name, text));
}

static void read_option(request *into, const char *given, const mxArray *value, const symnmf_matrix *x,
                        int is_clustering)
{
    char name[64] = { 0 };
    for (size_t place = 0; given[place] && place + 1 < sizeof name; place++)
        name[place] = (char)tolower((unsigned char)given[place]);
    if (!value)
        value = mxCreateDoubleMatrix(0, 0, mxREAL);
    int is_empty = mxIsEmpty(value);
    const mxArray **extra = is_clustering ? extra_output(into, name) : NULL;

    /* An int8 matrix that turns out to have a start or features is then converted to double. */
    int precision = x->value_type == SYMNMF_FLOAT ? SYMNMF_FLOAT : SYMNMF_DOUBLE;
    if (extra) {
        *extra = is_empty || (mxIsLogicalScalar(value) && !mxIsLogicalScalarTrue(value)) ? NULL : value;
    } else if (strcmp(name, "start") == 0) {
        into->start = borrow(as_dense(value), "'start'", precision);
        into->options.start = is_empty ? NULL : &into->start;
    } else if (is_clustering && strcmp(name, "features") == 0) {
        into->features = borrow(value, "'features'", precision);
        into->options.features = is_empty ? NULL : &into->features;
    } else if (is_clustering && strcmp(name, "start_labels") == 0) {
        into->options.start_labels = is_empty ? NULL : read_labels(value, x->rows);
    } else if (is_clustering && strcmp(name, "as") == 0) {
        into->kind = is_empty ? SYMNMF_AUTO : read_kind(value);
    } else {
        pass_on(into, name, value);
    }
}

void read_request(request *into, int count, const mxArray *arguments[], const symnmf_matrix *x, int is_clustering)
{
    *into = (request){ .kind = SYMNMF_AUTO };
    check(symnmf_options_init(&into->options, sizeof into->options));
    watch_for_interrupt(&into->options);
    for (int place = 0; place < count; place++) {
        const mxArray *argument = arguments[place];
        if (mxIsStruct(argument) && mxGetNumberOfElements(argument) == 1) {
            for (int field = 0; field < mxGetNumberOfFields(argument); field++) {
                const mxArray *value = mxGetFieldByNumber(argument, 0, field);
                read_option(into, mxGetFieldNameByNumber(argument, field), value, x, is_clustering);
            }
            continue;
        }

        const char *name = read_text(argument, "The name of an option");
        if (++place == count)
            REFUSE("The option '%s' has no value.", name);
        read_option(into, name, arguments[place], x, is_clustering);
    }
}
