/* The text encoder's layers. Sums are integers and sentences never mix, so no result depends on its batch.
 * On x86 each is compiled three times from one body: for any CPU, for AVX2 and for AVX-512. */
#pragma once
#include "edges.h"
#include "embedding.h"
#include "lstm.h"

#define FLOAT_ROWS 96

typedef struct {
    const Matrix *matrix;
    const float *x, *factor, *shift; /* [rows][inputs]; an input is first made x * factor + shift */
    const float *sums, *offset;      /* by output: the product with inputs that are all 1, and what to add */
    int rows;                        /* at most FLOAT_ROWS */
    float *scaled;                   /* scratch: inputs, a multiple of 16 */
    uint8_t *bytes;                  /* scratch: rows * inputs */
    float *out;
} Floats;

/* A product with inputs of any size: each row is rounded to bytes over its own range. */
ALWAYS_INLINE void floats(const Floats *job, Multiply multiply, Squash squash_all) {
    (void)squash_all;
    const size_t n = job->matrix->inputs, m = job->matrix->outputs;
    const float *__restrict factor = job->factor, *__restrict shift = job->shift;
    const float *__restrict sums = job->sums, *__restrict offset = job->offset;
    float *__restrict scaled = job->scaled, middles[FLOAT_ROWS], halves[FLOAT_ROWS];
    for (int row = 0; row < job->rows; row++) {
        const float *__restrict x = job->x + row * n;
        uint8_t *__restrict bytes = job->bytes + row * n;
        float low[16], high[16];
        for (size_t j = 0; j < n; j++) scaled[j] = x[j] * factor[j] + shift[j];
        for (int k = 0; k < 16; k++) low[k] = high[k] = scaled[k];
        for (size_t j = 16; j < n; j += 16)
#pragma GCC unroll 1
            for (int k = 0; k < 16; k++) {
                low[k] = scaled[j + k] < low[k] ? scaled[j + k] : low[k];
                high[k] = scaled[j + k] > high[k] ? scaled[j + k] : high[k];
            }
        float least = low[0], most = high[0];
        for (int k = 1; k < 16; k++) least = low[k] < least ? low[k] : least, most = high[k] > most ? high[k] : most;
        const float middle = middles[row] = (most + least) / 2, half = halves[row] = (most - least) / 2 + 1e-9f;
        const float step = 1 / half;
        for (size_t j = 0; j < n; j++) bytes[j] = to_byte((scaled[j] - middle) * step);
    }
    multiply(job->matrix, job->bytes, n, job->rows, job->out, 0);
    for (int row = 0; row < job->rows; row++) {
        float *__restrict out = job->out + row * m;
        for (size_t j = 0; j < m; j++) out[j] = out[j] * halves[row] + middles[row] * sums[j] + offset[j];
    }
}

#if HAS_AVX_PATHS
#define ALL_PATHS(layer, Job)                                                                         \
    AVX2 static void layer##_avx2(const Job *job) { layer(job, multiply_avx2, squash_avx2); }         \
    AVX512 static void layer##_avx512(const Job *job) { layer(job, multiply_avx512, squash_avx512); } \
    static void run_##layer(const Job *job, int path) {                                               \
        if (path == AVX512_PATH) layer##_avx512(job);                                                 \
        else if (path == AVX2_PATH) layer##_avx2(job);                                                \
        else layer(job, multiply_portable, squash_portable);                                          \
    }
#else
#define ALL_PATHS(layer, Job) \
    static void run_##layer(const Job *job, int path) { layer(job, MULTIPLY[path], squash_portable); }
#endif
ALL_PATHS(embed, Embedding)
ALL_PATHS(lstm, Lstm)
ALL_PATHS(edges, Edges)
ALL_PATHS(floats, Floats)
