cimport cython
from macmahon.loops.words cimport Checked, vectorised

cdef Py_ssize_t _BLOCK
cdef Checked _ECHELON

@cython.final
cdef class Parallelepiped:
    cdef readonly Py_ssize_t dimension
    cdef readonly long long index
    cdef readonly long long[::1] points, corner
    cdef readonly double[::1] weights
    cdef long long[::1] _first, _orders, _rows
    cdef double[::1] _values
    cdef Py_ssize_t _start, _count, _length, _lap

    @cython.locals(j=Py_ssize_t)
    cpdef set_group(self, long long[::1] units, Py_ssize_t width, long long index)
    @cython.locals(steps=Py_ssize_t)
    cdef _fill_first_block(self)
    @cython.locals(length=Py_ssize_t)
    cpdef Py_ssize_t block(self, long long position) except -1
    cdef vectorised _shift(self, Py_ssize_t j, long long shift, Py_ssize_t length) noexcept
    @cython.locals(place=Py_ssize_t)
    cpdef void tally(self, long long[::1] counts, Py_ssize_t length) noexcept
    cpdef select(self, list found, Py_ssize_t length, double most)
    cdef vectorised _evaluate(self, Py_ssize_t length) noexcept
