"""Open a file as sheets. Its content tells the format, whatever its name ends in."""

import hashlib
import os
import re
from collections.abc import Generator
from contextlib import suppress
from dataclasses import dataclass
from itertools import islice

from pybid.bidding.roster.merge import RosterTooLarge
from pybid.errors import RosterError
from pybid.files.reading import delimited, markup, workbook
from pybid.files.reading.encodings import decode
from pybid.files.reading.header_row import HEADER_WITHIN
from pybid.files.reading.layout import Layout, Score
from pybid.files.reading.opening import File, read_at_most
from pybid.files.reading.sheets import (
    FEWER_COLUMNS,
    MAX_BYTES,
    MAX_MEGABYTES,
    USE_A_SPREADSHEET,
    Sheet,
    check_row_count,
    no_sheet,
)

_WORKBOOK_SIGNS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_OTHER_FORMATS = {
    "a PDF": rb"%PDF-",
    "a web archive": rb"(?i)\s*MIME-Version:",
    "a JSON file": rb'\s*(\[\s*)?\{\s*"',
    "a picture": rb"\x89PNG|\xff\xd8\xff|GIF8[79]a",
    "a word processor's file": rb"\{\\rtf",
    "not text": rb"(?s)SQLite format 3|\x1f\x8b",
}
_CONTROL_BYTES = re.compile(rb"[\x01-\x08\x0e-\x19]")
# Pages often claim UTF-8 or Latin-1 wrongly, and those two need no telling.
_DECLARED = re.compile(
    rb"(?is)\s*<.*?(?:charset|encoding)=[\"']?(windows-125[013-8]|iso-8859-[2-9]|shift_jis|gbk)\b"
)


@dataclass(frozen=True)
class Source:
    """An opened file."""

    sha256: str
    sheets: Generator[Sheet, None, None]
    warnings: list[str]


def open_source(file: File, layout: Layout, sheet: str | None, encoding: str | None) -> Source:
    """Read the file once, so that its checksum is that of the very bytes imported."""
    data = _read_bytes(file)
    sha256 = hashlib.sha256(data).hexdigest()
    if data.startswith(_WORKBOOK_SIGNS):
        return Source(sha256, workbook.read_sheets(data, sheet), [])
    _refuse_other_formats(data[:1000])
    if not encoding and (declared := _DECLARED.match(data[:2000])):
        encoding = declared[1].decode()
    text, warnings = decode(data, encoding)
    sheets = markup.read_sheets(text) if markup.is_markup(text) else [_split(text, layout)]
    if sheet and not sheets[0].name:
        raise RosterError("It is a text file, which has no sheets.", hint="Leave out --sheet.")
    wanted = [s for s in sheets if not sheet or s.name.casefold() == sheet.strip().casefold()]
    if not wanted:
        raise no_sheet(sheet, [each.name for each in sheets])
    return Source(sha256, (each for each in wanted), warnings)


def _read_bytes(file: File) -> bytes:
    try:
        data = read_at_most(file, MAX_BYTES + 1)
    except (OSError, ValueError) as error:
        reason = str(getattr(error, "strerror", None) or error).rstrip(".")
        is_path = isinstance(file, str | os.PathLike)
        hint = f"Check the path {str(file)!r}." if is_path else "Give an open, binary stream."
        raise RosterError(f"It cannot be opened: {reason}.", hint=hint) from error
    if data is None:
        raise RosterError(
            "It is neither a path nor a binary stream.",
            hint='Open a file with "rb", or put bytes in an io.BytesIO.',
        )
    if len(data) > MAX_BYTES:
        raise RosterTooLarge(f"It is past the limit of {MAX_MEGABYTES} MB.", hint=FEWER_COLUMNS)
    return data


def _refuse_other_formats(start: bytes) -> None:
    kind = next((kind for kind, sign in _OTHER_FORMATS.items() if re.match(sign, start)), None)
    could_be_utf16 = start.startswith((b"\xff\xfe", b"\xfe\xff")) or start.count(0) > 8
    if not kind and not could_be_utf16 and len(_CONTROL_BYTES.findall(start)) > len(start) / 20:
        kind = "not text"
    if kind:
        raise RosterError(f"It is {kind}.", hint=USE_A_SPREADSHEET)


def _split(text: str, layout: Layout) -> Sheet:
    """Split by the separator that gives the best header, and then the widest row."""

    def fit(separator: str) -> tuple[Score, int]:
        best = (Score(), 0)
        with suppress(RosterError):  # if this is the right separator, reading will raise it again
            for row in islice(delimited.split(text[:300_000], separator).rows, HEADER_WITHIN):
                best = max(best, (layout.score(row.cells), len(row.cells)))
                if best[0].is_complete:
                    break
        return best

    check_row_count(text.count("\n") or text.count("\r"))
    return delimited.split(text, max(delimited.SEPARATORS, key=fit))
