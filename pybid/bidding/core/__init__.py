"""What every action shares: the transaction, look-ups, callers' values, permissions and wording.

Nothing here is an action of its own, and nothing here imports another room.
"""
