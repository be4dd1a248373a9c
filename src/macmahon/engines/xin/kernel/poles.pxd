cimport cython
from .memory cimport Word
from .monomials cimport MonomialTable
from .numerators cimport Numerator
from .terms cimport FactorStack, TermTable

cdef Word _LARGE, _HALF_WORD

cdef long long gcd(Word a, Word b) except -1
@cython.locals(a=Word, b=Word, x=Word, y=Word)
cdef long long inverse(Word unit, Word modulus) except -1
cdef long long residue_of_product(Word x, Word y, Word modulus) except -1
cdef double real(Word number) noexcept
cdef double choose(double n, double k) except -1

@cython.final
cdef class LiveFactor:
    cdef readonly Word monomial, degree, power
    cdef double rank

@cython.locals(new=LiveFactor)
cpdef LiveFactor live_factor(Word monomial, Word degree, Word power)
@cython.locals(before=LiveFactor, place=Py_ssize_t)
cdef int insert_by_rank(list factors, LiveFactor factor, double rank) except -1

@cython.final
cdef class FactorGroup:
    cdef readonly Word monomial, degree, order
    cdef readonly list factors

@cython.locals(new=FactorGroup, first=LiveFactor, factor=LiveFactor, power=Word)
cpdef FactorGroup group_of(MonomialTable table, list factors)

@cython.final
cdef class Pole:
    cdef readonly Numerator numerator
    cdef readonly FactorGroup group
    cdef readonly list others, rest
    cdef readonly Word sign

@cython.locals(new=Pole)
cpdef Pole pole_of(Numerator numerator, FactorGroup group, list others, list rest, Word sign)

cdef class Contributions:
    cdef readonly TermTable out
    cdef readonly MonomialTable table
    cdef dict counts
    cdef readonly set wanted
    cdef FactorStack stack
    cdef Py_ssize_t position, untouched
    cdef double capacity

    cpdef Word degree(self, Word m) noexcept
    cdef int require(self, double size, str what) except -1
    @cython.locals(factor=LiveFactor)
    cpdef int divide_by(self, list factors) except -1
    @cython.locals(target=Numerator, d=Word)
    cpdef int emit(self, Numerator numerator, Word z, Word sign) except -1
    cpdef int contribute(self, Pole pole) except -1
    cpdef int contribute_all(self, Numerator numerator, list factors, list others, list rest, Word sign) except -1
