"""The ring of piecewise step-polynomials (Verdoolaege and Woods, 2008).

`floors` has the polynomials in parameters and floors, and `tables` puts them on regions. Floors are not
independent, so there is no cheap normal form: `relations` and `waves` remove the dependence, and `zero_test`
decides equality with them.
"""
