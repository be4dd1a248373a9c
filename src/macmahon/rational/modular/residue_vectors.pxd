cimport cython
from libc.math cimport fma
from macmahon.loops.words cimport vectorised

cdef inline double _quotient(double x, double reciprocal) noexcept
cdef inline double _times_plus(double a, double b, double c, double prime, double reciprocal) noexcept
cdef inline double _times(double a, double b, double prime, double reciprocal) noexcept
cdef inline double _reduced(double a, double prime, double reciprocal) noexcept
@cython.locals(quotient=cython.longlong)
cdef inline double _residue(long long word, long long prime, double reciprocal) noexcept
@cython.locals(factor=cython.longlong, earlier=cython.longlong)
cdef long long _inverse(long long value, long long prime) except? 0

@cython.final
cdef class ResidueVectors:
    cdef public Py_ssize_t length
    cdef readonly long long prime
    cdef Py_ssize_t _stride, _spare
    cdef double _modulus, _reciprocal
    cdef double[::1] _cells

    cpdef void reshape(self, Py_ssize_t length) noexcept
    cpdef void set_prime(self, long long prime) noexcept
    cpdef vectorised fill(self, Py_ssize_t target, double value) noexcept
    cpdef void load(self, Py_ssize_t target, long long[::1] source, Py_ssize_t start, Py_ssize_t step) noexcept
    cpdef void gather(self, Py_ssize_t target, ResidueVectors source, Py_ssize_t vector, long long[::1] places, Py_ssize_t start) noexcept
    cpdef void add_at_multiples(self, Py_ssize_t target, Py_ssize_t step, double value) noexcept
    @cython.locals(cycles=Py_ssize_t, rest=Py_ssize_t, i=Py_ssize_t, running=cython.longlong, total=cython.longlong, entry=cython.longlong)
    cpdef vectorised sum_along_cycles(self, Py_ssize_t target, Py_ssize_t step) noexcept
    cpdef long long entry(self, Py_ssize_t vector, Py_ssize_t i) noexcept
    @cython.locals(total=cython.longlong, part=cython.longlong)
    cpdef long long total(self, Py_ssize_t vector) noexcept
    cdef vectorised _fold(self, Py_ssize_t vector) noexcept
    cpdef vectorised combine(self, Py_ssize_t target, Py_ssize_t a, double factor, Py_ssize_t b) noexcept
    cpdef vectorised scale(self, Py_ssize_t target, Py_ssize_t a, double factor) noexcept
    cpdef vectorised multiply(self, Py_ssize_t target, Py_ssize_t a, Py_ssize_t b) noexcept
    cpdef vectorised multiply_into(self, Py_ssize_t target, Py_ssize_t a, Py_ssize_t b, Py_ssize_t total) noexcept
    cpdef vectorised multiply_add(self, Py_ssize_t target, Py_ssize_t a, Py_ssize_t b, Py_ssize_t c) noexcept
    cpdef invert(self, Py_ssize_t target, Py_ssize_t a)
    cdef vectorised _running_products(self, Py_ssize_t t, Py_ssize_t x) noexcept
    cdef vectorised _unwind_products(self, Py_ssize_t t, Py_ssize_t x) noexcept
    cpdef vectorised dilate(self, Py_ssize_t target, Py_ssize_t a, long long rate) noexcept
    cpdef vectorised convolve(self, Py_ssize_t target, Py_ssize_t a, Py_ssize_t b) noexcept
