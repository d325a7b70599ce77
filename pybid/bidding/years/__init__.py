"""Bid years: their metadata, their steps from state to state, the lock, and addresses."""
