"""What a cell or a title says: numbers, dates and codes."""
