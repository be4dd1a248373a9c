"""Answers and systems as text, in each output format."""
