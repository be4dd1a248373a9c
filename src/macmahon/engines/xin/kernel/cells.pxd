cimport cython
from . cimport memory
from .memory cimport Block, Word

cdef Word _GOLDEN

@cython.final
cdef class Cells:
    cdef Block at
    cdef Py_ssize_t size, _room

    cdef int reserve(self, Py_ssize_t room) except -1
    cdef int append(self, Word word) except -1
    cdef int pad(self, Py_ssize_t size) except -1
    cdef Word get(self, Py_ssize_t i) noexcept
    cdef int put(self, Py_ssize_t i, Word word) except -1

@cython.final
cdef class HashIndex:
    cdef Py_ssize_t count, _mask
    cdef Block _heads, _links

    @cython.locals(item=Py_ssize_t)
    cdef Py_ssize_t first(self, Word key) noexcept
    cdef Py_ssize_t next(self, Py_ssize_t item) noexcept
    cdef Py_ssize_t add(self, Word key) except -1
    cdef void _link(self, Py_ssize_t item) noexcept
    cdef int _double(self) except -1
