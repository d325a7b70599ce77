"""CSV and JSON, with a row for each day held."""

import io
import json
from collections.abc import Iterator

from pybid.codec import write_iso
from pybid.files.writing.data import as_csv
from pybid.files.writing.leave.document import LeaveDocument

_COLUMNS = (
    *("user_id", "initials", "name", "day", "hours"),
    *("round_number", "area", "pool", "is_holiday"),
)


def write_csv(document: LeaveDocument) -> bytes:
    return as_csv(_COLUMNS, _rows(document))


def write_json(document: LeaveDocument) -> bytes:
    """A list, with an object on each line."""
    encode = json.JSONEncoder(ensure_ascii=False, default=write_iso).encode
    out = io.BytesIO()
    out.write(b"[")
    for index, row in enumerate(_rows(document)):
        record = encode(dict(zip(_COLUMNS, row, strict=True)))
        out.write(f"{',' if index else ''}\n  {record}".encode())
    out.write(b"\n]\n")
    return out.getvalue()


def _rows(document: LeaveDocument) -> Iterator[tuple[object, ...]]:
    """By area, pool and day."""
    for leave in document.leave():
        for pool in leave.pools:
            for day in pool.days:
                for off in day.off:
                    who = document.people[off.user_id]
                    yield (
                        *(who.user_id, who.initials, who.name, day.day, off.hours),
                        *(off.round_number, leave.area.code, pool.name, off.is_holiday),
                    )
