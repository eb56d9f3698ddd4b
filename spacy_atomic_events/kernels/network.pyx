"""The text encoder's forward pass in 8 bits. States are bytes: see matmul.h."""

import numpy as np

from libc.stdint cimport int8_t, int32_t, uint8_t
from libc.string cimport memcpy, memset

cdef extern from "network.h" nogil:
    ctypedef struct Matrix:
        const int8_t* weights
        const float* scale
        const float* bias
        int inputs, outputs

    ctypedef struct Embedding:
        const int8_t* table
        const float* row_scale
        const int32_t* rows
        int length
        const Matrix* window
        float* sums
        uint8_t* padded
        uint8_t* out
        int remaining

    enum:
        ABREAST
        FEATURES
        PAIRS
        FLOAT_ROWS

    ctypedef struct Lstm:
        const Matrix* input
        const Matrix* recurrent
        const uint8_t* x
        size_t stride
        int reverse, count
        int first[ABREAST]
        int length[ABREAST]
        float* scratch
        uint8_t* out
        size_t out_stride

    ctypedef struct Edges:
        const float* phrases
        const float* table
        const int32_t* pairs
        int count, width
        const float* weights
        const float* bias
        float* hidden
        float* out

    ctypedef struct Floats:
        const Matrix* matrix
        const float* x
        const float* factor
        const float* shift
        const float* sums
        const float* offset
        int rows
        float* scaled
        uint8_t* bytes
        float* out

    const char* PATH_NAMES
    int best_path()
    void run_floats(const Floats*, int)
    void run_multiply(const Matrix*, const uint8_t*, int, float*, int)
    void run_embed(const Embedding*, int)
    void run_lstm(const Lstm*, int)
    void run_edges(const Edges*, int)

PATHS = tuple(PATH_NAMES.decode("ascii").split())  # those compiled for this kind of CPU, the best last
cdef int path = best_path()


def use_path(str name):
    """Use one of PATHS, to compare them, or else the best that this CPU has. Returns the one now in use."""
    global path
    path = min(PATHS.index(name), best_path())
    return PATHS[path]


cdef int longest(const int[::1] sentences) noexcept nogil:
    cdef int s, most = 1
    for s in range(sentences.shape[0] - 1):
        most = max(most, sentences[s + 1] - sentences[s])
    return most


cdef inline float* aligned(float* memory) noexcept nogil:
    """A load that straddles two cache lines costs double."""
    return <float*>((<size_t>memory + 63) & ~<size_t>63)


