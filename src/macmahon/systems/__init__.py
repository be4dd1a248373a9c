"""Linear systems over the integers: their standard form, counts, series and generating functions."""

from macmahon.systems.linear_system import LinearSystem

__all__ = ["LinearSystem"]
