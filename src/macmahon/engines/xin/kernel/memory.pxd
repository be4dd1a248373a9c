from cpython.mem cimport PyMem_Free, PyMem_Malloc, PyMem_Realloc
from libc.string cimport memset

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

cdef inline void release(Block block) noexcept:
    PyMem_Free(block)

cdef inline Word fitted(Word number, int bits) except? -1:
    cdef Word bound = (<unsigned long long> 1) << bits
    if number >= bound or number <= -bound:
        raise OverflowError()
    return number
