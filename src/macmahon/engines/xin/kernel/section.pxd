cimport cython
from . cimport poles
from .memory cimport Word
from .numerators cimport Numerator
from .poles cimport Contributions, LiveFactor, Pole

cdef str _TOO_LONG
cdef Py_ssize_t _UNCHECKED, _PROBES

@cython.locals(own=LiveFactor, factor=LiveFactor)
cdef int section(Contributions step, Pole pole) except -1
cdef long long value_at_pole(Contributions step, Pole pole, LiveFactor factor) except -1
@cython.locals(lifts=list, factor=LiveFactor, k=Word)
cdef Numerator raised_numerator(Contributions step, Pole pole)
@cython.locals(leaving=double)
cdef double _share_that_spreads(Contributions step, Numerator numerator, LiveFactor factor) except -1
@cython.locals(product=Numerator, i=Word, length=Word, bit=Word)
cpdef Numerator multiplied(Contributions step, Numerator numerator, LiveFactor factor, Word k, Word z)
cdef int _add_shifted(Contributions step, Numerator product, Numerator numerator, Word shift, Word z) except -1
cdef long long _reduction(Contributions step, Numerator numerator, Py_ssize_t i, Word shift, Word z) except? -1
@cython.locals(found=Numerator, i=Word, d=Word, k=Word)
cdef Numerator _multiples_in_product(Contributions step, Numerator numerator, LiveFactor factor, Word a)
