cimport cython
from . cimport poles
from .memory cimport Word
from .poles cimport Contributions, FactorGroup, LiveFactor, Pole

cdef double _MOST_GROWTH, _MONOMIALS_PER_TERM, _FOLDED_PER_TERM, _LENGTH_PER_MONOMIAL
cdef Word _MULTIPLIER_DEGREE

@cython.locals(factor=LiveFactor, product=double)
cdef double growth(Word degree, list factors) except -1
@cython.locals(factor=LiveFactor, size=double, side=double)
cdef double dense_size(Contributions step, Pole pole) except -1
@cython.locals(factor=LiveFactor, count=double, order=double, depth=double)
cdef double recursion_size(Word degree, list factors) except -1
@cython.locals(others=Py_ssize_t)
cdef double cost(FactorGroup group, list factors) except -1
@cython.locals(factor=LiveFactor, highest=Word)
cdef long long _highest_degree(FactorGroup group) except -1
@cython.locals(factor=LiveFactor)
cdef str method_for(Contributions step, Pole pole, str forced, bint has_symbols)
