cimport cython
from macmahon.loops.words cimport Checked, Integers
from macmahon.polyhedra.adjacency cimport Adjacency

cdef Checked _PRODUCTS, _CHEAPEST, _TILT, _SPAN

@cython.locals(bit=object, heights=list, base=Py_ssize_t, i=Py_ssize_t, adjacency=Adjacency)
cpdef tuple extended(table, list supports, generator, Py_ssize_t position)
cpdef list products(table, vector)
cpdef joined(table, more)
cpdef list _products(Integers work, Py_ssize_t size, long long[::1] used)
@cython.locals(used='long long[::1]', best=Py_ssize_t, count=Py_ssize_t, above=Py_ssize_t, below=Py_ssize_t)
cpdef Py_ssize_t _cheapest(Integers work, Py_ssize_t size, Py_ssize_t rows, Py_ssize_t facets) except -1
cdef _combined(table, Py_ssize_t size, pairs, list heights)
cpdef _tilt(Integers work, Py_ssize_t size, Py_ssize_t rows, long long[::1] pairs)
cdef _tilt_row(
    Integers work, Py_ssize_t size, Py_ssize_t heights, Py_ssize_t spare, Py_ssize_t first, Py_ssize_t second, Py_ssize_t out
)
@cython.locals(facets=Py_ssize_t, base=Py_ssize_t, row=Py_ssize_t, places=list)
cpdef list _span(Integers work, Py_ssize_t size)
cdef content(Integers work, Py_ssize_t start, Py_ssize_t count, Py_ssize_t step)