cdef class Affine:
    cdef Matrix matrix
    cdef object arrays

    def __init__(self, const int8_t[:, :, :, ::1] weights, const float[::1] scale, const float[::1] bias):
        if not 16 * weights.shape[0] == scale.shape[0] == bias.shape[0]:
            raise ValueError("a layer's outputs must be a multiple of 16")
        cdef size_t size = 64 * weights.shape[0] * weights.shape[1]
        cdef float[::1] memory = np.empty(size // 4 + 16, np.float32)
        memcpy(aligned(&memory[0]), &weights[0, 0, 0, 0], size)
        self.arrays = memory, scale, bias
        self.matrix = Matrix(<int8_t*>aligned(&memory[0]), &scale[0], &bias[0], 4 * weights.shape[1], scale.shape[0])

    def __call__(self, const uint8_t[:, ::1] x):
        cdef int rows = x.shape[0], first
        if x.shape[1] != self.matrix.inputs:
            raise ValueError("the states are not as wide as the layer's input")
        result = np.empty((rows, self.matrix.outputs), np.float32)
        cdef float[:, ::1] out = result
        with nogil:
            for first in range(0, rows, 64):
                run_multiply(&self.matrix, &x[first, 0], min(64, rows - first), &out[first, 0], path)
        return result

    def on_floats(self, const float[:, ::1] x, const float[:, ::1] by_input, const float[:, ::1] by_output):
        """For a transformer's layers. The tables hold `factor` and `shift`, and `sums` and `offset`: see network.h."""
        cdef int rows = x.shape[0], inputs = self.matrix.inputs, first = 0
        if inputs % 16 or not (x.shape[1] == by_input.shape[1] == inputs and by_output.shape[1] == self.matrix.outputs
                               and by_input.shape[0] == by_output.shape[0] == 2):
            raise ValueError("the inputs and tables do not fit the layer")
        result = np.empty((rows, self.matrix.outputs), np.float32)
        cdef float[:, ::1] out = result
        cdef float[::1] scratch = np.empty(inputs + FLOAT_ROWS * inputs // 4, np.float32)
        cdef Floats job = Floats(&self.matrix, NULL, &by_input[0, 0], &by_input[1, 0], &by_output[0, 0],
                                 &by_output[1, 0], 0, &scratch[0], <uint8_t*>&scratch[inputs], NULL)
        with nogil:
            while first < rows:
                job.x, job.out, job.rows = &x[first, 0], &out[first, 0], min(FLOAT_ROWS, rows - first)
                run_floats(&job, path)
                first += FLOAT_ROWS
        return result


def embed(const int8_t[:, ::1] table, const float[::1] row_scale, Affine window not None,
          const int32_t[:, ::1] rows, const int[::1] sentences):
    cdef int width = table.shape[1], most = longest(sentences), s
    if not 3 * width == 3 * window.matrix.outputs == window.matrix.inputs or rows.shape[1] != FEATURES:
        raise ValueError("the window or the rows do not fit the embeddings")
    result = np.empty((rows.shape[0], width), np.uint8)
    cdef uint8_t[:, ::1] out = result
    cdef float[::1] scratch = np.empty((3 * most + 2) * width + 16, np.float32)
    cdef Embedding job = Embedding(&table[0, 0], &row_scale[0], NULL, 0, &window.matrix,
                                   aligned(&scratch[0]), <uint8_t*>(aligned(&scratch[0]) + 2 * most * width), NULL, 0)
    with nogil:
        for s in range(sentences.shape[0] - 1):
            job.rows, job.length, job.out = &rows[sentences[s], 0], sentences[s + 1] - sentences[s], &out[sentences[s], 0]
            job.remaining = rows.shape[0] - sentences[s]
            run_embed(&job, path)
    return result


cdef int[::1] longest_first(const int[::1] sentences, int most):
    """The sentences' numbers, sorted by counting."""
    cdef int n = sentences.shape[0] - 1, s, size
    cdef int[::1] order = np.zeros(n + most + 2, np.int32)
    cdef int* place = &order[n]
    for s in range(n):
        place[most - (sentences[s + 1] - sentences[s]) + 1] += 1
    for size in range(most):
        place[size + 1] += place[size]
    for s in range(n):
        size = sentences[s + 1] - sentences[s]
        order[place[most - size]] = s
        place[most - size] += 1
    return order


def bilstm(Affine forward not None, Affine forward_recurrent not None, Affine backward not None,
           Affine backward_recurrent not None, const uint8_t[:, ::1] x, const int[::1] sentences, bint beside):
    """Reads as many of the last columns of `x` as it has inputs. With `beside`, its outputs follow a copy of `x`."""
    cdef int hidden = forward_recurrent.matrix.inputs, most = longest(sentences), s, reverse
    cdef Py_ssize_t n = sentences.shape[0] - 1, copied = x.shape[1] if beside else 0, group, row
    if x.shape[1] < forward.matrix.inputs or forward.matrix.outputs != 4 * hidden:
        raise ValueError("the states are not as wide as the layer's input")
    result = np.empty((x.shape[0], copied + 2 * hidden), np.uint8)
    cdef uint8_t[:, ::1] out = result
    cdef float[::1] scratch = np.empty(ABREAST * 8 * hidden + min(n, ABREAST) * most * 4 * hidden + 16, np.float32)
    cdef const int[::1] order = longest_first(sentences, most)
    cdef Lstm job
    job.x, job.stride = &x[0, x.shape[1] - forward.matrix.inputs], x.shape[1]
    job.scratch, job.out_stride = aligned(&scratch[0]), out.shape[1]
    with nogil:
        for row in range(x.shape[0] if beside else 0):
            memcpy(&out[row, 0], &x[row, 0], copied)
        for reverse in range(2):
            job.reverse, job.out = reverse, &out[0, copied + reverse * hidden]
            job.input = &backward.matrix if reverse else &forward.matrix
            job.recurrent = &backward_recurrent.matrix if reverse else &forward_recurrent.matrix
            for group in range((n + ABREAST - 1) // ABREAST):
                job.count = min(ABREAST, n - group * ABREAST)
                for s in range(job.count):
                    job.first[s] = sentences[order[group * ABREAST + s]]
                    job.length[s] = sentences[order[group * ABREAST + s] + 1] - job.first[s]
                run_lstm(&job, path)
    return result


def phrase_states(Affine layer not None, const uint8_t[:, ::1] states, const int[::1] first, const int[::1] end,
                  const int[::1] kinds):
    """The layer's outputs, clipped to [-1, 1], for each phrase's first and last state and its one-hot kind."""
    cdef Py_ssize_t n = first.shape[0], width = states.shape[1], spare = layer.matrix.inputs - 2 * width, p, j
    joined = np.empty((n, layer.matrix.inputs), np.uint8)
    cdef uint8_t[:, ::1] x = joined
    for p in range(n):
        if not 0 <= kinds[p] < spare:
            raise ValueError("the layer has no input for a kind of phrase")
        memcpy(&x[p, 0], &states[first[p], 0], width)
        memcpy(&x[p, width], &states[end[p] - 1, 0], width)
        memset(&x[p, 2 * width], 64, spare)
        x[p, 2 * width + kinds[p]] = 127
    cdef const float[:, ::1] sums = layer(joined)
    result = np.empty((n, sums.shape[1]), np.uint8)
    cdef uint8_t[:, ::1] out = result
    cdef const float* values = &sums[0, 0]
    cdef uint8_t* to = &out[0, 0]
    for j in range(n * sums.shape[1]):
        to[j] = <uint8_t><int>(min(max(values[j], <float>-1), <float>1) * <float>63 + <float>64.5)
    return result


def edge_logits(const float[:, ::1] phrases, const float[:, ::1] table, const int32_t[:, ::1] pairs,
                const float[:, ::1] weights, const float[::1] bias):
    """16 logits for each pair of phrases."""
    if not (phrases.shape[1] == 2 * table.shape[1] == 2 * weights.shape[0] and weights.shape[1] == bias.shape[0] == 16):
        raise ValueError("the edge layers do not fit each other")
    result = np.empty((pairs.shape[0], 16), np.float32)
    cdef float[:, ::1] out = result
    cdef float[::1] hidden = np.empty(PAIRS * table.shape[1] + 16, np.float32)
    cdef Edges job = Edges(&phrases[0, 0], &table[0, 0], &pairs[0, 0], pairs.shape[0], table.shape[1],
                           &weights[0, 0], &bias[0], aligned(&hidden[0]), &out[0, 0])
    with nogil:
        run_edges(&job, path)
    return result
