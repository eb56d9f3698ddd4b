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

#if defined(__GNUC__) && defined(__x86_64__)
#define HAS_AVX2_PATH 1
#define AVX2 __attribute__((target("avx2")))
#define cpu_has_avx2() __builtin_cpu_supports("avx2")
#else
#define HAS_AVX2_PATH 0
#define AVX2
#define cpu_has_avx2() 0
#endif
