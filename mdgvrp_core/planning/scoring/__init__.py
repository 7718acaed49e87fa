"""The routes that a planner drives today: read from a sheet, and scored."""
