"""Building a roster before the lock: areas, users, merging a file in, and rolling a year over."""
