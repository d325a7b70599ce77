"""Write a year's roster to a file or a stream."""

from collections import defaultdict
from collections.abc import Callable
from datetime import UTC, datetime
from importlib import import_module
from pathlib import Path
from typing import overload

from pybid.bidding.core.lookup import require_area
from pybid.bidding.order.lost import find_lost_windows
from pybid.bidding.order.timetable import latest_schedule
from pybid.bidding.record.digest import record_digest
from pybid.bidding.record.roster import RosterEntry, get_roster, get_roster_entry
from pybid.bidding.years.bid_years import get_bid_year
from pybid.db.database import Database, reader, snapshot
from pybid.errors import InvalidValue
from pybid.files.saving import FilePath, Stream, save
from pybid.files.writing.document import AreaRoster, Document

# The module with each ending's `write_<ending>`. It is imported when needed, with its library.
_WRITERS = {"csv": "data", "json": "data", "xlsx": "workbook", "html": "notice", "ics": "calendar"}


@overload
def export_roster(
    db: Database,
    bid_year_id: int,
    path: FilePath,
    *,
    area_id: int | None = None,
    user_id: int | None = None,
    format: str | None = None,
) -> Path: ...


@overload
def export_roster(
    db: Database,
    bid_year_id: int,
    path: Stream,
    *,
    area_id: int | None = None,
    user_id: int | None = None,
    format: str,
) -> None: ...


def export_roster(
    db: Database,
    bid_year_id: int,
    path: FilePath | Stream,
    *,
    area_id: int | None = None,
    user_id: int | None = None,
    format: str | None = None,
) -> Path | None:
    """Write the effective roster, or one area's or user's part, as csv, json, xlsx, html or ics.

    A file is replaced in one step or not at all, and its path is returned. Its ending is the
    default `format`. A binary stream needs `format`, and is left open.
    """

    def render(ending: str) -> bytes:
        module = import_module(f"pybid.files.writing.{_WRITERS[ending]}")
        write: Callable[[Document], bytes] = getattr(module, f"write_{ending}")
        with snapshot(db):
            document = _read_document(db, bid_year_id, area_id, user_id, ending)
        return write(document)

    return save(path, format, _WRITERS, render)


def _read_document(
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
