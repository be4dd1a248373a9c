cimport cython

cdef unsigned long long _ONES, _PAIRS, _QUADS, _OCTETS
cdef Py_ssize_t _WITNESSES

cdef Py_ssize_t bit_count(unsigned long long word) noexcept

@cython.final
cdef class Adjacency:
    cdef Py_ssize_t _count, _most, _width, _length, _known
    cdef unsigned long long[::1] _supports, _holders, _everyone
    cdef long long[::1] _tight, _witnesses
    cdef readonly long long effort

    @cython.locals(bit=cython.ulonglong)
    cdef _transpose(self, Py_ssize_t rays)
    @cython.locals(size=Py_ssize_t, own=cython.ulonglong)
    cpdef list neighbours(self, Py_ssize_t first, long long[::1] others)
    @cython.locals(third=Py_ssize_t, union=cython.ulonglong, outside=cython.ulonglong)
    cdef bint _has_witness(self, Py_ssize_t first, Py_ssize_t second) noexcept
    @cython.locals(tight=Py_ssize_t, third=Py_ssize_t, i=Py_ssize_t, union=cython.ulonglong, rays=cython.ulonglong)
    cdef bint _are_alone(self, Py_ssize_t first, Py_ssize_t second) noexcept
