"""One table model and one view, for every table in the window."""
