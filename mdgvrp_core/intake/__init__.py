"""Bytes to tables to known columns to a Day, or to a list of problems."""
