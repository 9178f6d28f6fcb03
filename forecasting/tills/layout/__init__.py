"""From a sheet's header to the role of each column, and the kind of file."""
