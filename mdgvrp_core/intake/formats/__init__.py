"""The files that have a reader of their own: distances, settings and benchmark instances."""
