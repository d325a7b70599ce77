"""Compare a locked year's rows with a replay of its record."""

from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from datetime import date
from itertools import pairwise

from pybid.bidding.checks.leave_audit import Auditor
from pybid.bidding.checks.leave_tables import compare_leave
from pybid.bidding.core.action import FOREIGN_PAYLOAD, Payload
from pybid.bidding.core.fields import SENIORITY_FIELDS
from pybid.bidding.core.problems import Fault
from pybid.bidding.order.ranking import order_is_computed
from pybid.bidding.record.past import NAMES, Past, revive
from pybid.bidding.record.replay import replay
from pybid.bidding.years.canonicalize import require_snapshot
from pybid.codec import write_iso
from pybid.errors import CanonicalDataIncomplete
from pybid.generated.models import AuditEvent, BidYear, EffectiveUser
from pybid.generated.queries import Reader


def check_rows(queries: Reader, year: BidYear) -> Iterator[Fault]:
    users = queries.list_effective_roster(bid_year_id=year.id)
    if order_is_computed(queries, year.id):
        yield from _positions(users)
    elif placed := next((user for user in users if user.bid_order), None):
        yield "order_unfounded", f"{placed.initials} has a position, but no order was computed."
    of_order: list[Fault] = []
    auditor = Auditor(year)

    def watch(past: Past, event: AuditEvent) -> None:
        auditor.watch(past, event)
        if event.event_type == "BidOrderComputed":
            of_order.extend(_changed_seniority(past, event))
            of_order.extend(_against_seniority(past, event))

    try:
        snapshot = require_snapshot(queries, year)
        past = replay(queries, snapshot, watch=watch)
    except CanonicalDataIncomplete as error:
        yield "record_unreadable", str(error)
        return
    yield from (("record_unreadable", sentence) for sentence in past.unreadable)
    yield from of_order
    if past.users or not past.unreadable:
        yield from auditor.faults
        yield from compare_leave(queries, year.id, past, auditor.versions)
        yield from _year_and_areas(queries, year, snapshot.payload)
        yield from _users(users, past)


def _year_and_areas(queries: Reader, year: BidYear, snapshot: Payload) -> Iterator[Fault]:
    areas = queries.list_areas(bid_year_id=year.id)
    stored = {(area.id, area.code, area.name) for area in areas if not area.is_system}
    with suppress(*FOREIGN_PAYLOAD):  # a snapshot typed by hand may hold only its users
        if snapshot["year"] != year.year:
            yield "value_differs", f"the year was locked as {snapshot['year']}."
        recorded = {(area["area_id"], area["code"], area["name"]) for area in snapshot["areas"]}
        for code in sorted({code for _, code, _ in stored ^ recorded}):
            yield "value_differs", f"the area {code} is not as it was at the lock."


def _users(users: list[EffectiveUser], past: Past) -> Iterator[Fault]:
    for user in users:
        who = f"{user.initials} ({user.name})"
        fields = past.users.pop(user.user_id, None)
        if fields is None:
            yield "user_not_recorded", f"{who} is on the roster, but not in the snapshot."
        elif not user.is_complete:
            yield "row_missing", f"{who} lacks one of their five canonical rows."
        else:
            unknown = NAMES if user.user_id in past.unwatched else ()
            for field, recorded in fields.items():
                if (stored := getattr(user, field)) != recorded and field not in unknown:
                    yield "value_differs", f"{who} has {_both(field, stored, recorded)}."
    for fields in past.users.values():
        yield "user_missing", f"{_who(fields)} is in the snapshot, but not on the roster."


def _positions(users: list[EffectiveUser]) -> Iterator[Fault]:
    areas: dict[str, list[EffectiveUser]] = defaultdict(list)
    for user in users:
        if user.can_bid or user.bid_order:
            areas[user.area].append(user)
    for area, bidders in areas.items():
        held = {user.bid_order for user in bidders if user.can_bid}
        if free := sorted(set(range(1, len(bidders) + 1)) - held):
            positions = f"the positions of {area} are not 1..{len(bidders)}"
            yield "order_broken", f"{positions}: no bidder holds {free[0]}."


def _changed_seniority(past: Past, event: AuditEvent) -> Iterator[Fault]:
    """The order must be made from the values that the record then had. Format 1's has none."""
    payload: Payload = event.payload
    for entry in payload["users"]:
        known = past.users[entry["user_id"]]
        for field in SENIORITY_FIELDS:
            if field in known and (used := revive(field, entry[field])) != known[field]:
                both = _both(field, used, known[field])
                yield "order_unfounded", f"{_who(known)} was ranked with {both}."


def _against_seniority(past: Past, event: AuditEvent) -> Iterator[Fault]:
    """Rank again, without the `seniority` view: the event may have been typed by hand."""
    payload: Payload = event.payload
    turn = {user_id: index for index, user_id in enumerate(payload["tie_break"])}

    def rank(entry: Payload) -> list[object]:
        values = ((entry[field] is None, entry[field]) for field in SENIORITY_FIELDS)
        return [*values, turn.get(entry["user_id"], len(turn))]

    line = sorted(
        ((past.users[entry["user_id"]], entry) for entry in payload["users"]),
        key=lambda pair: (pair[0]["area_id"], pair[1]["bid_order"]),
    )
    for (first, ahead), (second, behind) in pairwise(line):
        if first["area_id"] == second["area_id"] and rank(ahead) > rank(behind):
            pair = f"{_who(first)} ahead of {_who(second)}"
            yield "order_unfounded", f"event {event.sequence_number} puts {pair}, who is senior."


def _who(fields: Payload) -> str:
    return f"{fields['initials']} ({fields['name']})"


def _both(field: str, found: object, recorded: object) -> str:
    return f"{field} {_show(found)}, but the record says {_show(recorded)}"


def _show(value: object) -> str:
    return write_iso(value) if isinstance(value, date) else repr(value)
