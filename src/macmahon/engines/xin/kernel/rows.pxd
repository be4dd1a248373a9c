cimport cython
from .cells cimport Cells, HashIndex
from .memory cimport Block, Word

cdef Word _BASE
cdef double _SAFE

cdef class ExponentRows:
    cdef readonly Py_ssize_t size, count
    cdef Cells _cells, _keys, _heights
    cdef HashIndex _index

    cpdef Word entry(self, Word m, Py_ssize_t position) noexcept
    cpdef tuple exponents(self, Word m)
    @cython.final
    cdef Word tag(self, Word m) noexcept
    cpdef long long number(self, exponents) except -1
    @cython.final
    cdef long long read(self, Cells source, Py_ssize_t start) except -1
    @cython.final
    cdef int write(self, Word m, Cells target) except -1
    cpdef long long product(self, Word a, Word k, Word b) except -1
    cpdef long long root(self, Word j, Word a, Word k, Word b, Word divisor) except -1
    @cython.final
    cdef long long _exactly(self, j, Word a, k, Word b, divisor) except -1
    @cython.final
    cdef long long without(self, Word m, Py_ssize_t start, Py_ssize_t stop) except -1
    @cython.final
    @cython.locals(common=Word, last=Word, entry=Word)
    cdef long long content(self, Word m) except? -1
    @cython.final
    cdef Py_ssize_t _new_row(self) except -1
    @cython.final
    @cython.locals(key=Word)
    cdef Word _key_of_new_row(self) noexcept
    @cython.final
    @cython.locals(difference=Word, height=Word, m=Word)
    cdef long long _found(self, Word key) except -1
