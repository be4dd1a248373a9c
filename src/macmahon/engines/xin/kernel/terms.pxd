cimport cython
from . cimport memory
from .cells cimport Cells, HashIndex
from .memory cimport Word
from .monomials cimport MonomialTable
from .numerators cimport Numerator

cdef Word _MONOMIAL, _SORTED_FROM
cdef double _TERM_COST, _NEW_TERM_COST, _FACTOR_COST

@cython.final
cdef class FactorStack:
    cdef MonomialTable _table
    cdef Cells _pushed, monomials, powers
    cdef Word key, shift, sign

    cdef int push(self, Word m, Word e) except -1
    cdef int change(self, Word m, Word e) except -1
    cdef Py_ssize_t height(self) noexcept
    cdef void unwind(self, Py_ssize_t height) noexcept
    cdef Py_ssize_t divide(self, Word m, Word e) except -1

@cython.final
cdef class TermTable:
    cdef readonly MonomialTable table
    cdef readonly Py_ssize_t count, results
    cdef Cells factors, starts
    cdef HashIndex _index
    cdef list numerators

    @cython.locals(term=Py_ssize_t, i=Py_ssize_t, start=Py_ssize_t, stop=Py_ssize_t)
    cdef Py_ssize_t number(self, FactorStack denominator) except -1
    cdef Numerator numerator(self, FactorStack denominator)
    cdef Numerator taken(self, Py_ssize_t term)
    cdef Word monomial(self, Py_ssize_t i) noexcept
    cdef Word power(self, Py_ssize_t i) noexcept
    @cython.locals(key=Word)
    cdef Word neighbourhood(self, Py_ssize_t term, int coarseness) except *
    @cython.locals(numerator=Numerator, alike=TermTable, stack=FactorStack, known=Py_ssize_t, term=Py_ssize_t)
    cpdef list like_terms(self)
    cdef int push_unfolded(self, Py_ssize_t term, FactorStack stack) except -1
