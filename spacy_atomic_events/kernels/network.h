/* The text encoder's layers. Sums are integers and sentences never mix, so no result depends on its batch.
 * On x86 each is compiled three times from one body: for any CPU, for AVX2 and for AVX-512. */
#pragma once
#include "matmul.h"

ALWAYS_INLINE uint8_t to_byte(float x) { return (uint8_t)(int)(x * 63.0f + 64.5f); }

typedef struct {
    const int8_t *table;
    const float *row_scale;
    const int32_t *rows; /* `features` for each unit */
    int features, length;
    const Matrix *window;
    float *sums;     /* scratch: 2 * length * width */
    uint8_t *padded; /* scratch: (length + 2) * width */
    uint8_t *out;
} Embedding;

/* e = the sum of a unit's rows; out = tanh(e + window . tanh(e of the unit and its two neighbours)) */
ALWAYS_INLINE void embed(const Embedding *job, Multiply multiply, Squash squash_all) {
    const int width = job->window->outputs, n = job->length * width;
    float *sums = job->sums, *mixed = job->sums + n;
    uint8_t *__restrict padded = job->padded, *__restrict out = job->out;
    memset(sums, 0, n * sizeof(float));
    for (int i = 0; i < job->length * job->features; i++) {
        if (!job->rows[i]) continue;
        const int8_t *__restrict row = job->table + (size_t)job->rows[i] * width;
        float *__restrict sum = sums + i / job->features * width, scale = job->row_scale[job->rows[i]];
        for (int j = 0; j < width; j++) sum[j] += scale * row[j];
    }
    memset(padded, 64, n + 2 * width);
    squash_all(sums, NULL, mixed, n);
    for (int j = 0; j < n; j++) padded[width + j] = to_byte(mixed[j]);
    multiply(job->window, padded, width, job->length, mixed, 0);
    squash_all(sums, mixed, mixed, n);
    for (int j = 0; j < n; j++) out[j] = to_byte(mixed[j]);
}

#define ABREAST 4 /* sentences that take each step together, and share its pass over the weights */

typedef struct {
    const Matrix *input, *recurrent;
    const uint8_t *x; /* of the whole batch, as is `out` */
    size_t stride;
    int reverse, count;
    int first[ABREAST], length[ABREAST]; /* `count` sentences, the longest first */
    float *scratch;                      /* ABREAST * (length[0] + 2) * 4 * hidden */
    uint8_t *out;
    size_t out_stride;
} Lstm;

/* One step of one sentence, from the two shares of its gates' sums. `g` is overwritten, and `out` gets `state` too. */
ALWAYS_INLINE void step_cells(float *__restrict g, const float *input, float *__restrict cell, uint8_t *__restrict state,
                              uint8_t *out, int h, Squash squash_all) {
    squash_all(g, input, g, 4 * h);
    for (int j = 0; j < h; j++) cell[j] = 0.5f * ((g[h + j] + 1) * cell[j] + (g[j] + 1) * g[3 * h + j]);
    squash_all(cell, NULL, g, h);
    for (int j = 0; j < h; j++) state[j] = to_byte(0.5f * (g[2 * h + j] + 1) * g[j]);
    memcpy(out, state, h);
}

#if HAS_AVX_PATHS
/* The same arithmetic, in two passes over registers in place of five over memory. */
AVX512 static inline void step_cells_avx512(const float *g, const float *input, float *cell, uint8_t *state, uint8_t *out, size_t h) {
#define GATE(k) squash_16(_mm512_loadu_ps(g + k * h + j) + _mm512_loadu_ps(input + k * h + j))
    for (size_t j = 0; j < h; j += 16)
        _mm512_storeu_ps(cell + j, 0.5f * ((GATE(1) + 1) * _mm512_loadu_ps(cell + j) + (GATE(0) + 1) * GATE(3)));
    for (size_t j = 0; j < h; j += 16) {
        const __m512 value = 0.5f * (GATE(2) + 1) * squash_16(_mm512_loadu_ps(cell + j));
        const __m128i bytes = _mm512_cvtepi32_epi8(_mm512_cvttps_epi32(value * 63.0f + 64.5f));
        _mm_storeu_si128((__m128i *)(state + j), bytes);
        _mm_storeu_si128((__m128i *)(out + j), bytes);
    }
#undef GATE
}

