"""Read the rows below a sheet's header, and keep the cells that feed a field."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import chain, islice
from typing import NamedTuple

from pybid.bidding.roster.merge import RosterTooLarge
from pybid.bidding.roster.users import MAX_USERS
from pybid.errors import RosterError
from pybid.files.reading.cells import is_nothing, tidy
from pybid.files.reading.header_row import HEADER_WITHIN, find_header
from pybid.files.reading.headers import NAME_FIELDS, Header, key
from pybid.files.reading.layout import Layout
from pybid.files.reading.misshapen import slipped, swallowed, unsplit
from pybid.files.reading.sheets import (
    FEWER_COLUMNS,
    MAX_COLUMNS,
    Row,
    Sheet,
    column_letter,
    place,
    quoted,
)
from pybid.files.reading.spellings import DITTO_MARKS

_KEY = re.compile(r"(?:\w{1,4}|[\w-]*\d\w*|\S+@\S+)$")
_NAME = re.compile(r"(?:\d+\W+)?[^\W\d]")
_HEADING = re.compile(r"[^\d=]{1,30}")


class Record(NamedTuple):
    """A row that is about a person."""

    where: str
    texts: dict[str, str]
    """By field."""
    watched: dict[str, str]
    """By header."""
    hidden: bool
    whole: str
    """Every cell, each after a NUL."""
    heading: str
    """That of its section, if the list has sections."""


@dataclass
class Table:
    """The rows of one sheet, as text by field."""

    sheet: Sheet
    header: Header
    records: list[Record] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    """The rows that are not people, with what they say."""
    misshapen: list[str] = field(default_factory=list)
    """The rows whose cells do not line up with the header, with the reason."""
    heading: str = ""
    """While it is being read: the last note, if that was a few words alone."""

    def problem(self, record: Record, field: str, text: str, reason: object) -> str:
        """Say what is wrong with a cell."""
        header = self.header
        column = f"column {quoted(header.label(field))}" if field in header.columns else "its name"
        return f"{record.where}, {column}: {quoted(text)} {reason}"


def read_table(sheet: Sheet, layout: Layout, room: int) -> Table | None:
    """Read a sheet that has the layout's header, with at most `room` rows of people."""
    top = list(islice(sheet.rows, HEADER_WITHIN + layout.sample_rows))
    found = find_header(top, layout)
    if not found:
        for row in top:
            _check_width(sheet, row)
        return None
    index, cells = found
    _check_width(sheet, Row(top[index].number, cells))
    below = top[index + 1 :]
    sample = below[: layout.sample_rows]
    width = max(len(cells), *(len(row.cells) for row in sample), 0)
    table = Table(sheet, layout.match((cells + [""] * width)[: min(width, MAX_COLUMNS)], sample))
    if reason := swallowed(sheet.separator, table.header.columns, top[index], len(cells)):
        table.misshapen.append(f"{place(sheet.name, top[index].number)}: {reason}")
    rows = _counted(table, chain(below, sheet.rows), layout, room)
    for row, header in _body(table, cells, rows, layout):
        _add(table, header, row, len(cells), layout)
        if len(table.records) + len(table.misshapen) > room or len(table.notes) > MAX_USERS:
            raise _too_many(sheet, layout)
    return table


def _counted(table: Table, rows: Iterator[Row], layout: Layout, room: int) -> Iterator[Row]:
    """Give the rows back after a quick count, so that too many are refused before any is studied.

    Only those that are plainly people count here. Each waits as one string, to spare memory.
    """
    columns = table.header.columns
    key_at = None if table.header.id_in_name else columns.get("initials")
    name_at = next((at for field, at in columns.items() if field in NAME_FIELDS), None)
    tests = [(at, form) for at, form in ((key_at, _KEY), (name_at, _NAME)) if at is not None]
    waiting: list[tuple[int, str, bool, Sequence[str]]] = []
    people = 0
    for row in rows:
        cells = row.cells
        if len(cells) > MAX_COLUMNS:
            _check_width(table.sheet, row)
        for at, form in tests:
            if at >= len(cells) or cells[at] == table.header.cells[at] or not form.match(cells[at]):
                break
        else:
            people += 1
        if people > room or len(waiting) > room + MAX_USERS:
            raise _too_many(table.sheet, layout)
        whole = "\0".join(cells)
        if whole.count("\0") >= len(cells):
            whole = "\0".join(cell.replace("\0", "") for cell in cells)
        waiting.append((row.number, whole, row.hidden, row.lines))
    return (Row(n, whole.split("\0"), hidden, lines) for n, whole, hidden, lines in waiting)


