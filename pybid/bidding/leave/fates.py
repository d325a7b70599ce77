"""What has become of one bidder's wishes. Only the record knows."""

from collections.abc import Iterator
from contextlib import suppress

from pybid.bidding.core.action import FOREIGN_PAYLOAD, Payload
from pybid.bidding.leave.choosing import Fate, Wish, as_wishes
from pybid.bidding.record.days import parse_days
from pybid.generated.models import Bidder
from pybid.generated.queries import Reader

UNTRIED = "untried"
"""The cause in the fate of a wish that no award has looked at."""

_TURNS = {
    "BidPlaced": "They placed a bid of their own.",
    "TurnPassed": "They passed.",
    "TurnSkipped": "They were skipped.",
}


def find_fates(queries: Reader, bid_year_id: int, bidder: Bidder) -> list[Fate]:
    """Every wish that was tried, and those on file that were not, by round and then as filed."""
    fates: list[Fate] = []
    ended: dict[int, str | None] = {}  # by round, why the wishes were left alone
    events = queries.list_turn_events(bid_year_id=bid_year_id, user_id=bidder.user_id)
    for event in sorted(events, key=lambda each: each.sequence_number):
        payload: Payload = event.payload
        with suppress(*FOREIGN_PAYLOAD):
            fates += _tried(bidder, payload)
            if why := _TURNS.get(event.event_type):
                ended[payload["round_number"]] = None if "wishes" in payload else why
    rows = queries.list_user_wishes(bid_year_id=bid_year_id, user_id=bidder.user_id)
    for wish in as_wishes(row for row in rows if not row.is_spent):
        if why := ended.get(wish.round_number, "No award has reached them."):
            fates.append(Fate(wish, UNTRIED, why, []))
    return sorted(fates, key=lambda fate: fate.wish.round_number)


def _tried(bidder: Bidder, payload: Payload) -> Iterator[Fate]:
    for each in payload.get("wishes", ()):
        wished = (payload["round_number"], each["rank"], each["line"], parse_days(each["days"]))
        wish = Wish(bidder.user_id, bidder.initials, *wished)
        yield Fate(wish, each["cause"], each["detail"], parse_days(each["full_days"]))
