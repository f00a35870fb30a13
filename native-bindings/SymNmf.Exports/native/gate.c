/*
 * The public functions of libsymnmf.so on x86-64 Linux. Each forwards to the build that suits the processor. The
 * managed runtime starts at the first call into a build, and aborts if the instructions are missing, so the choice
 * is made here, in code for any x86-64.
 */
#define _GNU_SOURCE
#include <cpuid.h>
#include <dlfcn.h>
#include <limits.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "symnmf.h"

#define OPTIONS const symnmf_options *options
#define RESULT const symnmf_result *result
#define MODEL const symnmf_model *model

/* Name, parameters, arguments, and how a refusal clears the output. */
#define FALLIBLE(F) \
    F(about, (const char **out, int32_t *bits), (out, bits), CLEAR) \
    F(options_init, (symnmf_options *options, size_t size), (options, size), ) \
    F(options_set, (symnmf_options *options, const char *name, const char *value), (options, name, value), ) \
    F(factorize, (const symnmf_matrix *x, int32_t k, OPTIONS, symnmf_result **out), (x, k, options, out), CLEAR) \
    F(cluster, (const symnmf_matrix *x, int32_t kind, int32_t k, OPTIONS, symnmf_result **out), \
      (x, kind, k, options, out), CLEAR) \
    F(result_matrix, (RESULT, int32_t part, symnmf_matrix **out), (result, part, out), CLEAR) \
    F(modularity, (RESULT, double *out), (result, out), ) \
    F(stability, (RESULT, OPTIONS, double *overall, double *clusters, int32_t *is_low), \
      (result, options, overall, clusters, is_low), ) \
    F(memberships, (RESULT, double threshold, OPTIONS, symnmf_matrix **out), (result, threshold, options, out), CLEAR) \
    F(tree, (RESULT, OPTIONS, symnmf_matrix **out), (result, options, out), CLEAR) \
    F(cut, (RESULT, int32_t k, OPTIONS, int32_t *out), (result, k, options, out), ) \
    F(split, (RESULT, int32_t cluster, int32_t parts, OPTIONS, int32_t *out), \
      (result, cluster, parts, options, out), ) \
    F(top_terms, (RESULT, int32_t count, OPTIONS, int32_t *out), (result, count, options, out), ) \
    F(model_create, (RESULT, OPTIONS, symnmf_model **out), (result, options, out), CLEAR) \
    F(predict, (MODEL, const symnmf_matrix *rows, OPTIONS, int32_t *labels, double *shares), \
      (model, rows, options, labels, shares), ) \
    F(refit, (MODEL, const symnmf_matrix *x, OPTIONS, symnmf_model **out), (model, x, options, out), CLEAR) \
    F(save, (MODEL, const char *path), (model, path), ) \
    F(load, (const char *path, OPTIONS, symnmf_model **out), (path, options, out), CLEAR) \
    F(save_bytes, (MODEL, void **out, int64_t *length), (model, out, length), CLEAR) \
    F(load_bytes, (const void *bytes, int64_t length, OPTIONS, symnmf_model **out), \
      (bytes, length, options, out), CLEAR)
#define CLEAR if (out) *out = NULL;

#define FREEING(F) \
    F(free, (void *memory), (memory), ) \
    F(result_free, (symnmf_result *result), (result), ) \
    F(model_free, (symnmf_model *model), (model), )

#define ALL(F) FALLIBLE(F) FREEING(F) F(last_error, (void), (), )

#define DECLARE(name, parameters, arguments, clear) extern __typeof__(symnmf_##name) avx2_symnmf_##name;
ALL(DECLARE)

#define FIELD(name, parameters, arguments, clear) __typeof__(symnmf_##name) *name;
struct build { ALL(FIELD) };

#define BUILT_IN(name, parameters, arguments, clear) avx2_symnmf_##name,
static const struct build built_in = { ALL(BUILT_IN) };

static struct build variant;
static const struct build *chosen;
static pthread_once_t choice = PTHREAD_ONCE_INIT;
static char own_path[PATH_MAX];

