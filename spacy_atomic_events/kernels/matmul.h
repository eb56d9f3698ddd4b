/* 8-bit matrix products. The portable, AVX2, AVX-512 and NEON versions give the same integers.
 *
 * An activation x in [-1, 1] is the byte round(63 x) + 64. Weights are signed bytes, laid out as
 * [outputs / 16][inputs / 4][16][4]. AVX2 adds up products in 16-bit lanes for 64 inputs at a time, which
 * is twice as fast as widening each; encoder/quantize.py scales the weights so that no lane can overflow.
 */
#pragma once
#include <stddef.h>
#include <stdint.h>
#include <string.h>
#include "activation.h"

ALWAYS_INLINE uint8_t to_byte(float x) { return (uint8_t)(int)(x * 63.0f + 64.5f); }

typedef struct {
    const int8_t *weights;
    const float *scale, *bias;
    int inputs, outputs; /* multiples of 4 and 16 */
} Matrix;

/* y[row] = x[row] . m for each row; rows of x start `stride` bytes apart. `backwards` only changes the order of work. */
typedef void (*Multiply)(const Matrix *m, const uint8_t *x, size_t stride, int rows, float *y, int backwards);

static void multiply_portable(const Matrix *m, const uint8_t *x, size_t stride, int rows, float *y, int backwards) {
    (void)backwards;
    for (int row = 0; row < rows; row++, x += stride, y += m->outputs)
        for (int o = 0; o < m->outputs; o += 8) {
            const int8_t *w = m->weights + (size_t)(o - o % 16) * m->inputs + o % 16 * 4;
            int32_t total[8] = {0};
            for (int block = 0; block < m->inputs; block += 64) {
                int16_t lanes[32] = {0};
                for (int i = block; i < block + 64 && i < m->inputs; i += 4, w += 64) {
                    uint32_t four, repeated[8];
                    memcpy(&four, x + i, 4);
                    for (int j = 0; j < 8; j++) repeated[j] = four;
                    for (int j = 0; j < 32; j++) lanes[j] += ((const uint8_t *)repeated)[j] * w[j];
                }
                for (int j = 0; j < 32; j++) total[j / 4] += lanes[j];
            }
            for (int j = 0; j < 8; j++) y[o + j] = (float)total[j] * m->scale[o + j] + m->bias[o + j];
        }
}

#if HAS_AVX_PATHS
typedef short Lanes __attribute__((vector_size(32)));

/* R rows by V vectors of eight outputs, with R * V <= 8 so that the sums stay in registers. */
AVX2 ALWAYS_INLINE void tile(const Matrix *m, const uint8_t *x, size_t stride, float *y, int o, const int R, const int V) {
    const size_t inputs = m->inputs;
    const int8_t *w = m->weights + o * inputs;
    __m256i total[8];
    for (int j = 0; j < R * V; j++) total[j] = _mm256_setzero_si256();
    for (size_t block = 0; block < inputs; block += 64) {
        const size_t end = block + 64 < inputs ? block + 64 : inputs;
        Lanes lanes[8];
        for (int j = 0; j < R * V; j++) lanes[j] = (Lanes){0};
        for (size_t i = block; i < end; i += 4)
            for (int r = 0; r < R; r++) {
                int32_t four;
                memcpy(&four, x + r * stride + i, 4);
                __m256i repeated = _mm256_set1_epi32(four);
                for (int v = 0; v < V; v++) {
                    __m256i weights = _mm256_loadu_si256((const __m256i *)(w + 16 * (v / 2 * inputs + i) + v % 2 * 32));
                    lanes[r * V + v] += (Lanes)_mm256_maddubs_epi16(repeated, weights);
                }
            }
        for (int j = 0; j < R * V; j++)
            total[j] = _mm256_add_epi32(total[j], _mm256_madd_epi16((__m256i)lanes[j], _mm256_set1_epi16(1)));
    }
    const size_t outputs = m->outputs;
    const float *scales = m->scale + o, *biases = m->bias + o;
    for (int v = 0; v < V; v++) {
        const __m256 scale = _mm256_loadu_ps(scales + 8 * v), bias = _mm256_loadu_ps(biases + 8 * v);
        for (int r = 0; r < R; r++)
            _mm256_storeu_ps(y + r * outputs + o + 8 * v, _mm256_cvtepi32_ps(total[r * V + v]) * scale + bias);
    }
}

/* Every row by V vectors at `o`: four rows at a time, then the rest together while the weights are in the cache. */
#define ALL_ROWS(tile, o, V)                                                                               \
    do {                                                                                                   \
        int row = 0;                                                                                       \
        for (; row + 4 <= rows; row += 4) tile(m, x + row * stride, stride, y + (size_t)row * n, o, 4, V); \
        if (rows - row == 3) tile(m, x + row * stride, stride, y + (size_t)row * n, o, 3, V);              \
        if (rows - row == 2) tile(m, x + row * stride, stride, y + (size_t)row * n, o, 2, V);              \
        if (rows - row == 1) tile(m, x + row * stride, stride, y + (size_t)row * n, o, 1, V);              \
    } while (0)

AVX2 static void multiply_avx2(const Matrix *m, const uint8_t *x, size_t stride, int rows, float *y, int backwards) {
    const int n = m->outputs;
    if (rows == 1 && n % 48 == 0)
        for (int o = 0; o < n; o += 48) tile(m, x, 0, y, backwards ? n - 48 - o : o, 1, 6);
    else
        for (int o = 0; o < n; o += 16) ALL_ROWS(tile, backwards ? n - 16 - o : o, 2);
}

