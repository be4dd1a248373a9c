cimport cython
from . cimport memory
from .cells cimport Cells
from .memory cimport Word
from .numerators cimport Numerator
from .polynomials cimport DensePolynomial
from .terms cimport FactorStack, TermTable

cdef Word _MONOMIAL
cdef double _WORD_COST
cdef Py_ssize_t _POLYNOMIAL_WORDS

@cython.final
cdef class PackedTerms:
    cdef readonly Py_ssize_t count, words
    cdef Py_ssize_t monomials
    cdef Cells rows, body
    cdef Numerator entries

    @cython.locals(i=Py_ssize_t, start=Py_ssize_t, stop=Py_ssize_t, first=Py_ssize_t, stack=FactorStack, numbers=Cells, is_new=bint)
    cpdef int add_to(self, TermTable target, Py_ssize_t every) except -1
    cdef Py_ssize_t _number(self, Word own, Cells numbers, TermTable target) except -1
    cdef int count_words(self) except -1
    @cython.locals(i=Py_ssize_t, start=Py_ssize_t, stop=Py_ssize_t, first=Py_ssize_t, data=bytearray, numbers=Cells)
    cpdef bytes encoded(self)

@cython.locals(code=cython.ulonglong, end=Py_ssize_t)
cdef int _write(Cells numbers, bytearray data) except -1
@cython.locals(numbers=Cells, code=Word, shift=Word, digit=Word, byte=cython.uchar)
cdef Cells _read(bytes data)
cdef Py_ssize_t _counted(Cells source, Py_ssize_t i, Word least, Word most) except -1
@cython.locals(packed=PackedTerms, numbers=Cells, i=Py_ssize_t)
cpdef PackedTerms decoded(bytes data, Py_ssize_t size)
@cython.locals(new=PackedTerms, numbers=Cells, term=Py_ssize_t, i=Py_ssize_t, numerator=Numerator)
cpdef PackedTerms packed(TermTable source, list terms)
cdef Py_ssize_t _own_number(Word m, Cells numbers, TermTable source, PackedTerms target) except -1
@cython.locals(numerator=Numerator)
cpdef list dealt(TermTable source, Py_ssize_t count)
