/* The element-wise part of an LSTM step and of its gradient, in float32, for training. */
#pragma once
#include "activation.h"

typedef struct {
    float *gates; /* [rows][4 h]: sums in and activations out, or activations in and gradients out */
    const float *before;
    float *cell, *state; /* going back, `state` is the gradient of the output */
    float *d_cell;
    int rows, h;
} Step;

ALWAYS_INLINE void forward(const Step *job) {
    const int h = job->h;
    for (int r = 0; r < job->rows; r++) {
        float *__restrict g = job->gates + r * 4 * h, *__restrict cell = job->cell + r * h;
        float *__restrict state = job->state + r * h;
        const float *__restrict before = job->before + r * h;
        for (int j = 0; j < 4 * h; j++) g[j] = squash(g[j]);
        for (int j = 0; j < h; j++) cell[j] = 0.5f * ((g[h + j] + 1) * before[j] + (g[j] + 1) * g[3 * h + j]);
        for (int j = 0; j < h; j++) state[j] = 0.5f * (g[2 * h + j] + 1) * squash(cell[j]);
    }
}

ALWAYS_INLINE void backward(const Step *job) {
    const int h = job->h;
    for (int r = 0; r < job->rows; r++) {
        float *g = job->gates + r * 4 * h, *d_cell = job->d_cell + r * h;
        const float *before = job->before + r * h, *cell = job->cell + r * h, *d_state = job->state + r * h;
#pragma GCC ivdep
        for (int j = 0; j < h; j++) {
            const float in = g[j], forget = g[h + j], out = g[2 * h + j], candidate = g[3 * h + j], c = squash(cell[j]);
            const float d = 0.5f * (d_cell[j] + d_state[j] * 0.5f * (out + 1) * (1 - c * c));
            g[j] = d * candidate * (1 - in * in);
            g[h + j] = d * before[j] * (1 - forget * forget);
            g[2 * h + j] = 0.5f * d_state[j] * c * (1 - out * out);
            g[3 * h + j] = d * (in + 1) * (1 - candidate * candidate);
            d_cell[j] = d * (forget + 1);
        }
    }
}

AVX2 static void step_avx2(const Step *job) { if (job->d_cell) backward(job); else forward(job); }

static void run_step(const Step *job) {
    if (cpu_has_avx2()) step_avx2(job); else if (job->d_cell) backward(job); else forward(job);
}
