"""Vectors of residues modulo primes, and the Todd series in those."""
