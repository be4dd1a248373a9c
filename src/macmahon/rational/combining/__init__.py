"""A sum of terms as one fraction."""
