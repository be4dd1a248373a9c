ctypedef fused Integers:
    long long[::1]
    list

cdef class Versions:
    cdef object _in_words, _in_integers

cdef class Checked(Versions):
    cpdef run(self, record, Py_ssize_t room, tuple arguments)
    cpdef run_in(self, scratch, record, Py_ssize_t room, tuple arguments)

cpdef narrowed(record)
cdef copy_within(Integers record, Py_ssize_t target, Py_ssize_t source, Py_ssize_t count)

# A function that returns `vectorised` returns nothing, and is compiled once for each kind of vector unit. The
# processor chooses when the module is loaded, so one install serves a cluster of different ones.
cdef extern from *:
    """
    #if defined(__x86_64__) && defined(__GLIBC__) && __GNUC__ >= 6 && !defined(__clang__)
    #pragma GCC diagnostic ignored "-Wattributes"
    #define MACMAHON_VECTORISED __attribute__((target_clones("avx512f", "fma", "default"))) void
    #else
    #define MACMAHON_VECTORISED void
    #endif
    """
    ctypedef void vectorised "MACMAHON_VECTORISED"
