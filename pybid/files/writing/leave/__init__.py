"""One module for each kind of file that leave is exported to."""
