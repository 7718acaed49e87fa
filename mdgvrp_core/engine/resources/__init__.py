"""What a route can run out of. Each module is the one home of a resource in the engine.

It says what the resource sums along a route and by how much that exceeds its limit, what an
insertion adds to the penalty and what a removal saves, and how large a typical excess is.
`refresh` and `pricing` compose them. A `set_excess` gives the sum of what it sets.
"""
