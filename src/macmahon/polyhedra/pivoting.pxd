cimport cython
from macmahon.loops.words cimport Checked, Integers

cdef Checked _PIVOT, _REVERSE_PIVOTS

@cython.final
cdef class Shape:
    cdef readonly Py_ssize_t dimension, loose, height, width, table

cpdef pivot(Integers basis, Shape shape, Py_ssize_t row, Py_ssize_t column)

@cython.locals(row=Py_ssize_t, other=Py_ssize_t, start=Py_ssize_t)
cpdef enter(Integers basis, Shape shape)

cdef _eliminate(Integers basis, Shape shape, Py_ssize_t height, Py_ssize_t row, Py_ssize_t column)

@cython.locals(best=Py_ssize_t)
cpdef Py_ssize_t ratio_test(Integers basis, Shape shape, Py_ssize_t column) except -2

@cython.locals(first=Py_ssize_t, label=Py_ssize_t)
cdef bint _blocks_sooner(Integers basis, Shape shape, Py_ssize_t column, Py_ssize_t row, Py_ssize_t rival) except -1

cpdef list reverse_pivots(Integers basis, Shape shape)

cpdef list children(basis, Shape shape)