/* Now, since the path that we were loaded by may be relative, and the host may change its directory. */
__attribute__((constructor)) static void find_own_path(void)
{
    Dl_info info;
    if (!dladdr(own_path, &info) || !realpath(info.dli_fname, own_path))
        own_path[0] = '\0';
}

static int has_all(unsigned bits, unsigned wanted) { return (bits & wanted) == wanted; }

/* 512, 256 and 128 stand for the levels x86-64-v4, v3 and v2, and 0 for less. */
static int widest_vector(void)
{
    unsigned signature, features, extended, leaf7, saved, b, c, d;
    __cpuid(1, signature, b, features, d);
    __cpuid(0x80000001, saved, b, extended, d);
    if (!has_all(features, bit_SSE3 | bit_SSSE3 | bit_SSE4_1 | bit_SSE4_2 | bit_POPCNT | bit_CMPXCHG16B))
        return 0;
    if (!has_all(features, bit_OSXSAVE | bit_AVX | bit_FMA | bit_F16C | bit_MOVBE) || !has_all(extended, bit_LZCNT))
        return 128;

    /* The system must also save the wide registers: bits 1 and 2 of XCR0 for AVX, and 5 to 7 for AVX-512. */
    if (!__get_cpuid_count(7, 0, &saved, &leaf7, &c, &d))
        return 128;
    __asm__("xgetbv" : "=a"(saved), "=d"(d) : "c"(0));
    if (!has_all(saved, 0x06) || !has_all(leaf7, bit_AVX2 | bit_BMI | bit_BMI2))
        return 128;

    /* From Skylake to Cannon Lake, 512-bit code lowers the clock. The JIT avoids it there, and we give its results. */
    unsigned family_and_model = signature & 0x0FFF0FF0;
    if (family_and_model == 0x50650 || family_and_model == 0x60660)
        return 256;
    unsigned avx512 = bit_AVX512F | bit_AVX512BW | bit_AVX512CD | bit_AVX512DQ | bit_AVX512VL;
    return has_all(saved, 0xE0) && has_all(leaf7, avx512) ? 512 : 256;
}

static int load_variant(const char *file)
{
    const char *slash = strrchr(own_path, '/');
    char path[PATH_MAX + 32];
    if (!slash)
        return 0;
    snprintf(path, sizeof path, "%.*s/%s", (int)(slash - own_path), own_path, file);
    void *library = dlopen(path, RTLD_NOW | RTLD_LOCAL);
#define BIND(name, parameters, arguments, clear) && (*(void **)&variant.name = dlsym(library, "symnmf_" #name))
    return library ALL(BIND);
}

static void choose(void)
{
    const char *setting = getenv("SYMNMF_VECTOR_BITS");
    int bits = widest_vector(), most = setting ? atoi(setting) : 0;
    if (most >= 128 && most < bits)
        bits = most;
    if (bits >= 512 && load_variant("libsymnmf-avx512.so"))
        chosen = &variant;
    else if (bits >= 256)
        chosen = &built_in;
    else if (bits >= 128 && load_variant("libsymnmf-sse.so"))
        chosen = &variant;
}

static const struct build *build(void)
{
    pthread_once(&choice, choose);
    return chosen;
}

#define FORWARD(name, parameters, arguments, clear) \
    int symnmf_##name parameters \
    { \
        if (build()) \
            return chosen->name arguments; \
        clear \
        return SYMNMF_UNSUPPORTED; \
    }
FALLIBLE(FORWARD)

#define FORWARD_FREE(name, parameters, arguments, clear) \
    void symnmf_##name parameters \
    { \
        if (build()) \
            chosen->name arguments; \
    }
FREEING(FORWARD_FREE)

const char *symnmf_last_error(void)
{
    return build() ? chosen->last_error()
                   : "This library needs AVX2, which the processor lacks or SYMNMF_VECTOR_BITS forbids. Publish it "
                     "with -p:WithSse=true for a slower build that needs only SSE4.2.";
}
