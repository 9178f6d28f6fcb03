"""Models that learn from all of a shop's items at once, each measured against its own recent level."""
