cimport cython

@cython.locals(level=cython.longlong)
cdef inline long long _level(long long entry) noexcept

@cython.final
cdef class Reducers:
    cdef Py_ssize_t _size, _count, _compared
    cdef long long[::1] _entries, _vector, _places
    cdef unsigned long long[::1] _at_most

    @cython.locals(bit=cython.ulonglong, j=Py_ssize_t, level=Py_ssize_t)
    cpdef add(self, vector)
    @cython.locals(j=Py_ssize_t)
    cpdef bint reduce(self, vector, Py_ssize_t count) except -1
    @cython.locals(j=Py_ssize_t, down=Py_ssize_t, height=cython.longlong, depth=cython.longlong)
    cpdef list sums(
        self, Py_ssize_t up, long long bound, Py_ssize_t start, Py_ssize_t stop, long long[::1] bounds, Py_ssize_t count
    )
    @cython.locals(j=Py_ssize_t, block=Py_ssize_t, start=Py_ssize_t, bits=cython.ulonglong)
    cdef bint _is_reduced(self, Py_ssize_t count) noexcept
