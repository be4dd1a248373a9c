cimport cython
from . cimport folding
from .cells cimport Cells, HashIndex
from .folding cimport FoldedFraction
from .memory cimport Block, Word
from .monomials cimport MonomialTable
from .numerators cimport Numerator
from .terms cimport FactorStack, TermTable

cdef Word _BITS, _ODD, _FIVES, _THREES, _NIBBLES
cdef double _FACE_COST, _WORD_COST, _QUEUED_COST

@cython.locals(mask=object)
cdef int _append_words(bits, Py_ssize_t count, Cells target) except -1
cdef Word _bit_count(Word word) noexcept

@cython.final
cdef class FaceWalk:
    cdef readonly Py_ssize_t visited
    cdef MonomialTable _table
    cdef list _rays, _degrees, _queue
    cdef dict _summands
    cdef Py_ssize_t _length
    cdef Cells _holders, _words, _starts, _sizes, _signs, _firsts, _new, _met, _facets, _free
    cdef HashIndex _index

    @cython.locals(face=Word, total=FoldedFraction, answer=TermTable, stack=FactorStack)
    cpdef TermTable advance(self, double enough)
    @cython.locals(summands=list)
    cdef int _hand_on(self, Word face, FoldedFraction fraction, Word weight) except -1
    @cython.locals(sums=list, fraction=FoldedFraction, known=FoldedFraction, i=Py_ssize_t)
    cdef FoldedFraction _sum(self, list summands)
    cdef Word _first_ray(self, Word face) noexcept
    @cython.locals(faces=Cells, changes=Cells)
    cdef Cells _inclusion_exclusion(self, Word face, ray)
    @cython.locals(factors=Cells, digits=bytes, factor=Word, i=Py_ssize_t, kept=Py_ssize_t)
    cdef Cells _largest_parts(self, Word face, ray)
    @cython.locals(i=Py_ssize_t)
    cdef bint _implies(self, Word face, Word first, Word second) except -1
    cdef Py_ssize_t _without(self, Word face, Word factor) except -1
    @cython.locals(key=Word, difference=Word, size=Word, face=Word, i=Py_ssize_t)
    cdef Py_ssize_t _number(self, Py_ssize_t first) except -1
