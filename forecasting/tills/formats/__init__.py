"""From a file to its sheets of cells."""