def _too_many(sheet: Sheet, layout: Layout) -> RosterTooLarge:
    return RosterTooLarge(
        f"It is past the limit of {MAX_USERS:,} {layout.unit}.",
        hint="Split it"
        + (", or pick one sheet with --sheet." if sheet.name else " into several files."),
    )


def _body(
    table: Table, header_cells: list[str], rows: Iterator[Row], layout: Layout
) -> Iterator[tuple[Row, Header]]:
    """Yield each row with the header above it. A new page may repeat that, or reorder it."""
    header, score = table.header, layout.score(header_cells)
    keys = list(filter(None, map(key, header_cells)))
    for row in rows:
        first = next(filter(str.strip, row.cells), "")[:500]
        may_be_header = key(first) in keys or (not first[-2:].isdigit() and layout.claim(first))
        if not may_be_header or layout.score(row.cells) < score:
            yield row, header
        elif list(filter(None, map(key, row.cells))) == keys:
            header = table.header
        else:
            header = layout.match(row.cells, ())
            if header.columns.keys() != table.header.columns.keys():
                raise RosterError(
                    f"A second table, with other columns, starts in "
                    f"{place(table.sheet.name, row.number)}.",
                    hint="Move it to a file of its own.",
                )


def _add(table: Table, header: Header, row: Row, width: int, layout: Layout) -> None:
    cells, where = row.cells, place(table.sheet.name, row.number)
    texts = header.read(cells)
    is_exported = header.is_export and texts.get("can_bid") and texts.get("area")
    reason = swallowed(table.sheet.separator, table.header.columns, row, width)
    reason = reason or unsplit(cells, width)
    if not is_exported and not DITTO_MARKS.isdisjoint(texts.values()):
        reason = reason or _fill_dittos(table, texts, layout)
    if not reason and not is_exported and layout.is_note(cells, texts):
        if said := [text for cell in cells if not is_nothing(text := tidy(cell[:200]))]:
            table.notes.append(f"{where} ({quoted(' '.join(said))})")
            table.heading = said[0] if len(said) == 1 and _HEADING.fullmatch(said[0]) else ""
    elif reason := reason or slipped(table.sheet.separator, cells, texts, width):
        table.misshapen.append(f"{where}: {reason}")
    else:
        watched = {header.labels[at]: cells[at][:200] for at in header.watched if at < len(cells)}
        whole = "\0" + "\0".join(cells)
        table.records.append(Record(where, texts, watched, row.hidden, whole, table.heading))


def _fill_dittos(table: Table, texts: dict[str, str], layout: Layout) -> str | None:
    """Put the cell above in place of each ditto mark, or say why that cannot be done."""
    fields = [field for field in texts if texts[field] in DITTO_MARKS and layout.may_repeat(field)]
    if fields and not table.records:
        return 'a ditto mark or a quote (") has no cell above it to repeat'
    texts |= {field: table.records[-1].texts[field] for field in fields}
    return None


def _check_width(sheet: Sheet, row: Row) -> None:
    if "".join(row.cells[MAX_COLUMNS:]).strip():
        last = max(at for at, cell in enumerate(row.cells) if cell.strip())
        raise RosterTooLarge(
            f"It is past the limit of {MAX_COLUMNS} columns: {place(sheet.name, row.number)} "
            f"reaches column {column_letter(last)}.",
            hint=FEWER_COLUMNS,
        )
    del row.cells[MAX_COLUMNS:]
