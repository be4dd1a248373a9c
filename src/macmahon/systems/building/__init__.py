"""How a system is built from text, objects and files, and written back."""
