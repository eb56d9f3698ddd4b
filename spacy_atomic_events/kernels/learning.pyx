"""The loops of the text encoder's training that NumPy would make slow."""

import numpy as np

cdef extern from "learning.h" nogil:
    ctypedef struct Step:
        float* gates
        const float* before
        float* cell
        float* state
        float* d_cell
        int rows, h

    void run_step(const Step*)


def lstm_step(float[:, ::1] gates, const float[:, ::1] before, float[:, ::1] cell, float[:, ::1] state,
              float[:, ::1] d_cell=None):
    """One step forward in place or, given `d_cell`, one step back. `before` holds the previous cells."""
    cdef Step job = Step(&gates[0, 0], &before[0, 0], &cell[0, 0], &state[0, 0], NULL, gates.shape[0], cell.shape[1])
    if d_cell is not None:
        job.d_cell = &d_cell[0, 0]
    with nogil:
        run_step(&job)


def sum_rows(const float[:, ::1] table, const int[:, :] rows):
    """For each line of `rows`, the sum of those rows of the table. Row 0 is empty."""
    result = np.zeros((rows.shape[0], table.shape[1]), np.float32)
    cdef float[:, ::1] out = result
    cdef Py_ssize_t i, f
    with nogil:
        for i in range(rows.shape[0]):
            for f in range(rows.shape[1]):
                if rows[i, f]:
                    add(&out[i, 0], &table[rows[i, f], 0], table.shape[1])
    return result


def scatter_rows(float[:, ::1] table, const int[:, :] rows, const float[:, ::1] values):
    """Add each line of `values` to the rows of the table that its line of `rows` names."""
    cdef Py_ssize_t i, f
    with nogil:
        for i in range(rows.shape[0]):
            for f in range(rows.shape[1]):
                add(&table[rows[i, f], 0], &values[i, 0], table.shape[1])


cdef inline void add(float* to, const float* values, Py_ssize_t n) noexcept nogil:
    cdef Py_ssize_t j
    for j in range(n):
        to[j] += values[j]