AVX2 static inline void step_cells_avx2(const float *g, const float *input, float *cell, uint8_t *state, uint8_t *out, size_t h) {
#define GATE(k) squash_8(_mm256_loadu_ps(g + k * h + j) + _mm256_loadu_ps(input + k * h + j))
    for (size_t j = 0; j < h; j += 8)
        _mm256_storeu_ps(cell + j, 0.5f * ((GATE(1) + 1) * _mm256_loadu_ps(cell + j) + (GATE(0) + 1) * GATE(3)));
    for (size_t j = 0; j < h; j += 8) {
        const __m256i whole = _mm256_cvttps_epi32(0.5f * (GATE(2) + 1) * squash_8(_mm256_loadu_ps(cell + j)) * 63.0f + 64.5f);
        const __m128i shorts = _mm_packs_epi32(_mm256_castsi256_si128(whole), _mm256_extracti128_si256(whole, 1));
        _mm_storel_epi64((__m128i *)(state + j), _mm_packus_epi16(shorts, shorts));
        _mm_storel_epi64((__m128i *)(out + j), _mm_packus_epi16(shorts, shorts));
    }
#undef GATE
}
#endif

/* One direction. The gates are input, forget, output and candidate; a gate is (tanh + 1) / 2. */
ALWAYS_INLINE void lstm(const Lstm *job, Multiply multiply, Squash squash_all) {
    const int h = job->recurrent->inputs;
    const size_t span = (size_t)job->length[0] * 4 * h;
    float *gates = job->scratch, *cells = gates + ABREAST * 4 * h, *inputs = gates + ABREAST * 8 * h;
    uint8_t *states = (uint8_t *)(cells + ABREAST * h);
    int alive = job->count;
    for (int s = 0; s < alive; s++)
        multiply(job->input, job->x + job->first[s] * job->stride, job->stride, job->length[s], inputs + s * span, 0);
    memset(gates, 0, ABREAST * 5 * h * sizeof(float));
    for (int step = 0; step < job->length[0]; step++) {
        while (job->length[alive - 1] <= step) alive--;
        /* Going through the weights in alternate orders finds most of them still in the first-level cache. */
        if (step) multiply(job->recurrent, states, h, alive, gates, step & 1);
        for (int s = 0; s < alive; s++) {
            const size_t t = job->reverse ? job->length[s] - 1 - step : step;
            float *g = gates + s * 4 * h, *input = inputs + s * span + t * 4 * h;
            uint8_t *out = job->out + (job->first[s] + t) * job->out_stride;
#if HAS_AVX_PATHS
            if (squash_all == squash_avx512) step_cells_avx512(g, input, cells + s * h, states + s * h, out, h);
            else if (squash_all == squash_avx2) step_cells_avx2(g, input, cells + s * h, states + s * h, out, h);
            else
#endif
                step_cells(g, input, cells + s * h, states + s * h, out, h, squash_all);
        }
    }
}

typedef struct {
    const float *phrases; /* a row a phrase: its vector as a predicate, then as the other end */
    const float *table;
    const int32_t *pairs; /* a row a pair: the two phrases, then three rows of `table` */
    int count, width;
    const float *weights, *bias; /* [width][16], [16] */
    float *hidden;               /* scratch: width */
    float *out;                  /* [count][16] */
} Edges;

ALWAYS_INLINE void edges(const Edges *job, Multiply multiply, Squash squash_all) {
    (void)multiply, (void)squash_all;
    const size_t w = job->width;
    float *__restrict hidden = job->hidden;
    for (size_t e = 0; e < (size_t)job->count; e++) {
        const int32_t *pair = job->pairs + 5 * e;
        const float *a = job->phrases + pair[0] * 2 * w, *b = job->phrases + (pair[1] * 2 + 1) * w;
        const float *f = job->table + pair[2] * w, *g = job->table + pair[3] * w, *h = job->table + pair[4] * w;
        for (size_t j = 0; j < w; j++) {
            float sum = a[j] + b[j] + f[j] + g[j] + h[j];
            hidden[j] = sum > 0 ? sum : 0;
        }
        float sums[32] = {0}; /* two chains of additions, so that neither waits for the other */
        for (size_t j = 0; j < w; j += 2) {
            const float even = hidden[j], odd = hidden[j + 1], *row = job->weights + 16 * j;
#pragma GCC unroll 1
            for (int k = 0; k < 16; k++) {
                sums[k] += even * row[k];
                sums[16 + k] += odd * row[16 + k];
            }
        }
        for (int k = 0; k < 16; k++) job->out[16 * e + k] = sums[k] + sums[16 + k] + job->bias[k];
    }
}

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
