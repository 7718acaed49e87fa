"""Solves that run in the background, and the store that remembers them.

    Workspace (one browser's day, run and edits) → Runner (the queue) → the worker process
                                            ↘ Store (SQLite) ↙

Only the server's process writes to the store. The worker reports to it through a pipe.
"""
