"""How far demand strays from a forecast."""
