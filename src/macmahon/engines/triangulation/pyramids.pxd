cimport cython
from macmahon.loops cimport words
from macmahon.loops.words cimport Checked, Integers, Versions
from macmahon.polyhedra cimport hull_steps
from macmahon.polyhedra.face_paths cimport FacePath

cdef Versions _MEASURE
cdef Checked _SOLVE

@cython.final
cdef class Pyramids:
    cdef readonly dict known
    cdef readonly long long nanoseconds
    cdef readonly list milestones
    cdef long long end, per_face, per_entry, per_ray
    cdef Py_ssize_t count, size
    cdef object forms, rays, _tables
    cdef list weights, slacks
    cdef FacePath path

@cython.locals(total=object, slacks=list, facets=Py_ssize_t)
cpdef _measure(Integers tables, Pyramids cone, Py_ssize_t rank)
cdef Py_ssize_t _place(Py_ssize_t count, Py_ssize_t rank) noexcept
cpdef Py_ssize_t _solve(Integers table, Py_ssize_t count, Py_ssize_t first) except -1
@cython.locals(pivot=Py_ssize_t, column=Py_ssize_t, offset=Py_ssize_t, i=Py_ssize_t, is_alone=bint)
cdef _restrict(Integers tables, Py_ssize_t own, Py_ssize_t count, Py_ssize_t rank, Py_ssize_t row)
