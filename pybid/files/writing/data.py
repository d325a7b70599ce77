"""CSV and JSON, for other programs."""

import csv
import io
import json
import re
from collections.abc import Iterable, Iterator
from dataclasses import is_dataclass
from datetime import date

from pybid.bidding.core.action import as_payload
from pybid.bidding.core.fields import FIELD_TITLES
from pybid.codec import write_iso
from pybid.files.writing.document import AreaRoster, Document

# A spreadsheet would run these. Apostrophes count too, so that the import can drop exactly one.
_FORMULA = re.compile(r"'*[=+\-@\t\r]")


def records(area: AreaRoster) -> Iterator[dict[str, object]]:
    """Each user's values, under the exported columns."""
    for entry in area.entries:
        yield {
            field: area.name if field == "area_name" else getattr(entry, field)
            for field in FIELD_TITLES
        }


def as_text(value: object) -> str:
    """Spell a value for a cell."""
    match value:
        case None:
            return ""
        case bool():
            return "yes" if value else "no"
        case float():
            return f"{value:g}"
        case date():
            return write_iso(value)
        case list():
            return " ".join(value)
    return str(value)


def write_csv(document: Document) -> bytes:
    rows = (record.values() for area in document.areas for record in records(area))
    return as_csv(FIELD_TITLES, rows)


def as_csv(columns: Iterable[str], rows: Iterable[Iterable[object]]) -> bytes:
    """One table. Excel needs the byte-order mark to read it as UTF-8."""
    out = io.BytesIO()
    with io.TextIOWrapper(out, "utf-8-sig", newline="") as file:
        writer = csv.writer(file)
        writer.writerow(columns)
        for row in rows:
            texts = map(as_text, row)
            writer.writerow(f"'{text}" if _FORMULA.match(text) else text for text in texts)
        file.flush()
        return out.getvalue()


def write_json(document: Document) -> bytes:
    """The list that `pybid roster --json` prints."""
    entries = [
        {field: value for field, value in record.items() if field != "area_name"}
        for area in document.areas
        for record in records(area)
    ]
    return (json.dumps(entries, indent=2, ensure_ascii=False, default=write_iso) + "\n").encode()


def to_json(data: object) -> str:
    """Records, dates and times as the commands print them. It is ASCII, with no control code."""
    return json.dumps(data, indent=2, default=_as_json)


def _as_json(value: object) -> object:
    if is_dataclass(value) and not isinstance(value, type):
        return {
            name: {str(key): each for key, each in own.items()} if isinstance(own, dict) else own
            for name, own in as_payload(value).items()  # json takes no date as a key
        }
    return write_iso(value) if isinstance(value, date) else str(value)
