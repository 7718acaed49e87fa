"""Every way to search for routes, each behind the interface in `method`."""
