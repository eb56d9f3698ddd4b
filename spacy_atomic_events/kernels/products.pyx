"""Matrix products for distillation: in bfloat16 where the CPU has it, which is twice as fast, and else NumPy's."""

import numpy as np

from libc.stdint cimport uint32_t

cdef extern from "products.h" nogil:
    ctypedef struct Product:
        const float* a
        const float* b
        float* c
        size_t m, n, k
        int turned, add
        uint32_t* a_pairs
        uint32_t* b_pairs

    enum:
        DEPTH

    int has_bfloat16()
    void run_product(const Product*)


def rough_product(a, b, onto=None):
    """a @ b for float32 matrices, to about three digits. It is added to `onto` if that is given."""
    if not has_bfloat16() or b.shape[1] % 16 or a.shape[1] != b.shape[0] or not a.size or not b.size:
        return a @ b if onto is None else np.add(onto, a @ b, out=onto)
    cdef bint turned = a.flags.f_contiguous and not a.flags.c_contiguous
    cdef const float[:, ::1] left = a.T if turned else np.ascontiguousarray(a)
    cdef const float[:, ::1] right = np.ascontiguousarray(b)
    cdef size_t m = a.shape[0], n = right.shape[1]
    result = np.empty((m, n), np.float32) if onto is None else onto
    cdef float[:, ::1] out = result
    if <size_t>out.shape[0] != m or <size_t>out.shape[1] != n:
        raise ValueError("the product does not fit what it is added to")
    cdef uint32_t[::1] scratch = np.empty((m + n + 17) * DEPTH // 2, np.uint32)
    cdef uint32_t* pairs = <uint32_t*>((<size_t>&scratch[0] + 63) & ~<size_t>63)
    cdef Product job = Product(&left[0, 0], &right[0, 0], &out[0, 0], m, n, right.shape[0], turned, onto is not None,
                               pairs + n * DEPTH // 2, pairs)
    with nogil:
        run_product(&job)
    return result
