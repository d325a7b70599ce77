"""Rosters: their columns, their people, and the doubts that they leave."""
