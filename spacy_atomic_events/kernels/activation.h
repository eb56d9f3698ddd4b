/* The network's one non-linearity, shared by training and inference. */
#pragma once

#if defined(__GNUC__)
#define ALWAYS_INLINE static inline __attribute__((always_inline))
#else
#define ALWAYS_INLINE static __forceinline
#endif

/* tanh as a Pade approximant, within 0.002: plain arithmetic, which vectorises and rounds alike on every CPU. */
ALWAYS_INLINE float squash(float x) {
    x = x > 3.64f ? 3.64f : x;
    x = x < -3.64f ? -3.64f : x;
    float y = x * x;
    return x * (945.0f + y * (105.0f + y)) / (945.0f + y * (420.0f + y * 15.0f));
}

/* out = squash(a + b), for a multiple of 16 values. */
typedef void (*Squash)(const float *a, const float *b, float *out, int n);

ALWAYS_INLINE void squash_portable(const float *a, const float *b, float *out, int n) {
    for (int j = 0; j < n; j++) out[j] = squash(a[j] + (b ? b[j] : 0));
}

#if defined(__GNUC__) && defined(__x86_64__)
#include <immintrin.h>
#define HAS_AVX_PATHS 1
#define AVX2 __attribute__((target("avx2")))
#define AVX512 __attribute__((target("avx512f,avx512bw,avx512vnni")))
#define cpu_has_avx2() __builtin_cpu_supports("avx2")
#define cpu_has_avx512() (__builtin_cpu_supports("avx512bw") && __builtin_cpu_supports("avx512vnni"))

/* The same operations in the same order. Left to itself, GCC turns the two limits into nine instructions. */
AVX2 ALWAYS_INLINE __m256 squash_8(__m256 x) {
    x = _mm256_max_ps(_mm256_min_ps(x, _mm256_set1_ps(3.64f)), _mm256_set1_ps(-3.64f));
    const __m256 y = x * x;
    return x * (945.0f + y * (105.0f + y)) / (945.0f + y * (420.0f + y * 15.0f));
}

AVX2 static inline void squash_avx2(const float *a, const float *b, float *out, int n) {
    for (int j = 0; j < n; j += 8) {
        __m256 x = _mm256_loadu_ps(a + j);
        if (b) x += _mm256_loadu_ps(b + j);
        _mm256_storeu_ps(out + j, squash_8(x));
    }
}

AVX512 ALWAYS_INLINE __m512 squash_16(__m512 x) {
    x = _mm512_max_ps(_mm512_min_ps(x, _mm512_set1_ps(3.64f)), _mm512_set1_ps(-3.64f));
    const __m512 y = x * x;
    return x * (945.0f + y * (105.0f + y)) / (945.0f + y * (420.0f + y * 15.0f));
}

AVX512 static inline void squash_avx512(const float *a, const float *b, float *out, int n) {
    for (int j = 0; j < n; j += 16) {
        __m512 x = _mm512_loadu_ps(a + j);
        if (b) x += _mm512_loadu_ps(b + j);
        _mm512_storeu_ps(out + j, squash_16(x));
    }
}
#else
#define AVX2
#define cpu_has_avx2() 0
#endif

/* Every ARM Mac has dot products, and its compiler says so. On Linux, GCC compiles one function for them, which
 * runs only if the kernel reports them. All other code is left to the compiler, since plain NEON is always there. */
#if defined(__GNUC__) && defined(__aarch64__) && defined(__AARCH64EL__)
#if defined(__ARM_FEATURE_DOTPROD)
#include <arm_neon.h>
#define HAS_NEON_PATH 1
#define NEON
#define cpu_has_dot_products() 1
#elif defined(__linux__) && !defined(__clang__) && __GNUC__ >= 9
#include <arm_neon.h>
#include <sys/auxv.h>
#define HAS_NEON_PATH 1
#define NEON __attribute__((target("arch=armv8.2-a+dotprod")))
#define cpu_has_dot_products() (getauxval(AT_HWCAP) >> 20 & 1) /* HWCAP_ASIMDDP, which older headers lack */
#endif
#endif
