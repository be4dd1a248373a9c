"""From a syntax tree to a system."""
