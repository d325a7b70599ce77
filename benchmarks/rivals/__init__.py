"""The same jobs without pybid, on tables with no guards, and with the same durability."""
