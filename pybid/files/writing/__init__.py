"""One module for each kind of file that a roster is exported to. `leave` builds on them."""
