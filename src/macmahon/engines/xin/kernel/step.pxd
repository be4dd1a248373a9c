cimport cython
from . cimport euclid, folding, poles, repeated, section, selection
from .cells cimport Cells
from .memory cimport Word
from .numerators cimport Numerator
from .poles cimport Contributions, FactorGroup, LiveFactor, Pole
from .terms cimport FactorStack, TermTable

cdef double _POLE_COST, _FACTOR_COST
cdef Py_ssize_t _UNCHECKED

@cython.final
cdef class Side:
    cdef list groups
    cdef Numerator numerator
    cdef Word sign, degree
    cdef double cost

cdef class EliminationStep(Contributions):
    cdef readonly set used
    cdef str _forced
    cdef object _symbols, _is_small
    cdef Cells _ranking, _directions, _places
    cdef Side _small, _large
    cdef Py_ssize_t _before

    @cython.locals(members=list, term=Py_ssize_t, fraction=folding.FoldedFraction)
    cpdef Py_ssize_t apply_to(self, TermTable source, list classes, double enough) except -1
    @cython.locals(b=Word)
    cdef list _factors(self, TermTable source, Py_ssize_t term, FactorStack stack)
    cdef _split(self, list factors, Numerator numerator)
    @cython.locals(group=FactorGroup, factor=LiveFactor, side=Side, first=Word, last=Word, cut=Word, is_forced=bint, needs_small=bint, needs_large=bint, prefer_small=bint)
    cdef int _share(self, Numerator numerator, list groups) except -1
    @cython.locals(numerator=Numerator, value=Numerator, factor=LiveFactor, shift=Word, sign=Word)
    cdef _contribute_side(self, Side side, list groups)
    cdef bint _has_limit(self, Numerator numerator, Word degree) except -1
    cpdef int contribute(self, Pole pole) except -1
    cpdef int contribute_all(self, Numerator numerator, list factors, list others, list rest, Word sign) except -1
    @cython.locals(direction=Word, entry=Word, i=Py_ssize_t)
    cpdef bint is_small(self, Word m) except -1
    @cython.locals(factor=LiveFactor, found=list, parallel=list, place=Word)
    cdef list _parallel_groups(self, list factors)
    @cython.locals(first=FactorGroup, second=FactorGroup, factor=LiveFactor)
    cdef Numerator _make_coprime(self, Numerator numerator, list groups)
    @cython.locals(first=FactorGroup, second=FactorGroup)
    cdef tuple _sharing_a_root(self, list groups)
    cdef bint _has_twin(self, Pole pole) except -1
    cdef long long _direction(self, Word m) except -1
    @cython.locals(total=double, factors=list)
    cpdef double estimate(self, TermTable sample) except -1
    @cython.locals(side=Side)
    cpdef tuple sides(self, TermTable source, Py_ssize_t term)

@cython.locals(group=FactorGroup, factors=list)
cdef list _factors_beside(list groups, FactorGroup left_out)
