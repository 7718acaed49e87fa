"""Routes with reloads, pick-ups, pairs, breaks, set-up, several windows, or other starts and ends.

A day with none of these takes the shorter way through `refresh` and `places`. On the others a
route's ring still holds only its orders, and a reload is a mark on the order that it comes before.
`layout` spells the ring out as steps, which are then timed, summed, and used to price insertions.
"""
