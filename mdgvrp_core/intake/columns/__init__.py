"""The column table, and which header is which of its columns."""
