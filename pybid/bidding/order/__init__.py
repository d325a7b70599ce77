"""Who bids when, once the year is locked: seniority, windows, and the overrides."""
