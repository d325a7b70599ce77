"""Reading the record: the kinds of event, their replay, and the roster at a past moment.

Nothing here writes. An action records its own event, through `core`.
"""
