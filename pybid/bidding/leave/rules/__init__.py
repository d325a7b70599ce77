"""A facility's rules: their records, reading them from a mapping, and storing them as rows."""
