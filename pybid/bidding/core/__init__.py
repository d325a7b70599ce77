"""What every action shares: the transaction, look-ups, callers' values, and permissions.

Nothing here is an action of its own, and nothing here imports another room.
"""
