"""Faults and doubts that no single cell shows."""
