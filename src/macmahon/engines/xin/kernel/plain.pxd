cimport cython
from . cimport folding
from .memory cimport Word
from .monomials cimport MonomialTable
from .numerators cimport Numerator
from .polynomials cimport DensePolynomial
from .terms cimport FactorStack, TermTable

@cython.locals(one=Numerator)
cpdef int add_polynomial(Numerator target, dict polynomial, Word shift, Word sign) except -1
@cython.locals(total=TermTable, stack=FactorStack)
cpdef TermTable table_of(terms, MonomialTable table)
@cython.locals(numerator=Numerator, fraction=folding.FoldedFraction)
cpdef list terms_of(TermTable source)
@cython.locals(c=DensePolynomial, total=dict)
cdef dict _polynomial(Numerator numerator)
