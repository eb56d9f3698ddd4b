/* Runs each layer on seeded inputs, by every path that this CPU has.
 * Prints each one's name and a hash of all its outputs. */
#include <stdio.h>
#include "network.h"

enum { ROWS = 11, WIDEST = 208, MOST_OUTPUTS = 192 };

static uint32_t seed, hash;
static uint32_t draw(uint32_t n) { return ((seed = seed * 1664525u + 1013904223u) >> 8) % n; }

static void take(const void *values, size_t size) {
    for (size_t i = 0; i < size; i++) hash = (hash ^ ((const uint8_t *)values)[i]) * 16777619u;
}

static void fill(float *values, int n, float reach) {
    for (int i = 0; i < n; i++) values[i] = ((float)draw(2001) - 1000) * reach / 1000;
}

typedef struct {
    int8_t weights[WIDEST * MOST_OUTPUTS];
    float scale[MOST_OUTPUTS], bias[MOST_OUTPUTS];
} Storage;

/* Of each output's 64 inputs in a block, one has the largest weight and the rest small ones: no lane overflows. */
static Matrix matrix(Storage *in, int inputs, int outputs) {
    for (int o = 0; o < outputs; o++) {
        const int large = draw(64);
        for (int i = 0; i < inputs; i++)
            in->weights[o / 16 * 16 * inputs + i / 4 * 64 + o % 16 * 4 + i % 4] =
                i % 64 == large ? (int)draw(2) * 254 - 127 : (int)draw(9) - 4;
    }
    fill(in->scale, outputs, 1e-4f);
    fill(in->bias, outputs, 0.5f);
    return (Matrix){in->weights, in->scale, in->bias, inputs, outputs};
}

static uint32_t run_layers(int path) {
    static Storage first, second;
    static uint8_t x[ROWS * WIDEST], bytes[(ROWS + 2) * WIDEST], states[ROWS * WIDEST];
    static float y[ROWS * MOST_OUTPUTS], scratch[ABREAST * (ROWS + 2) * MOST_OUTPUTS], values[(ROWS + 2) * WIDEST];
    seed = hash = 1;
    for (size_t i = 0; i < sizeof x; i++) x[i] = draw(4) ? draw(128) : 127;
    fill(values, (ROWS + 2) * WIDEST, 3);

    for (int inputs = 4; inputs <= WIDEST; inputs += 68)
        for (int outputs = 16; outputs <= MOST_OUTPUTS; outputs += 16) {
            const Matrix m = matrix(&first, inputs, outputs);
            for (int rows = 1; rows <= ROWS; rows += 3) {
                run_multiply(&m, x + 1, rows, y, path);
                take(y, sizeof(float) * rows * outputs);
            }
        }

    for (int width = 16; width <= 48; width += 16) {
        const Matrix window = matrix(&first, 3 * width, width);
        int32_t rows[FEATURES * ROWS];
        for (int i = 0; i < FEATURES * ROWS; i++) rows[i] = draw(20);
        fill(y, 20, 0.01f);
        run_embed(&(Embedding){(const int8_t *)x, y, rows, ROWS, &window, scratch, bytes, states, ROWS}, path);
        take(states, ROWS * width);

        const Matrix input = matrix(&first, 80, 4 * width), loop = matrix(&second, width, 4 * width);
        for (int reverse = 0; reverse < 2; reverse++) {
            run_lstm(&(Lstm){&input, &loop, x, 80, reverse, 4, {0, 4, 7, 9}, {4, 3, 2, 2}, scratch, states, width}, path);
            take(states, ROWS * width);
        }

        run_floats(&(Floats){&input, values + 160, values, values + 80, values, values, ROWS, scratch, bytes, y}, path);
        take(y, sizeof(float) * ROWS * 4 * width);

        const int32_t pairs[] = {0, 1, 2, 3, 4, 2, 0, 1, 1, 5};
        run_edges(&(Edges){values, values + 7, pairs, 2, width, values + 9, values, scratch, y}, path);
        take(y, sizeof(float) * 2 * 16);
    }
    return hash;
}

int main(void) {
    char names[] = PATH_NAMES, *name = strtok(names, " ");
    for (int path = 0; path <= best_path(); path++, name = strtok(NULL, " ")) printf("%s %08x\n", name, run_layers(path));
    return 0;
}
