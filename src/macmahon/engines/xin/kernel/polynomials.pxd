cimport cython
from macmahon.loops.words cimport vectorised
from . cimport memory
from .cells cimport Cells
from .memory cimport Block, Word

cdef Word _BITS, _MASK, _HALF
cdef double _ROOM, _CARRIED, _HEAVIEST, _LIMB_COST
cdef Py_ssize_t _LONG_WEIGHT, _VECTOR, _INSIDE

cdef vectorised _add(Block target, Py_ssize_t t, Block source, Py_ssize_t s, Py_ssize_t count, Word weight) noexcept
cdef vectorised _differences(Block cells, Py_ssize_t start, Py_ssize_t stop, Py_ssize_t step) noexcept
cdef vectorised _running_sums(Block cells, Py_ssize_t start, Py_ssize_t stop, Py_ssize_t step) noexcept
@cython.locals(carry=Word)
cdef vectorised _carry(Block cells, Py_ssize_t start, Py_ssize_t stop, Py_ssize_t stride) noexcept
@cython.locals(seen=Word)
cdef vectorised _measure(Block cells, Py_ssize_t start, Py_ssize_t stop, Block found) noexcept
@cython.locals(new=DensePolynomial)
cdef DensePolynomial _zero(Word low, Py_ssize_t length, Py_ssize_t limbs, Py_ssize_t before, Py_ssize_t after)

cdef DensePolynomial constant(Word word)

@cython.final
cdef class DensePolynomial:
    cdef readonly Word low
    cdef readonly int length
    cdef int start, limbs
    cdef char is_shared, is_inside
    cdef Py_ssize_t stride
    cdef double bound
    cdef Block cells
    cdef Word _inside[4]

    cpdef list integers(self)
    cdef int write(self, Word shift, Cells target) except -1
    @staticmethod
    cdef DensePolynomial read(Cells source, Py_ssize_t start)
    @cython.locals(words=Py_ssize_t)
    cdef Py_ssize_t words(self) noexcept
    cdef double cost(self) noexcept
    cdef double largest(self, Py_ssize_t first_plane) except -1
    @cython.locals(plane=Py_ssize_t)
    cdef make_room(self, double limit)
    cdef int add_plane(self) except -1
    cdef DensePolynomial copy(self, Py_ssize_t limbs, Py_ssize_t before, Py_ssize_t after)
    @cython.locals(target=Py_ssize_t, source=Py_ssize_t)
    cdef void add_planes(self, DensePolynomial other, Word weight, Py_ssize_t start, Py_ssize_t first_plane) noexcept
    cpdef DensePolynomial plus(self, DensePolynomial other, Word weight, Word shift)
    @cython.locals(total=DensePolynomial, offset=Word, before=Word, after=Word, spare=Word, limbs=Py_ssize_t)
    cdef DensePolynomial plus_from(self, DensePolynomial other, Word weight, Word shift, Py_ssize_t plane)
    @cython.locals(bound=double)
    cpdef DensePolynomial multiple(self, Word weight)
    @cython.locals(count=Py_ssize_t, total=DensePolynomial)
    cpdef DensePolynomial long_multiple(self, weight)
    @cython.locals(carry=Word)
    cdef bint clear_if_zero(self, Py_ssize_t i) noexcept
    cpdef bint trim(self) noexcept
    @cython.locals(growth=Word, i=Py_ssize_t)
    cdef DensePolynomial times_binomials(self, Cells pairs)
    cdef int multiply(self, Py_ssize_t k) except -1
    cdef bint divide(self, Py_ssize_t k) except -1
    @cython.locals(rest=Py_ssize_t, prime=Py_ssize_t, seen=Word, i=Py_ssize_t, start=Py_ssize_t)
    cpdef bint may_vanish_at(self, Py_ssize_t order) except -1
