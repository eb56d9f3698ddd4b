/* One direction of a BiLSTM. */
#pragma once
#include "matmul.h"

#define ABREAST 4 /* sentences that take each step together, and share its pass over the weights */

typedef struct {
    const Matrix *input, *recurrent;
    const uint8_t *x; /* of the whole batch, as is `out` */
    size_t stride;
    int reverse, count;
    int first[ABREAST], length[ABREAST]; /* `count` sentences, the longest first */
    float *scratch;                      /* (2 * ABREAST + count * length[0]) * 4 * hidden */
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

/* The gates are input, forget, output and candidate; a gate is (tanh + 1) / 2. */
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
