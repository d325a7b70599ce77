"""The bidding itself: rules, balances, rounds, turns, bids, wishes, and corrections to leave.

The guards in the migrations decide what may be had. The code here works out calendars, puts each
step on the record, and words the refusals.
"""
