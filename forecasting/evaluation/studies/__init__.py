"""One module per study. Each has `run(records, progress)`, which gives a `Comparison`."""
