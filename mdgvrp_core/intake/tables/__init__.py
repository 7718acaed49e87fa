"""Text to a header and numbered rows of cells."""
