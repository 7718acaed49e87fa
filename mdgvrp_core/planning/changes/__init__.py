"""Changes to a plan once it is made: the planner's edits, and the day's news."""
