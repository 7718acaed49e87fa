"""What a day and a plan are, and the one plain evaluator that turns routes into figures."""
