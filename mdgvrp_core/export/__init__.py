"""Results as files: plans.json, route sheets, GeoJSON and the report."""
