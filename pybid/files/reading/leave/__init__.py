"""The files of leave bidding: balances and wishes."""
