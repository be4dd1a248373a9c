cimport cython
from . cimport memory, polynomials
from .cells cimport HashIndex
from .memory cimport Block, Word
from .monomials cimport MonomialTable
from .polynomials cimport DensePolynomial

cdef Word _SCANNED, _WINDOW_BITS, _PADDING
cdef bint _IN_WORDS
cdef double _MONOMIAL_COST, _DENSE_COST, _FRESH

cdef Word _key(Word m, Word low) noexcept

@cython.final
cdef class Numerator:
    cdef readonly MonomialTable table
    cdef readonly Py_ssize_t size
    cdef Py_ssize_t _room
    cdef Block entries
    cdef HashIndex _index
    cdef Word _inside[6]

    cpdef Word monomial(self, Py_ssize_t i) noexcept
    cdef Word shift(self, Py_ssize_t i) noexcept
    cdef bint is_dense(self, Py_ssize_t i) noexcept
    cdef DensePolynomial coefficient(self, Py_ssize_t i)
    cdef int append_word(self, Word m, Word shift, Word word) except -1
    cdef int append_dense(self, Word m, Word shift, DensePolynomial c) except -1
    cdef int append_as(self, Word m, Word shift, Numerator source, Py_ssize_t i) except -1
    cdef int append(self, Numerator source, Py_ssize_t i, Word k, Word z, Word by) except -1
    cdef int add(self, Numerator source, Py_ssize_t i, Word k, Word z, Word by, Word weight) except -1
    cpdef int add_long(self, Numerator source, Py_ssize_t i, Word k, Word z, Word by, weight) except -1
    cpdef int add_all(self, Numerator source, Word by, Word weight) except -1
    @cython.locals(m=Word)
    cdef Py_ssize_t moved(self, Py_ssize_t i, Word k, Word z, Word by) except -1
    @cython.locals(shift=Word)
    cdef Word moved_shift(self, Py_ssize_t i, Word k, Word z, Word by) except *
    @cython.locals(place=Py_ssize_t)
    cdef add_as(self, Word m, Word shift, Numerator source, Py_ssize_t i, Word weight)
    @cython.locals(place=Py_ssize_t)
    cdef _add_dense(self, Word m, Word shift, DensePolynomial c, Word weight)
    cdef int _add_at(self, Py_ssize_t place, Word shift, DensePolynomial c, Word weight) except -1
    cdef int _make_dense(self, Py_ssize_t i, DensePolynomial c) except -1
    cdef bint has_neighbour(self, Py_ssize_t i, Word by) except -1
    cdef Word _low(self, Py_ssize_t i) except *
    @cython.locals(i=Py_ssize_t, index=HashIndex)
    cdef Py_ssize_t _place(self, Word m, Word low, Word length) except -2
    @cython.locals(own_low=Word, own_length=Word)
    cdef bint _is_near(self, Py_ssize_t i, Word low, Word length) except -1
    @cython.locals(size=Py_ssize_t, k=Py_ssize_t)
    cpdef bint tidy(self) except -1
