"""What a planner asks for: solve, explain, edit, score and compare."""
