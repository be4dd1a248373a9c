cimport cython
from . cimport memory
from .cells cimport HashIndex
from .memory cimport Block, Word
from .monomials cimport MonomialTable
from .polynomials cimport DensePolynomial

cdef Word _SCANNED, _WINDOW_BITS, _PADDING
cdef double _MONOMIAL_COST

cdef Word _key(Word m, Word low) noexcept

@cython.final
cdef class Numerator:
    cdef readonly MonomialTable table
    cdef readonly Py_ssize_t size
    cdef Block monomials
    cdef list coefficients
    cdef HashIndex _index

    cpdef list items(self)
    cpdef int append(self, Word m, DensePolynomial c) except -1
    @cython.locals(shift=Word, known=DensePolynomial, i=Py_ssize_t)
    cpdef add(self, Word m, DensePolynomial c, Word weight)
    cpdef int add_long(self, Word m, DensePolynomial c, weight) except -1
    cpdef int add_shifted(self, Numerator other, Word shift, Word weight) except -1
    cdef bint holds(self, Word m, Word low) except -1
    @cython.locals(known=DensePolynomial, i=Py_ssize_t, index=HashIndex)
    cdef Py_ssize_t _place(self, Word m, Word low, Word length) except -2
    @cython.locals(known=DensePolynomial)
    cdef bint _is_near(self, Py_ssize_t i, Word low, Word length) except -1
    @cython.locals(size=Py_ssize_t, c=DensePolynomial)
    cpdef bint tidy(self) except -1
