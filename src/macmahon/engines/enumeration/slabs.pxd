cimport cython
from macmahon.loops.words cimport vectorised

@cython.final
cdef class ResidueCells:
    cdef readonly Py_ssize_t size
    cdef readonly list exact
    cdef readonly double[::1] residues
    cdef Py_ssize_t _lanes
    cdef double[::1] _primes, _reciprocals

    cdef clear(self, Py_ssize_t start, Py_ssize_t length)
    cdef vectorised add(self, Py_ssize_t start, ResidueCells source, Py_ssize_t origin, Py_ssize_t length, double factor) noexcept
    cdef add_exactly(self, Py_ssize_t start, ResidueCells source, Py_ssize_t origin, Py_ssize_t length, factor)
    cdef vectorised reduce(self, Py_ssize_t start, Py_ssize_t length) noexcept

@cython.final
cdef class Slab:
    cdef readonly Py_ssize_t size
    cdef readonly ResidueCells cells
    cdef Py_ssize_t _outer, _rows
    cdef long long _first, _last
    cdef long long[::1] _low, _high, _point, _table

    cdef void _next_row(self) noexcept
    @cython.locals(value=cython.longlong)
    cdef long long _value(self, long long[::1] forms, Py_ssize_t start) noexcept
    @cython.locals(start=Py_ssize_t, value=cython.longlong, rate=cython.longlong)
    cdef _clip(self, long long[::1] conditions, long long first, long long last)
    @cython.locals(row=Py_ssize_t, x=cython.longlong)
    cdef Py_ssize_t _row_behind(self, Slab other, long long[::1] shifts, Py_ssize_t start) noexcept
    @cython.locals(source=Slab, weights=cython.double[::1], start=Py_ssize_t, begin=cython.longlong, length=cython.longlong, origin=cython.longlong)
    cpdef fill(self, list sources, long long[::1] shifts, list factors, ResidueCells cells)
    @cython.locals(place=cython.longlong, target=Py_ssize_t)
    cpdef collect(self, long long[::1] conditions, long long[::1] form, long long divisor, ResidueCells totals)
