"""Where someone joins an order that is already computed."""

from contextlib import suppress
from datetime import date

from pybid.bidding.core.action import FOREIGN_PAYLOAD, Payload
from pybid.bidding.core.fields import SENIORITY_FIELDS
from pybid.generated.models import Contender, EffectiveUser
from pybid.generated.queries import Reader


def find_position(queries: Reader, bid_year_id: int, user: EffectiveUser) -> int:
    """Just ahead of the first bidder who is junior and has no order override, or else last.

    Of two equals, the junior is the one whom the recorded tie-break put later, or else the joiner.
    """
    others = queries.list_contenders(
        bid_year_id=bid_year_id, area_id=user.area_id, user_id=user.user_id
    )
    own, keys = _key(user), list(map(_key, others))
    beaten = _beaten_in_tie(queries, bid_year_id, user.user_id) if own in keys else set()
    ahead_of = (
        position
        for position, (other, key) in enumerate(zip(others, keys, strict=True), start=1)
        if not other.is_overridden and (key > own or (key == own and other.user_id in beaten))
    )
    return next(ahead_of, len(others) + 1)


def _key(user: EffectiveUser | Contender) -> list[tuple[bool, date | int | None]]:
    """It sorts as the `seniority` view does, which cannot rank values that are not yet stored."""
    return [(getattr(user, field) is None, getattr(user, field)) for field in SENIORITY_FIELDS]


def _beaten_in_tie(queries: Reader, bid_year_id: int, user_id: int) -> set[int]:
    """Those who were tied with the user when the order was computed, and were put after them."""

    def tie(entry: Payload) -> list[object]:
        return [entry[field] for field in ("area", *SENIORITY_FIELDS)]

    event = queries.find_latest_audit_event(bid_year_id=bid_year_id, event_type="BidOrderComputed")
    payload: Payload = event.payload if event else {}
    with suppress(*FOREIGN_PAYLOAD):  # they could not bid then, or the order was typed by hand
        own = next(entry for entry in payload["users"] if entry["user_id"] == user_id)
        return {
            entry["user_id"]
            for entry in payload["users"]
            if entry["bid_order"] > own["bid_order"] and tie(entry) == tie(own)
        }
    return set()
