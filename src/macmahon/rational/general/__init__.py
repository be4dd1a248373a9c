"""Fractions with any denominator."""
