"""Back-tests: money earned, sales lost, and the models side by side."""
