cimport cython
from . cimport poles
from .memory cimport Word
from .numerators cimport Numerator
from .poles cimport Contributions, LiveFactor, Pole

cdef double _LEVEL_COST

@cython.locals(own=LiveFactor, factor=LiveFactor, sign=Word, shift=Word, numerator=Numerator, reduced=list, rest=list)
cdef euclid(Contributions step, Pole pole)
@cython.locals(own=LiveFactor, leaf=Pole, leaves=list, top=list, sign=Word)
cdef multiplier(Contributions step, Pole pole)
@cython.locals(factor=LiveFactor, unit=Word, shift=Word, lift=Word, b=Word, d=Word, numerator=Numerator, reduced=list, moved=list)
cdef bint _descend(Contributions step, Pole pole, list top, LiveFactor root, list factors, list rest, Word sign, Word scale, list leaves) except -1
