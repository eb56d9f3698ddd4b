# FNV-1a over 32-bit values. Stored models hold these hashes, so the function must never change.

cdef inline unsigned int seed() noexcept nogil:
    return 2166136261u


cdef inline unsigned int mix(unsigned int state, unsigned int value) noexcept nogil:
    state = (state ^ value) * 16777619u
    return state ^ (state >> 15)
