"""What is known of bidders: read one at a time for a live bid, or a whole area at once."""

from collections import defaultdict
from datetime import date
from functools import cached_property

from pybid.bidding.core import values
from pybid.bidding.core.lookup import require_user
from pybid.errors import CanonicalDataIncomplete
from pybid.generated.models import Balance, Bidder
from pybid.generated.queries import Reader


def require_bidder(queries: Reader, bid_year_id: int, user_id: int) -> Bidder:
    found = queries.get_bidder(bid_year_id=bid_year_id, user_id=values.integer(user_id, "user_id"))
    if found is None:
        user = require_user(queries, bid_year_id, user_id)
        raise CanonicalDataIncomplete(f"A row of {user.initials} is missing.", hint="Run verify.")
    return found


class People:
    def __init__(self, queries: Reader, bid_year_id: int) -> None:
        self._queries, self._year = queries, bid_year_id

    def balance(self, user_id: int) -> Balance | None:
        return self._queries.get_balance(bid_year_id=self._year, user_id=user_id)

    def held(self, user_id: int) -> set[date]:
        rows = self._queries.list_held_days(bid_year_id=self._year, user_id=user_id)
        return {row.day for row in rows}


class AreaPeople(People):
    """Each kind of fact is read once, when it is first needed."""

    def __init__(self, queries: Reader, bid_year_id: int, area_id: int) -> None:
        super().__init__(queries, bid_year_id)
        self._area = {"bid_year_id": bid_year_id, "area_id": area_id}

    def bidder(self, user_id: int) -> Bidder:
        return self.bidders.get(user_id) or require_bidder(self._queries, self._year, user_id)

    def balance(self, user_id: int) -> Balance | None:
        return self._balances.get(user_id)

    def held(self, user_id: int) -> set[date]:
        return self._held[user_id]

    @cached_property
    def bidders(self) -> dict[int, Bidder]:
        return {row.user_id: row for row in self._queries.list_area_bidders(**self._area)}

    @cached_property
    def _balances(self) -> dict[int, Balance]:
        return {row.user_id: row for row in self._queries.list_area_balances(**self._area)}

    @cached_property
    def _held(self) -> dict[int, set[date]]:
        held = defaultdict(set)
        for row in self._queries.list_area_held_days(**self._area):
            held[row.user_id].add(row.day)
        return held
