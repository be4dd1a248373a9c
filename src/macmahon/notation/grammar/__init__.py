"""From text to a syntax tree. Each parser extends the one before it."""
