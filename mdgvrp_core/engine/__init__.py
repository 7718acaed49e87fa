"""The compiled search: the day as arrays, route state, moves and annealing."""
