cimport cython
from macmahon.rational.modular.residue_vectors cimport ResidueVectors

cdef Py_ssize_t _EXP, _TODD, _POLES, _FACTOR, _EDGES, _POINT, _VALUE, _COEFFICIENT

cpdef Py_ssize_t support(congruences, Py_ssize_t dimension, Py_ssize_t width) except -1

@cython.locals(order=cython.longlong, poles=Py_ssize_t)
cpdef list waves(long long[::1] congruence, Py_ssize_t dimension, index)

@cython.final
cdef class CycleSums:
    cdef long long[::1] _cone, _congruence
    cdef Py_ssize_t _dimension, _samples, _period, _totals
    cdef long long _scale
    cdef list _waves
    cdef ResidueVectors _series, _group, _values

    @cython.locals(form=Py_ssize_t, poles=Py_ssize_t, vectors=ResidueVectors, constants='long long[::1]')
    cpdef add_to(self, long long[::1] sums, tuple primes)
    @cython.locals(m=cython.longlong)
    cdef _start(self, Py_ssize_t form, list terms)
    @cython.locals(centre=cython.longlong)
    cdef long long _divide(self, Py_ssize_t form) except *
    @cython.locals(poles=Py_ssize_t, value=Py_ssize_t)
    cdef _evaluate(self, Py_ssize_t form, long long centre)
