"""Published benchmark instances as days: Cordeau's, Solomon's and VRPLIB.

A unit of distance is a km and takes a minute, and a km costs 1 and emits 1 kg, so that a plan's
cost is the benchmark's own objective. Ids are the file's numbers, with D before a depot's.
"""
