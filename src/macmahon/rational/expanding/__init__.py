"""Values, limits and coefficients of a sum of terms."""
