cimport cython
from macmahon.polyhedra cimport adjacency

@cython.locals(best=Py_ssize_t, least=Py_ssize_t, size=Py_ssize_t, taken=cython.ulonglong, i=Py_ssize_t)
cdef list _greedy_order(unsigned long long[::1] left, Py_ssize_t width)
@cython.locals(number=object, word=cython.ulonglong)
cdef list _permuted(unsigned long long[::1] supports, Py_ssize_t width, long long[::1] order)

@cython.final
cdef class FacePath:
    cdef Py_ssize_t _count, _width, _room
    cdef unsigned long long[::1] _rays, _faces, _facets
    cdef long long[::1] _walls, _places, sizes

    cdef Py_ssize_t apex(self, Py_ssize_t rank) noexcept
    cdef Py_ssize_t _list(self, Py_ssize_t rank, Py_ssize_t word) noexcept
    @cython.locals(found=Py_ssize_t, kept=Py_ssize_t, missing=cython.ulonglong)
    cdef Py_ssize_t find_facets(self, Py_ssize_t rank) noexcept
    @cython.locals(support=cython.ulonglong)
    cdef unsigned long long _on_wall(self, Py_ssize_t rank, Py_ssize_t wall, Py_ssize_t word) noexcept
    @cython.locals(beyond=cython.ulonglong, lacking=cython.ulonglong)
    cdef bint _is_largest(self, Py_ssize_t place, Py_ssize_t start, Py_ssize_t stop) noexcept
    cdef Py_ssize_t choose(self, Py_ssize_t rank, Py_ssize_t facet) noexcept
    @cython.locals(bits=object)
    cdef key(self, Py_ssize_t rank)
    @cython.locals(kept=Py_ssize_t)
    cdef void enter(self, Py_ssize_t rank, Py_ssize_t wall) noexcept
