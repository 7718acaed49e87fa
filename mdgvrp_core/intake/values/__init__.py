"""A table to records: each row's values, by the names of the column table."""
