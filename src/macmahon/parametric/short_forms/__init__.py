"""Formulas as a paper would print them: the shortest of a few general rewritings, within a budget of work.

`expressions` are trees, which `writing` puts into each format. `arrangement` factors and collects one
polynomial, and `spellings` chooses among floors, ceilings and remainders. `candidates` adds tables, rounding
and cases by residue, and `joins` makes one expression of several pieces.
"""
