cimport cython
from .cells cimport Cells
from .memory cimport Word
from .rows cimport ExponentRows

cdef Word _FOLDED_DEGREES
cdef double _LOOK_EVERY, _ROW_WORD_COST

@cython.final
cdef class MonomialTable(ExponentRows):
    cdef readonly Py_ssize_t folded
    cdef readonly double work
    cdef double _next_look, _allowance
    cdef Py_ssize_t _paid
    cdef object _look
    cdef Cells _positives, _rays, _bare, _powers_of_q

    cpdef allow(self, double allowance, look)
    cpdef int spend(self, double nanoseconds) except -1
    @cython.locals(known=Word)
    cdef Py_ssize_t positive(self, Word m) except -1
    @cython.locals(known=Word)
    cdef Py_ssize_t ray(self, Word m) except -1
    @cython.locals(known=Word)
    cdef Py_ssize_t bare(self, Word m) except -1
    cdef Py_ssize_t folded_degree(self, Word m) except? -1
    @cython.locals(known=Word, place=Py_ssize_t)
    cpdef Py_ssize_t power_of_q(self, Word degree) except -1
