"""Changes to a plan once it is made: the planner's edits, and late orders and breakdowns."""
