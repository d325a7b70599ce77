"""The deploy tools: migrating, reviewing, copying, grants, and checking the guards."""
