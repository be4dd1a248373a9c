cimport cython
from . cimport poles, section
from .cells cimport Cells
from .memory cimport Block, Word
from .numerators cimport Numerator
from .poles cimport Contributions, LiveFactor, Pole

ctypedef fused Numbers:
    Block
    list

cdef double _WEIGHT_COST, _LONG_WEIGHTS, _PASSES_PER_RESULT
cdef str _TOO_LONG

@cython.final
cdef class _Expansion:
    cdef Contributions step
    cdef Word order
    cdef Py_ssize_t values, weights, visited, done
    cdef list factors, series, by_power
    cdef Cells firsts
    cdef Numerator numerator
    cdef bint is_long, is_adding

    cdef int begin(self, Contributions step, Word order) except -1
    @cython.locals(factor=LiveFactor, value=Word)
    cdef double take_up(self, list factors) except -1
    cdef double reach(self) except -1
    @cython.locals(part=Numerator, row=list, j=Py_ssize_t)
    cdef gather_by_power(self, double longest)

@cython.locals(factor=LiveFactor, sign=Word, lift=Word, b=Word, d=Word, positive=Word, walk=_Expansion, record=Cells, series=Py_ssize_t, long_record=list, factors=list)
cdef int repeated(Contributions step, Pole pole) except -1
@cython.locals(factor=LiveFactor, folding=list, others=list, parts=list, cells=list, part=Numerator, total=Numerator, before=Numerator, series=Py_ssize_t, i=Py_ssize_t, j=Py_ssize_t, k=Py_ssize_t, r=Py_ssize_t)
cdef double _fold_values(_Expansion walk, double count) except -1
@cython.locals(factor=LiveFactor, row=list, start=Py_ssize_t, length=Py_ssize_t, j=Py_ssize_t)
cdef Py_ssize_t _prepare(Numbers cells, _Expansion walk, Word sign) except -1
@cython.locals(factor=LiveFactor, left=Py_ssize_t, value=Py_ssize_t, r=Py_ssize_t)
cdef int _visit(Numbers cells, _Expansion walk, Py_ssize_t first, Py_ssize_t used, Py_ssize_t series, Py_ssize_t last) except -1
@cython.locals(cost=double, source=Py_ssize_t, spare=Py_ssize_t, left=Py_ssize_t, place=Py_ssize_t, i=Py_ssize_t, j=Py_ssize_t, r=Py_ssize_t)
cdef int _expand(Numbers cells, _Expansion walk, Py_ssize_t value, Py_ssize_t used, Py_ssize_t series, Py_ssize_t last) except -1
@cython.locals(factor=LiveFactor, b=Word, top=Word, reach=Py_ssize_t, power=Py_ssize_t, i=Py_ssize_t, j=Py_ssize_t)
cdef int _next_power(Numbers cells, _Expansion walk, Py_ssize_t place, Word r, Py_ssize_t low, Py_ssize_t source, Py_ssize_t target) except -1
@cython.locals(target=Numerator, part=Numerator, row=list, weight=Py_ssize_t, i=Py_ssize_t, j=Py_ssize_t)
cdef int _add_result(Numbers cells, _Expansion walk, Py_ssize_t used, Py_ssize_t series) except -1
cdef Numerator _add(Numbers cells, Py_ssize_t weight, _Expansion walk, Numerator target, Numerator part, Py_ssize_t i)
