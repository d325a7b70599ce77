"""Gather from the database what an export is written from."""

from collections import defaultdict
from datetime import UTC, datetime
from typing import cast

from pybid.bidding.core.lookup import require_area
from pybid.bidding.leave.people import require_bidder
from pybid.bidding.leave.rules.storing import require_rules
from pybid.bidding.order.lost import find_lost_windows
from pybid.bidding.order.timetable import latest_schedule
from pybid.bidding.record.digest import record_digest
from pybid.bidding.record.roster import RosterEntry, get_roster, get_roster_entry
from pybid.bidding.years.bid_years import get_bid_year
from pybid.db.database import Database, reader
from pybid.errors import InvalidValue
from pybid.files.writing.document import AreaRoster, Document
from pybid.files.writing.leave.document import LeaveDocument
from pybid.generated.models import RulesInForce


def open_leave(
    db: Database, bid_year_id: int, area_id: int | None, user_id: int | None
) -> LeaveDocument:
    queries, year = reader(db), get_bid_year(db, bid_year_id)
    require_rules(queries, bid_year_id)
    rules = cast("RulesInForce", queries.find_rules(bid_year_id=bid_year_id))
    areas = queries.list_areas(bid_year_id=bid_year_id)
    if user_id is None:
        user, entries = None, get_roster(db, bid_year_id)
        areas = areas if area_id is None else [require_area(queries, bid_year_id, area_id)]
    else:
        entries = _select(db, bid_year_id, area_id, user_id)
        user = require_bidder(queries, bid_year_id, user_id)
    people = {entry.user_id: entry for entry in entries}
    schedule = latest_schedule(queries, bid_year_id, user.area_id if user else area_id)
    zone = schedule.zone if schedule else UTC
    return LeaveDocument(queries, year, rules, areas, people, user, zone, datetime.now(UTC))


def read_roster_document(
    db: Database, bid_year_id: int, area_id: int | None, user_id: int | None, ending: str
) -> Document:
    year = get_bid_year(db, bid_year_id)
    entries = _select(db, bid_year_id, area_id, user_id)
    by_area: dict[str, list[RosterEntry]] = defaultdict(list)
    for entry in entries:
        by_area[entry.area].append(entry)
    names = {area.code: area.name for area in db.queries.list_areas(bid_year_id=bid_year_id)}
    areas = [AreaRoster(code, names[code], members) for code, members in by_area.items()]
    only_area = entries[0].area_id if len(areas) == 1 else None
    schedule = latest_schedule(reader(db), bid_year_id, only_area)
    without = {entry.user_id for entry in entries if ending == "ics" and not entry.window_start}
    lost = find_lost_windows(db.queries, bid_year_id, without)
    digest = record_digest(db, bid_year_id) if ending == "html" else None
    zone = schedule.zone if schedule else UTC
    return Document(year, areas, zone, datetime.now(UTC), digest, lost)


def _select(
    db: Database, bid_year_id: int, area_id: int | None, user_id: int | None
) -> list[RosterEntry]:
    area = None if area_id is None else require_area(db.queries, bid_year_id, area_id)
    if user_id is None:
        return [entry for entry in get_roster(db, bid_year_id) if area_id in (None, entry.area_id)]
    entry = get_roster_entry(db, bid_year_id, user_id)
    if area and entry.area_id != area.id:
        raise InvalidValue(
            f"{entry.initials} is in {entry.area}, not {area.code}.",
            hint="Name the user or the area; one is enough.",
        )
    return [entry]
