"""Bytes to tables to known columns to a Day, or to a list of problems.

`read.py` leads a day through `files`, `tables`, `columns`, `values` and `checks` to `build.py`.
`write.py` goes the other way.
"""
