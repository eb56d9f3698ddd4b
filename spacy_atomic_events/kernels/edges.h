/* The layer that scores pairs of phrases. */
#pragma once
#include "matmul.h"

#define PAIRS 4 /* that are scored together */

typedef struct {
    const float *phrases; /* a row a phrase: its vector as a predicate, then as the other end */
    const float *table;
    const int32_t *pairs; /* a row a pair: the two phrases, then three rows of `table` */
    int count, width;
    const float *weights, *bias; /* [width][16], [16] */
    float *hidden;               /* scratch: PAIRS * width */
    float *out;                  /* [count][16] */
} Edges;

/* 16 logits for each of PAIRS rows. Even and odd inputs are added up apart. */
ALWAYS_INLINE void edge_sums(const Edges *job, float *out) {
    const size_t w = job->width;
    for (int e = 0; e < PAIRS; e++) {
        float sums[32] = {0};
        for (size_t j = 0; j < w; j += 2) {
            const float even = job->hidden[e * w + j], odd = job->hidden[e * w + j + 1], *row = job->weights + 16 * j;
#pragma GCC unroll 1
            for (int k = 0; k < 16; k++) {
                sums[k] += even * row[k];
                sums[16 + k] += odd * row[16 + k];
            }
        }
        for (int k = 0; k < 16; k++) out[16 * e + k] = sums[k] + sums[16 + k] + job->bias[k];
    }
}

#if HAS_AVX_PATHS
/* The rows take turns, so that no addition waits for the one before. */
AVX512 static inline void edge_sums_avx512(const Edges *job, float *out) {
    const size_t w = job->width;
    __m512 even[PAIRS], odd[PAIRS];
    for (int e = 0; e < PAIRS; e++) even[e] = odd[e] = _mm512_setzero_ps();
    for (size_t j = 0; j < w; j += 2)
        for (int e = 0; e < PAIRS; e++) {
            even[e] += job->hidden[e * w + j] * _mm512_loadu_ps(job->weights + 16 * j);
            odd[e] += job->hidden[e * w + j + 1] * _mm512_loadu_ps(job->weights + 16 * j + 16);
        }
    for (int e = 0; e < PAIRS; e++) _mm512_storeu_ps(out + 16 * e, even[e] + odd[e] + _mm512_loadu_ps(job->bias));
}
#endif

ALWAYS_INLINE void edges(const Edges *job, Multiply multiply, Squash squash_all) {
    (void)multiply, (void)squash_all;
    const size_t w = job->width, count = job->count;
    for (size_t first = 0; first < count; first += PAIRS) {
        for (size_t e = 0; e < PAIRS; e++) {
            const int32_t *pair = job->pairs + 5 * (first + e < count ? first + e : first);
            const float *a = job->phrases + pair[0] * 2 * w, *b = job->phrases + (pair[1] * 2 + 1) * w;
            const float *f = job->table + pair[2] * w, *g = job->table + pair[3] * w, *h = job->table + pair[4] * w;
            float *__restrict hidden = job->hidden + e * w;
            for (size_t j = 0; j < w; j++) {
                float sum = a[j] + b[j] + f[j] + g[j] + h[j];
                hidden[j] = sum > 0 ? sum : 0;
            }
        }
        float logits[16 * PAIRS];
#if HAS_AVX_PATHS
        if (squash_all == squash_avx512) edge_sums_avx512(job, logits);
        else
#endif
            edge_sums(job, logits);
        for (size_t e = 0; e < PAIRS && first + e < count; e++) memcpy(job->out + 16 * (first + e), logits + 16 * e, 64);
    }
}
