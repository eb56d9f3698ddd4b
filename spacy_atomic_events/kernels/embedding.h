/* The embeddings, and the window over them. */
#pragma once
#include "matmul.h"
#include "prefetch.h"

typedef struct {
    const int8_t *table;
    const float *row_scale;
    const int32_t *rows; /* FEATURES for each unit */
    int length;
    const Matrix *window;
    float *sums;     /* scratch: 2 * length * width */
    uint8_t *padded; /* scratch: (length + 2) * width */
    uint8_t *out;
    int remaining; /* units that have rows, with those of later sentences */
} Embedding;

#define FEATURES 6 /* as ngrams.pyx gives them */
#define GRAMS 2    /* the first of them, which have many rows */
#define AHEAD 12   /* units by which those are fetched early */

/* The sums of one unit's rows, in 16 columns. To add nothing for an empty row is faster than to guess which are. */
ALWAYS_INLINE void sum_rows(const int8_t *table, size_t width, const int32_t *rows, const float *scales, int n, float *sum) {
    for (int j = 0; j < 16; j++) sum[j] = 0;
    for (int i = 0; i < n; i++)
        for (int j = 0; j < 16; j++) sum[j] += scales[i] * table[rows[i] * width + j];
}

#if HAS_AVX_PATHS
AVX512 static inline void sum_rows_avx512(const int8_t *table, size_t width, const int32_t *rows, const float *scales, int n, float *sum) {
    __m512 total = _mm512_setzero_ps();
    for (int i = 0; i < n; i++)
        total += scales[i] * _mm512_cvtepi32_ps(_mm512_cvtepi8_epi32(_mm_loadu_si128((const __m128i *)(table + rows[i] * width))));
    _mm512_storeu_ps(sum, total);
}

AVX2 static inline void sum_rows_avx2(const int8_t *table, size_t width, const int32_t *rows, const float *scales, int n, float *sum) {
    for (int j = 0; j < 16; j += 8) {
        __m256 total = _mm256_setzero_ps();
        for (int i = 0; i < n; i++)
            total += scales[i] * _mm256_cvtepi32_ps(_mm256_cvtepi8_epi32(_mm_loadl_epi64((const __m128i *)(table + rows[i] * width + j))));
        _mm256_storeu_ps(sum + j, total);
    }
}

AVX512 static inline void squash_to_bytes_avx512(const float *a, const float *b, uint8_t *out, int n) {
    for (int j = 0; j < n; j += 16) {
        __m512 x = _mm512_loadu_ps(a + j);
        if (b) x += _mm512_loadu_ps(b + j);
        _mm_storeu_si128((__m128i *)(out + j), _mm512_cvtepi32_epi8(_mm512_cvttps_epi32(squash_16(x) * 63.0f + 64.5f)));
    }
}
#endif

/* out = squash(a + b). `scratch` may be `b`. */
ALWAYS_INLINE void squash_to_bytes(const float *a, const float *b, uint8_t *__restrict out, int n, float *scratch, Squash squash_all) {
#if HAS_AVX_PATHS
    if (squash_all == squash_avx512) {
        squash_to_bytes_avx512(a, b, out, n);
        return;
    }
#endif
    squash_all(a, b, scratch, n);
    for (int j = 0; j < n; j++) out[j] = to_byte(scratch[j]);
}

/* e = the sum of a unit's rows; out = tanh(e + window . tanh(e of the unit and its two neighbours)) */
ALWAYS_INLINE void embed(const Embedding *job, Multiply multiply, Squash squash_all) {
    const int width = job->window->outputs, n = job->length * width;
    float *sums = job->sums, *mixed = job->sums + n;
    uint8_t *__restrict padded = job->padded, *__restrict out = job->out;
    for (int unit = 0; unit < job->length; unit++) {
        const int32_t *rows = job->rows + unit * FEATURES;
        float scales[FEATURES];
        for (int i = 0; i < FEATURES; i++) scales[i] = job->row_scale[rows[i]] * (float)(rows[i] != 0);
        for (int i = 0; i < GRAMS && unit + AHEAD < job->remaining; i++) {
            const size_t later = rows[AHEAD * FEATURES + i];
            PREFETCH(job->row_scale + later);
            for (int j = 0; j <= width; j += 64) PREFETCH(job->table + later * width + j);
        }
        for (int j = 0; j < width; j += 16) {
#if HAS_AVX_PATHS
            if (squash_all == squash_avx512) sum_rows_avx512(job->table + j, width, rows, scales, FEATURES, sums + unit * width + j);
            else if (squash_all == squash_avx2) sum_rows_avx2(job->table + j, width, rows, scales, FEATURES, sums + unit * width + j);
            else
#endif
                sum_rows(job->table + j, width, rows, scales, FEATURES, sums + unit * width + j);
        }
    }
    memset(padded, 64, width);
    memset(padded + width + n, 64, width);
    squash_to_bytes(sums, NULL, padded + width, n, mixed, squash_all);
    multiply(job->window, padded, width, job->length, mixed, 0);
    squash_to_bytes(sums, mixed, out, n, mixed, squash_all);
}