/* R rows by V vectors of 16 outputs, with R * V <= 16. One instruction multiplies and adds into 32 bits. */
AVX512 ALWAYS_INLINE void wide_tile(const Matrix *m, const uint8_t *x, size_t stride, float *y, int o, const int R, const int V) {
    const size_t inputs = m->inputs, outputs = m->outputs;
    const int8_t *w = m->weights + o * inputs;
    __m512i total[16];
    for (int j = 0; j < R * V; j++) total[j] = _mm512_setzero_si512();
    for (size_t i = 0; i < inputs; i += 4) {
        __m512i weights[8];
        for (int v = 0; v < V; v++) weights[v] = _mm512_loadu_si512(w + 16 * (v * inputs + i));
        for (int r = 0; r < R; r++) {
            int32_t four;
            memcpy(&four, x + r * stride + i, 4);
            const __m512i repeated = _mm512_set1_epi32(four);
            /* With the intrinsic, GCC copies each sum to another register and back at every step. */
            for (int v = 0; v < V; v++)
                __asm__("vpdpbusd %2, %1, %0" : "+v"(total[r * V + v]) : "v"(repeated), "v"(weights[v]));
        }
    }
    const float *scales = m->scale + o, *biases = m->bias + o;
#pragma GCC unroll 8
    for (int v = 0; v < V; v++) {
        const __m512 scale = _mm512_loadu_ps(scales + 16 * v), bias = _mm512_loadu_ps(biases + 16 * v);
#pragma GCC unroll 8
        for (int r = 0; r < R; r++)
            _mm512_storeu_ps(y + r * outputs + o + 16 * v, _mm512_cvtepi32_ps(total[r * V + v]) * scale + bias);
    }
}

AVX512 static void multiply_avx512(const Matrix *m, const uint8_t *x, size_t stride, int rows, float *y, int backwards) {
    const int n = m->outputs;
    if (rows == 1 && n % 128 == 0)
        for (int o = 0; o < n; o += 128) wide_tile(m, x, 0, y, backwards ? n - 128 - o : o, 1, 8);
    else if (n % 64 == 0)
        for (int o = 0; o < n; o += 64) ALL_ROWS(wide_tile, backwards ? n - 64 - o : o, 4);
    else if (n % 48 == 0)
        for (int o = 0; o < n; o += 48) ALL_ROWS(wide_tile, o, 3);
    else if (n % 32 == 0)
        for (int o = 0; o < n; o += 32) ALL_ROWS(wide_tile, o, 2);
    else
        for (int o = 0; o < n; o += 16) ALL_ROWS(wide_tile, o, 1);
}

enum { PORTABLE_PATH, AVX2_PATH, AVX512_PATH };
#define PATH_NAMES "portable AVX2 AVX-512"
#define best_path() (!cpu_has_avx2() ? PORTABLE_PATH : cpu_has_avx512() ? AVX512_PATH : AVX2_PATH)
static const Multiply MULTIPLY[] = {multiply_portable, multiply_avx2, multiply_avx512};

#elif HAS_NEON_PATH
/* R rows by 16 outputs, with R <= 4. An activation is at most 127, so it is the same number as a signed byte. */
NEON ALWAYS_INLINE void neon_tile(const Matrix *m, const uint8_t *x, size_t stride, float *y, int o, const int R) {
    const size_t inputs = m->inputs, outputs = m->outputs;
    const int8_t *w = m->weights + o * inputs;
    int32x4_t total[16];
    for (int j = 0; j < 4 * R; j++) total[j] = vdupq_n_s32(0);
    for (size_t i = 0; i < inputs; i += 4)
        for (int r = 0; r < R; r++) {
            int32_t four;
            __builtin_memcpy(&four, x + r * stride + i, 4); /* a fortified memcpy may be compiled for another target */
            const int8x16_t repeated = vreinterpretq_s8_s32(vdupq_n_s32(four));
            for (int v = 0; v < 4; v++) total[4 * r + v] = vdotq_s32(total[4 * r + v], vld1q_s8(w + 16 * (i + v)), repeated);
        }
    const float *scales = m->scale + o, *biases = m->bias + o;
#pragma GCC unroll 4
    for (int v = 0; v < 4; v++) {
        const float32x4_t scale = vld1q_f32(scales + 4 * v), bias = vld1q_f32(biases + 4 * v);
#pragma GCC unroll 4
        for (int r = 0; r < R; r++) vst1q_f32(y + r * outputs + o + 4 * v, vcvtq_f32_s32(total[4 * r + v]) * scale + bias);
    }
}

NEON static void multiply_neon(const Matrix *m, const uint8_t *x, size_t stride, int rows, float *y, int backwards) {
    const int n = m->outputs, tiled = rows / 4 * 4;
    for (int step = 0; step < n; step += 16) {
        const int o = backwards ? n - 16 - step : step;
        for (int row = 0; row < tiled; row += 4) neon_tile(m, x + row * stride, stride, y + (size_t)row * n, o, 4);
        for (int row = tiled; row < rows; row++) neon_tile(m, x + row * stride, 0, y + (size_t)row * n, o, 1);
    }
}

enum { PORTABLE_PATH, NEON_PATH };
#define PATH_NAMES "portable NEON"
#define best_path() (cpu_has_dot_products() ? NEON_PATH : PORTABLE_PATH)
static const Multiply MULTIPLY[] = {multiply_portable, multiply_neon};

#else
#define PATH_NAMES "portable"
#define best_path() 0
static const Multiply MULTIPLY[] = {multiply_portable};
#endif

static void run_multiply(const Matrix *m, const uint8_t *x, int rows, float *y, int path) {
    MULTIPLY[path](m, x, m->inputs, rows, y, 0);
}
