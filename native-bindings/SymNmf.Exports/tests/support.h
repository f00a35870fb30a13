/* Checks, and a graph whose clusters are known. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include <symnmf.h>

enum { N = 120, K = 3, GROUP = N / K, WIDTH = 301 };

static int failures;

#define CHECK(holds) \
    ((holds) ? (void)0 : (void)(failures++, printf("line %d: %s [%s]\n", __LINE__, #holds, symnmf_last_error())))
#define REFUSED(call, status, words) CHECK((call) == (status) && strstr(symnmf_last_error(), words))

/* Memory that ends at a page which cannot be touched, so that reading past a borrowed array is a crash. */
static void *guarded(size_t bytes)
{
    size_t page = (size_t)sysconf(_SC_PAGESIZE), whole = (bytes + page - 1) / page * page;
    char *start = (char *)mmap(NULL, whole + page, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    mprotect(start + whole, page, PROT_NONE);
    return start + whole - bytes;
}

/* Three groups in which a vertex is joined to a third of the others, and a weak edge from each to the next group. */
static double weight(int i, int j)
{
    if (i / GROUP == j / GROUP)
        return i != j && (i * j + i + j) % 3 != 1 ? 1 + (i + j) % 4 * 0.25 : 0;
    return abs(i - j) == GROUP ? 0.125 : 0;
}

static void store_index(const void *array, int type, int64_t place, int64_t value)
{
    if (type == SYMNMF_INT64)
        ((int64_t *)array)[place] = value;
    else
        ((int32_t *)array)[place] = (int32_t)value;
}

static symnmf_matrix graph(int layout, int value_type, int offset_type, int index_type)
{
    int is_sparse = layout >= SYMNMF_CSR;
    symnmf_matrix x = { layout, value_type, offset_type, index_type, N, N, 0, NULL, NULL, NULL };
    for (int place = 0; place < N * N; place++)
        x.entries += !is_sparse || weight(place / N, place % N) != 0;
    x.values = guarded((size_t)x.entries * (value_type == SYMNMF_FLOAT ? 4 : 8));
    x.offsets = guarded((N + 1) * (offset_type == SYMNMF_INT64 ? 8 : 4));
    x.indices = guarded((size_t)x.entries * (index_type == SYMNMF_INT64 ? 8 : 4));
    for (int place = 0, entry = 0; place < N * N; place++) {
        double value = weight(place / N, place % N);
        if (!is_sparse || value != 0) {
            if (value_type == SYMNMF_FLOAT)
                ((float *)x.values)[entry] = (float)value;
            else
                ((double *)x.values)[entry] = value;
            store_index(x.indices, index_type, entry++, place % N);
        }
        store_index(x.offsets, offset_type, place / N + 1, entry);
    }
    return x;
}

/* An entry of an embedding, from -4 to 4: the sign that the point's group has in that column, and noise. */
static int coordinate(int point, int column)
{
    uint32_t hash = (uint32_t)(point * WIDTH + column) * 2654435761u;
    hash = (hash ^ hash >> 15) * 2246822519u;
    return (column % K == point / GROUP ? 1 : -1) * (column % 2 ? 1 : -1) + (int)((hash >> 16) % 7) - 3;
}

static symnmf_matrix embedding(int layout, int value_type)
{
    static const uint16_t halves[] = { 0xC400, 0xC200, 0xC000, 0xBC00, 0, 0x3C00, 0x4000, 0x4200, 0x4400 };
    void *values = guarded(N * WIDTH * (value_type == SYMNMF_INT8 ? 1 : value_type == SYMNMF_HALF ? 2 : 4));
    for (int place = 0; place < N * WIDTH; place++) {
        int value = layout == SYMNMF_ROW_MAJOR ? coordinate(place / WIDTH, place % WIDTH)
                                               : coordinate(place % N, place / N);
        if (value_type == SYMNMF_INT8)
            ((int8_t *)values)[place] = (int8_t)value;
        else if (value_type == SYMNMF_HALF)
            ((uint16_t *)values)[place] = halves[value + 4];
        else
            ((float *)values)[place] = (float)value;
    }
    return (symnmf_matrix){ .layout = layout, .value_type = value_type, .rows = N, .columns = WIDTH, .values = values };
}

static int finds_groups(const int32_t *labels)
{
    for (int place = 0; place < N * N; place++) {
        int i = place / N, j = place % N;
        if (labels[i] < 0 || (labels[i] == labels[j]) != (i / GROUP == j / GROUP))
            return 0;
    }
    return 1;
}

static symnmf_options defaults(void)
{
    symnmf_options options;
    CHECK(symnmf_options_init(&options, sizeof options) == SYMNMF_OK);
    return options;
}
