from cpython.mem cimport PyMem_Free, PyMem_Malloc, PyMem_Realloc
from cpython.object cimport Py_TYPE, PyObject
from cpython.ref cimport Py_INCREF, Py_XDECREF
from libc.math cimport fabs
from libc.string cimport memcpy, memset

ctypedef long long Word
ctypedef Word* Block

cdef inline Block zeros(Py_ssize_t count) except NULL:
    cdef Block block = <Block> PyMem_Malloc(<size_t> count * sizeof(Word))
    if block == NULL:
        raise MemoryError()
    return <Block> memset(block, 0, <size_t> count * sizeof(Word))

cdef inline Block resized(Block block, Py_ssize_t count) except NULL:
    block = <Block> PyMem_Realloc(block, <size_t> count * sizeof(Word))
    if block == NULL:
        raise MemoryError()
    return block

cdef inline Block inside(object owner, Py_ssize_t count) noexcept:
    return <Block> (<char*> <PyObject*> owner + Py_TYPE(owner).tp_basicsize) - count

cdef inline Block moved(Block block, Py_ssize_t used, Py_ssize_t count) except NULL:
    return <Block> memcpy(resized(NULL, count), block, <size_t> used * sizeof(Word))

cdef inline void hold(Block block, Py_ssize_t i, object thing) noexcept:
    Py_INCREF(thing)
    block[i] = <Word> <size_t> <PyObject*> thing

cdef inline object held(Block block, Py_ssize_t i):
    return <object> <PyObject*> <size_t> block[i]

cdef inline void drop(Block block, Py_ssize_t i) noexcept:
    Py_XDECREF(<PyObject*> <size_t> block[i])

cdef inline void release(Block block) noexcept:
    PyMem_Free(block)

cdef inline Word fitted(Word number, int bits) except? -1:
    cdef Word bound = (<unsigned long long> 1) << bits
    if number >= bound or number <= -bound:
        raise OverflowError()
    return number

cdef inline bint has_room(Word total, Word a, Word b) noexcept:
    return fabs(<double> total) + fabs(<double> a * <double> b) < 2305843009213693952.0
