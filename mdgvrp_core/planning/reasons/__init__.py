"""Why an order is not served, and what would get it served."""
