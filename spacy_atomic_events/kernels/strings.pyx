"""Strings read a character at a time."""

from cpython.mem cimport PyMem_Free, PyMem_Malloc

cdef extern from "Python.h":
    str PyUnicode_FromKindAndData(int kind, const void* buffer, Py_ssize_t size)


cdef class Translation:
    """As `str.translate`, which is slow beyond ASCII. `table` has a character for each of the first 65,536."""

    cdef const unsigned short[::1] table

    def __init__(self, table):
        if len(table) != 0x10000:
            raise ValueError("the table needs an entry for each of 65,536 characters")
        self.table = table

    def __call__(self, str text not None):
        cdef Py_ssize_t n = len(text), i
        cdef unsigned int code
        cdef unsigned int* out = <unsigned int*>PyMem_Malloc(4 * n + 4)
        if not out:
            raise MemoryError
        try:
            for i in range(n):
                code = text[i]
                out[i] = self.table[code] if code < 0x10000 else code
            return PyUnicode_FromKindAndData(4, out, n)
        finally:
            PyMem_Free(out)
