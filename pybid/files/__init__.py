"""Rosters, rules, balances and wishes come in through `reading`; exports go out by `writing`."""
