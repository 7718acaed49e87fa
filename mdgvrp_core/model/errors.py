"""Errors whose message is written for the user, and is shown without a traceback."""


class UserError(ValueError):
    """Something that the user gave or asked for cannot be used; the message says what to do."""


class RejectedRouteWarning(RuntimeWarning):
    """A method found a route that the evaluator rejects: a bug in mdgvrp, not in the day."""
