"""Kilometres and minutes between places, and coordinates for addresses."""
