cdef extern from "prefetch.h" nogil:
    void PREFETCH(const void*)
