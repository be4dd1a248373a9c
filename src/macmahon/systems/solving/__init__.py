"""The solver, the table of engines, and the way of each engine into a task."""
