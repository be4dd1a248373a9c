"""The sums over a whole region, and the elements and formulas that they become."""
