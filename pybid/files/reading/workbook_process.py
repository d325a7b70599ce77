"""Read a workbook from standard input, and print its rows as lines of JSON.

This runs as a process of its own, under a memory limit. calamine sizes a sheet by its farthest
cell, so a file of 5 kB can ask for gigabytes, and a failed allocation aborts rather than raises.
It imports nothing from pybid, so that it starts quickly.
"""

import io
import json
import re
import sys
import zipfile
from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from datetime import timedelta
from itertools import islice
from xml.etree import ElementTree

from python_calamine import (
    CalamineSheet,
    CalamineWorkbook,
    PasswordError,
    SheetTypeEnum,
    SheetVisibleEnum,
)

_MEMORY_LIMIT = 400 * 1024 * 1024
_CPU_SECONDS = 120
_XLS_1904_RECORD = b"\x22\x00\x02\x00\x01\x00\x0e\x00"  # DATEMODE set, then the next record's id
_XLS_SHEET_RECORD = b"\x09\x08\x10\x00\x00\x06\x10\x00"  # BOF, of a worksheet
_XLS_ROW = re.compile(rb"\x08\x02\x10\x00(..).{10}(.)\x01", re.DOTALL)  # its index and flags
_XML_1904 = (b'date1904="1', b'date1904="true', b'null-date table:date-value="1904')
_ODS_TAG = re.compile(rb"<table:table(-row)?((?: [^<>]*)?)>")
_XLSX_ROW = re.compile(rb"<(?:\w+:)?row\b([^<>]*)>")
_XLSX_ODD_SIZE = re.compile(
    rb'<(?:\w+:)?dimension\b(?! ref="[A-Z]+[1-9]\d*(?::[A-Z]+[1-9]\d*)?")[^<>]*'
    rb"(?:/>|></[^<>]*>)"
)
_XLSX_ERROR = re.compile(
    rb'<c (?=[^<>]*\bt="e")[^<>]*\br="([A-Z]+)(\d+)"[^<>]*>'
    rb"\s*(?:<f[^<>]*/>|<f[^<>]*>[^<]*</f>)?\s*<v>([^<]*)"
)


class _Unseen:
    """What calamine does not tell of a sheet. Rows and columns count from 0."""

    def __init__(self, hidden: set[int] | None = None) -> None:
        self.hidden = hidden or set()
        self.errors: dict[int, dict[int, str]] = defaultdict(dict)  # such as #REF!, read as empty


def _send(message: object) -> None:
    sys.stdout.write(json.dumps(message) + "\n")


def _limit_resources() -> None:
    if sys.platform != "win32":
        import resource

        limits = {
            resource.RLIMIT_CORE: 0,
            resource.RLIMIT_CPU: _CPU_SECONDS,
            resource.RLIMIT_AS: _MEMORY_LIMIT,
        }
        for kind, limit in limits.items():
            with suppress(ValueError, OSError):  # already lower, or not offered by this system
                resource.setrlimit(kind, (limit, limit))


def _text(value: object) -> str:
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    if isinstance(value, timedelta):  # hours, in the format [h]:mm
        hours, minutes = divmod(round(abs(value.total_seconds()) / 60), 60)
        return f"{'-' * (value.days < 0)}{hours}:{minutes:02}"
    return str(value)


def _survey_xlsx(parts: dict[str, bytes]) -> tuple[dict[str, _Unseen], bool]:
    """Find what calamine does not tell of each sheet, and whether a part had to be mended."""
    links = ElementTree.fromstring(parts["xl/_rels/workbook.xml.rels"])
    targets = {link.get("Id"): link.get("Target", "") for link in links}
    unseen, mended = {}, False
    for sheet in ElementTree.fromstring(parts["xl/workbook.xml"]).iterfind(".//{*}sheet"):
        link = next(value for name, value in sheet.items() if name.endswith("}id"))
        part = "xl/" + targets[link].removeprefix("/").removeprefix("xl/")
        xml = parts[part]
        if size := _XLSX_ODD_SIZE.search(xml, 0, 4096):  # calamine stops at it, and needs none
            parts[part], mended = xml.replace(size[0], b"", 1), True
        found = unseen[sheet.get("name", "")] = _Unseen()
        for letters, row, error in _XLSX_ERROR.findall(xml) if b't="e"' in xml else ():
            column = sum((letter - 64) * 26**power for power, letter in enumerate(letters[::-1]))
            found.errors[int(row) - 1][column - 1] = error.decode()
        index = -1
        for tag in _XLSX_ROW.findall(xml) if b"hidden=" in xml or b' ht="0"' in xml else ():
            index = int(number[1]) - 1 if (number := re.search(rb' r="(\d+)', tag)) else index + 1
            if re.search(rb' hidden="[1t]| ht="0"', tag):
                found.hidden.add(index)
    return unseen, mended


