cimport cython
from macmahon.rational.modular.residue_vectors cimport ResidueVectors

cdef Py_ssize_t _EDGE, _PRODUCT, _CENTRE, _SQUARE, _POWER, _POINT, _STEP, _VALUE, _SERIES

@cython.final
cdef class ToddSums:
    cdef Py_ssize_t _dimension, _half, _samples, _derivative
    cdef ResidueVectors _vectors
    cdef tuple _primes
    cdef list _constants

    @cython.locals(first=Py_ssize_t)
    cpdef add(self, long long[::1] sums, long long[::1] records, Py_ssize_t size, Py_ssize_t start, Py_ssize_t width, Py_ssize_t period)
    cdef _series(self, list constants, long long[::1] records, Py_ssize_t sign, Py_ssize_t edges, Py_ssize_t size)
    cdef long long _value(self) noexcept
