"""Which rows count, and the days and units that their figures are in."""