def _survey_ods(xml: bytes) -> list[_Unseen]:
    sheets: list[_Unseen] = []
    index = 0
    for is_row, tag in _ODS_TAG.findall(xml) if b"table:visibility=" in xml else ():
        if not is_row:
            sheets.append(_Unseen())
            index = 0
            continue
        count = int(found[1]) if (found := re.search(rb'rows-repeated="(\d+)', tag)) else 1
        if re.search(rb'visibility="(?:collapse|filter)', tag):
            sheets[-1].hidden.update(range(index, index + min(count, 1000)))  # more are blank
        index += count
    return sheets


def _survey_xls(data: bytes) -> list[_Unseen]:
    return [
        _Unseen(
            {int.from_bytes(n, "little") for n, flags in _XLS_ROW.findall(s) if flags[0] & 0x20}
        )
        for s in data.split(_XLS_SHEET_RECORD)[1:]
    ]


def _repack(parts: dict[str, bytes]) -> bytes:
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w") as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return out.getvalue()


def _rows(sheet: CalamineSheet, unseen: _Unseen, length: int) -> Iterator[object]:
    """Yield the rows that hold anything. A cell merged down a column counts in each of its rows."""
    left = [""] * (sheet.start[1] if sheet.start else 0)
    merges: dict[int, dict[int, int]] = defaultdict(dict)
    for (top, column), (bottom, _) in sheet.merged_cell_ranges or ():
        merges[top][column] = bottom
    carried: dict[int, tuple[int, str]] = {}
    for index, values in enumerate(sheet.iter_rows()):  # from row 1, but from the first used column
        if values.count("") == len(values) and index not in unseen.errors:
            continue
        cells = left + [v.strip()[:length] if isinstance(v, str) else _text(v) for v in values]
        if carried or index in merges or index in unseen.errors:
            own = {at: text for at, text in enumerate(cells) if text} | unseen.errors.get(index, {})
            carried = {at: merge for at, merge in carried.items() if merge[0] >= index}
            carried |= {at: (end, own.get(at, "")) for at, end in merges.get(index, {}).items()}
            own = {at: text for at, (_, text) in carried.items()} | own
            cells = [own.get(at, "") for at in range(max(own, default=0) + 1)]
        while cells and not cells[-1]:
            cells.pop()
        if cells:
            yield index + 1, cells, index in unseen.hidden


def _read(data: bytes, max_bytes: int, cell_length: int, wanted: str) -> None:
    by_name: dict[str, _Unseen] = {}
    if data.startswith(b"PK"):
        archive = zipfile.ZipFile(io.BytesIO(data))
        if sum(part.file_size for part in archive.infolist()) > max_bytes:
            return _send({"failed": "size"})
        # Reading also catches a part that is damaged, or that understates its size.
        parts = {name: archive.read(name) for name in archive.namelist()}
        main = parts.get("xl/workbook.xml") or parts.get("content.xml", b"")
        from_1904 = any(sign in main for sign in _XML_1904)
        in_order = _survey_ods(parts.get("content.xml", b""))
        if "xl/workbook.xml" in parts:
            by_name, mended = _survey_xlsx(parts)
            data = _repack(parts) if mended else data
        del parts, main
    else:
        from_1904, in_order = _XLS_1904_RECORD in data[:8192], _survey_xls(data)

    book = CalamineWorkbook.from_filelike(io.BytesIO(data))
    sheets = [sheet for sheet in book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
    by_name |= dict(zip((sheet.name for sheet in sheets), in_order, strict=False))
    named = [sheet for sheet in sheets if sheet.name.strip().casefold() == wanted.casefold()]
    if wanted and not named:
        return _send({"failed": "sheet", "names": [sheet.name for sheet in sheets]})
    for sheet in named if wanted else sheets:
        hidden = sheet.visible != SheetVisibleEnum.Visible
        _send({"name": sheet.name, "hidden": hidden, "counts_from_1904": from_1904})
        sys.stdout.flush()  # if loading it aborts, the reader knows which sheet it was
        unseen = by_name.get(sheet.name, _Unseen())
        rows = _rows(book.get_sheet_by_name(sheet.name), unseen, cell_length)
        while batch := list(islice(rows, 100)):
            _send(batch)
    return None


def _main() -> None:
    _limit_resources()
    request = json.loads(sys.stdin.buffer.readline())
    try:
        _read(sys.stdin.buffer.read(), *request)
    except PasswordError:
        _send({"failed": "password"})
    except BaseException as error:  # a Rust panic is not an Exception
        too_big = isinstance(error, MemoryError) or re.search("limit|exceed", str(error))
        _send({"failed": "memory" if too_big else "damaged"})
        sys.exit(1)


if __name__ == "__main__":
    _main()
