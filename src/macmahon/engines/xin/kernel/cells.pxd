cimport cython
from . cimport memory
from .memory cimport Block, Word

cdef Word _GOLDEN, _HASH

@cython.final
cdef class Cells:
    cdef Block at
    cdef Py_ssize_t size, _room
    cdef Word _inside[8]

    cdef int reserve(self, Py_ssize_t room) except -1
    cdef int append(self, Word word) except -1
    cdef int pad(self, Py_ssize_t size) except -1
    cdef Word get(self, Py_ssize_t i) noexcept
    cdef int put(self, Py_ssize_t i, Word word) except -1

@cython.final
cdef class HashIndex:
    cdef Word count, _mask, _slot, _hash
    cdef Block _slots

    cdef Py_ssize_t first(self, Word key) noexcept
    @cython.locals(word=Word)
    cdef Py_ssize_t next(self) noexcept
    cdef Py_ssize_t add(self, Word key) except -1
    cdef void _enter(self, Word word) noexcept
