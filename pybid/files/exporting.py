"""Write a year's roster to a file."""

import os
import secrets
import shutil
from collections import defaultdict
from collections.abc import Callable
from contextlib import suppress
from datetime import UTC, datetime
from importlib import import_module
from pathlib import Path

from pybid.bidding.order.timetable import latest_schedule
from pybid.bidding.record.digest import record_digest
from pybid.bidding.record.roster import RosterEntry, get_roster
from pybid.bidding.years.bid_years import get_bid_year
from pybid.db.database import Database, snapshot
from pybid.errors import RosterError
from pybid.files.writing.document import AreaRoster, Document

# The module with each ending's `write_<ending>`. It is imported when needed, with its library.
_WRITERS = {"csv": "data", "json": "data", "xlsx": "workbook", "html": "notice", "ics": "calendar"}


def export_roster(db: Database, bid_year_id: int, path: str | os.PathLike[str]) -> Path:
    """Write the effective roster as .csv, .json, .xlsx, .html or .ics, and return the path.

    A file already there is replaced in one step, or not at all.
    """
    target = Path(path)
    ending = target.suffix.lower().removeprefix(".")
    if ending not in _WRITERS:
        endings = ", ".join(f".{each}" for each in _WRITERS)
        raise RosterError(f"{target.name!r} does not name a format. End it in one of: {endings}.")
    module = import_module(f"pybid.files.writing.{_WRITERS[ending]}")
    write: Callable[[Document], bytes] = getattr(module, f"write_{ending}")
    content = write(_read_document(db, bid_year_id, witness=ending == "html"))
    try:
        _replace(Path(os.path.realpath(target)), content)
    except (OSError, ValueError) as error:
        raise RosterError(
            f"{str(target)!r} cannot be written: {getattr(error, 'strerror', None) or error}. "
            "Check that its folder exists and has room, and that no program has the file open."
        ) from error
    return target


def _read_document(db: Database, bid_year_id: int, *, witness: bool) -> Document:
    entries: dict[str, list[RosterEntry]] = defaultdict(list)
    with snapshot(db):
        year = get_bid_year(db, bid_year_id)
        names = {area.code: area.name for area in db.queries.list_areas(bid_year_id=bid_year_id)}
        schedule = latest_schedule(db.queries, bid_year_id)
        digest = record_digest(db, bid_year_id) if witness else None
        for entry in get_roster(db, bid_year_id):
            entries[entry.area].append(entry)
    areas = [AreaRoster(code, names[code], members) for code, members in entries.items()]
    zone = schedule.zone if schedule else UTC
    return Document(year, areas, zone, datetime.now(UTC), digest)


def _replace(target: Path, content: bytes) -> None:
    partial = target.with_name(f".pybid-{secrets.token_hex(8)}.partial")
    try:
        with partial.open("xb") as file:
            with suppress(FileNotFoundError):
                shutil.copymode(target, partial)  # a private roster stays private
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        partial.replace(target)
    finally:
        partial.unlink(missing_ok=True)
