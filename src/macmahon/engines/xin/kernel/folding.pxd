cimport cython
from .cells cimport Cells
from .memory cimport Word
from .monomials cimport MonomialTable
from .numerators cimport Numerator
from .polynomials cimport DensePolynomial
from .terms cimport FactorStack, TermTable

cdef double _FRACTION_COST, _PASS_COST, _LONG
cdef dict _DIVISORS

@cython.locals(known=Cells)
cdef Cells _divisors(Py_ssize_t n)
@cython.locals(n=Py_ssize_t, e=Word)
cdef Cells _as_binomials(Cells powers)
@cython.locals(c=DensePolynomial, i=Py_ssize_t)
cdef Numerator _times(Numerator numerator, Cells pairs)

@cython.final
cdef class FoldedFraction:
    cdef Numerator numerator
    cdef Cells poles

    @cython.locals(n=Py_ssize_t)
    cdef Word compared(self, FoldedFraction other) noexcept
    cpdef int divide(self, Word degree, Word e) except -1
    cpdef FoldedFraction multiple(self, Word weight)
    @cython.locals(n=Py_ssize_t, difference=Word)
    cpdef int add(self, FoldedFraction other) except -1
    @cython.locals(n=Py_ssize_t, quotient=Numerator)
    cdef int cancel(self) except -1
    @cython.locals(c=DensePolynomial)
    cdef bint _may_vanish_at(self, Py_ssize_t order) except -1
    cdef list over_binomials(self)
    cdef int push_poles(self, FactorStack stack) except -1

@cython.locals(count=Py_ssize_t, gap=Py_ssize_t, i=Py_ssize_t, first=FoldedFraction)
cpdef FoldedFraction added_up(list fractions)
@cython.locals(degree=Word, fraction=FoldedFraction)
cpdef FoldedFraction folded_part(TermTable source, Py_ssize_t term)
cdef FoldedFraction class_sum(TermTable source, list members)
@cython.locals(total=FoldedFraction, target=TermTable, stack=FactorStack)
cpdef TermTable settled(TermTable source)
