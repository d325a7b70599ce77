"""Open a roster file as sheets. Its content tells the format, whatever its name ends in."""

import hashlib
import re
from collections.abc import Generator
from contextlib import suppress
from dataclasses import dataclass
from itertools import islice
from pathlib import Path

from pybid.bidding.roster.merge import RosterTooLarge
from pybid.errors import RosterError
from pybid.files.reading import delimited, workbook
from pybid.files.reading.encodings import decode
from pybid.files.reading.headers import Choices
from pybid.files.reading.sheets import MAX_BYTES, MAX_MEGABYTES, Sheet
from pybid.files.reading.tables import HEADER_WITHIN, header_score

_WORKBOOK_SIGNS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_OTHER_FORMATS = {
    "a PDF": rb"%PDF-",
    "a web page or an XML file": rb"(?i)(\xef\xbb\xbf)?\s*<(\?xml|!doctype|html|table|meta|head)",
    "a JSON file": rb'\s*(\[\s*)?\{\s*"',
    "a picture": rb"\x89PNG|\xff\xd8\xff|GIF8[79]a",
    "a word processor's file": rb"\{\\rtf",
    "not text": rb"(?s)SQLite format 3|\x1f\x8b",
}
_CONTROL_BYTES = re.compile(rb"[\x01-\x08\x0e-\x19]")


@dataclass(frozen=True)
class Source:
    """An opened file."""

    sha256: str
    sheets: Generator[Sheet, None, None]
    warnings: list[str]


def open_source(path: Path, choices: Choices, sheet: str | None, encoding: str | None) -> Source:
    """Read the file once, so that its checksum is that of the very bytes imported."""
    data = _read_bytes(path)
    sha256 = hashlib.sha256(data).hexdigest()
    if data.startswith(_WORKBOOK_SIGNS):
        return Source(sha256, workbook.read_sheets(data, sheet), [])
    _refuse_other_formats(data[:1000])
    if sheet:
        raise RosterError("It is a text file, which has no sheets. Leave out --sheet.")
    text, warnings = decode(data, encoding)
    separator = max(
        delimited.SEPARATORS, key=lambda each: _fit(delimited.split(text, each), choices)
    )
    return Source(sha256, (only for only in [delimited.split(text, separator)]), warnings)


def _read_bytes(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            data = file.read(MAX_BYTES + 1)
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", None) or error
        raise RosterError(
            f"It cannot be opened: {reason}. Check the path {str(path)!r}."
        ) from error
    if len(data) > MAX_BYTES:
        raise RosterTooLarge(
            f"It is past the limit of {MAX_MEGABYTES} MB. Delete the columns that are not needed."
        )
    return data


def _refuse_other_formats(start: bytes) -> None:
    kind = next((kind for kind, sign in _OTHER_FORMATS.items() if re.match(sign, start)), None)
    could_be_utf16 = start.startswith((b"\xff\xfe", b"\xfe\xff")) or start.count(0) > 8
    if not kind and not could_be_utf16 and len(_CONTROL_BYTES.findall(start)) > len(start) / 20:
        kind = "not text"
    if kind:
        raise RosterError(
            f"It is {kind}. Put the list in a spreadsheet, and save it as XLSX, XLS, ODS or CSV."
        )


def _fit(sheet: Sheet, choices: Choices) -> tuple[tuple[bool, bool, int], int]:
    """How well a separator fits: by the best header that it gives, then by the widest row."""
    best = ((False, False, 0), 0)
    with suppress(RosterError):  # if this is the right separator, reading will raise it again
        for row in islice(sheet.rows, HEADER_WITHIN):
            best = max(best, (header_score(row.cells, choices), len(row.cells)))
            if best[0][0]:
                break
    return best
