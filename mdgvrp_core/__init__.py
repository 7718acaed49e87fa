"""Multi-depot green vehicle routing: read a day, solve it, pick a plan from the front."""
