"""The home page: what to order from whom."""
