"""Background runs: the worker process and the SQLite store."""
