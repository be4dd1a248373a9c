cimport cython
from . cimport poles
from .cells cimport Cells
from .memory cimport Word
from .numerators cimport Numerator
from .poles cimport Contributions, LiveFactor, Pole

cdef str _TOO_LONG
cdef Py_ssize_t _UNCHECKED, _PROBES, _RUNNING_FROM

@cython.locals(own=LiveFactor, factor=LiveFactor)
cdef int section(Contributions step, Pole pole) except -1
cdef long long value_at_pole(Contributions step, Pole pole, LiveFactor factor) except -1
@cython.locals(lifts=list, factor=LiveFactor, k=Word, may_reduce=bint, remainder=Numerator)
cdef Numerator raised_numerator(Contributions step, Pole pole)
@cython.locals(low=Word, high=Word, degree=Word)
cdef bint _is_wide(Contributions step, Numerator numerator, double width) except -1
@cython.locals(remainder=Numerator, weights=list, power=Word, j=Word)
cdef Numerator _remainder(Contributions step, Numerator numerator, Word z, Word order)
@cython.locals(leaving=double)
cdef double _share_that_spreads(Contributions step, Numerator numerator, LiveFactor factor) except -1
@cython.locals(product=Numerator, summed=Numerator, i=Word, length=Word, bit=Word)
cpdef Numerator multiplied(Contributions step, Numerator numerator, LiveFactor factor, Word k, Word z)
@cython.locals(source=Numerator, product=Numerator, window=Numerator, following=Numerator, places=Cells, reached=Cells, n=Word, before=Word, idle=Word, j=Word)
cdef Numerator _by_running_sums(Contributions step, Numerator numerator, Word m, Word k, Word z)
cdef Py_ssize_t _moved(Contributions step, Word n, Word k, Word m, Word z) except -1
cdef int _add_entry(Contributions step, Numerator target, Numerator source, Py_ssize_t i, Word shift, Word z, Word sign) except -1
cdef int _add_shifted(Contributions step, Numerator product, Numerator numerator, Word shift, Word z) except -1
cdef long long _reduction(Contributions step, Numerator numerator, Py_ssize_t i, Word shift, Word z) except? -1
@cython.locals(found=Numerator, i=Word, d=Word, k=Word)
cdef Numerator _multiples_in_product(Contributions step, Numerator numerator, LiveFactor factor, Word a)
