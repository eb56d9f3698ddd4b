/* Matrix products in bfloat16 with float32 sums, for training. One instruction takes two steps along the shared
 * dimension, so both operands are first rounded and laid out as pairs of neighbours along it. */
#pragma once
#include <stddef.h>
#include <stdint.h>

typedef struct {
    const float *a, *b; /* a is [m][k], or [k][m] if `turned`; b is [k][n], with n a multiple of 16 */
    float *c;           /* [m][n], which the product is added to if `add` */
    size_t m, n, k;
    int turned, add;
    uint32_t *a_pairs, *b_pairs; /* scratch: (m + 16) * DEPTH / 2 and n * DEPTH / 2 */
} Product;

#define DEPTH 256 /* of the shared dimension at a time, so that a panel of b stays in the first-level cache */

#if defined(__x86_64__) && defined(__GNUC__) && !defined(__clang__) && __GNUC__ >= 11
#include <immintrin.h>
#define BF16 __attribute__((target("avx512f,avx512bw,avx512bf16")))
#define has_bfloat16() __builtin_cpu_supports("avx512bf16")

/* Sixteen pairs, from two rows. A missing second row is zeros. */
BF16 static inline __m512i paired(const float *first, const float *second, __mmask16 mask) {
    const __m512i order = _mm512_add_epi32(_mm512_set1_epi32(16 << 16),
        _mm512_mullo_epi32(_mm512_set1_epi32(0x10001), _mm512_set_epi32(15, 14, 13, 12, 11, 10, 9, 8, 7, 6, 5, 4, 3, 2, 1, 0)));
    const __m512 other = second ? _mm512_maskz_loadu_ps(mask, second) : _mm512_setzero_ps();
    return _mm512_permutexvar_epi16(order, (__m512i)_mm512_cvtne2ps_pbh(other, _mm512_maskz_loadu_ps(mask, first)));
}

static inline __mmask16 first_lanes(ptrdiff_t n) { return n >= 16 ? 0xFFFF : n > 0 ? (1 << n) - 1 : 0; }

/* R rows by V vectors of 16 columns. A pair of `a` is at row * across + pair * along. */
BF16 static inline __attribute__((always_inline)) void block(const uint32_t *a, size_t across, size_t along,
        const uint32_t *b, size_t pairs, float *c, size_t n, int add, const int R, const int V) {
    __m512 sums[24];
#pragma GCC unroll 24
    for (int j = 0; j < R * V; j++) sums[j] = add ? _mm512_loadu_ps(c + j / V * n + j % V * 16) : _mm512_setzero_ps();
    for (size_t p = 0; p < pairs; p++, a += along, b += 16) {
        __m512i columns[4];
#pragma GCC unroll 4
        for (int v = 0; v < V; v++) columns[v] = _mm512_loadu_si512(b + v * 16 * pairs);
#pragma GCC unroll 6
        for (int r = 0; r < R; r++) {
            const __m512i repeated = _mm512_set1_epi32(a[r * across]);
#pragma GCC unroll 4
            for (int v = 0; v < V; v++)
                __asm__("vdpbf16ps %2, %1, %0" : "+v"(sums[r * V + v]) : "v"(repeated), "v"(columns[v]));
        }
    }
#pragma GCC unroll 24
    for (int j = 0; j < R * V; j++) _mm512_storeu_ps(c + j / V * n + j % V * 16, sums[j]);
}

#define BLOCK(R, V) block(job->a_pairs + i * across, across, along, job->b_pairs + j * pairs, pairs, job->c + i * n + j, n, add, R, V)
#define COLUMNS(V)                                   \
    for (; j + 16 * V <= n; j += 16 * V) {           \
        for (i = low; i + 6 <= high; i += 6) BLOCK(6, V); \
        for (; i + 2 <= high; i += 2) BLOCK(2, V);   \
        for (; i < high; i++) BLOCK(1, V);           \
    }

BF16 static void run_product(const Product *job) {
    const size_t m = job->m, n = job->n, k = job->k, wide = (m + 15) / 16 * 16;
    for (size_t first = 0; first < k; first += DEPTH) {
        const size_t depth = k - first < DEPTH ? k - first : DEPTH, pairs = (depth + 1) / 2;
        const size_t across = job->turned ? 1 : DEPTH / 2, along = job->turned ? wide : 1;
        const int add = job->add || first;
        for (size_t p = 0; p < pairs; p++) {
            const int both = 2 * p + 1 < depth;
            const float *b = job->b + (first + 2 * p) * n, *a = job->a + (first + 2 * p) * m;
            for (size_t j = 0; j < n; j += 16)
                _mm512_storeu_si512(job->b_pairs + j * pairs + 16 * p, paired(b + j, both ? b + n + j : NULL, 0xFFFF));
            for (size_t i = 0; job->turned && i < m; i += 16)
                _mm512_storeu_si512(job->a_pairs + p * wide + i, paired(a + i, both ? a + m + i : NULL, first_lanes(m - i)));
        }
        for (size_t low = 0; low < m; low += 96) {
            const size_t high = low + 96 < m ? low + 96 : m;
            size_t i, j = 0;
            for (i = low; !job->turned && i < high; i++)
                for (ptrdiff_t p = 0; p < (ptrdiff_t)depth; p += 32) {
                    const float *a = job->a + i * k + first + p;
                    const __m512 near = _mm512_maskz_loadu_ps(first_lanes(depth - p), a);
                    const __m512 far = _mm512_maskz_loadu_ps(first_lanes(depth - p - 16), a + 16);
                    _mm512_storeu_si512(job->a_pairs + i * across + p / 2, (__m512i)_mm512_cvtne2ps_pbh(far, near));
                }
            COLUMNS(4) COLUMNS(2) COLUMNS(1)
        }
    }
}
#else
#define has_bfloat16() 0
#define run_product(job) (void)(job)
#endif
