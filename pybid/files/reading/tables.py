"""Find the table in a sheet, and keep only the cells that feed a field."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import chain, islice, zip_longest
from typing import NamedTuple

from pybid.bidding.roster.merge import RosterTooLarge
from pybid.bidding.roster.users import MAX_USERS
from pybid.errors import RosterError
from pybid.files.reading.cells import has_no_value, is_nothing, plain, tidy
from pybid.files.reading.headers import NAME_FIELDS, Header, Layout, Score, key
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

HEADER_WITHIN = 100  # rows that hold anything
_KEY = re.compile(r"(?:\w{1,4}|[\w-]*\d\w*|\S+@\S+)$")
_NAME = re.compile(r"(?:\d+\W+)?[^\W\d]")
_HEADING = re.compile(r"[^\d=]{1,30}")
_PART_OF_A_DATE = re.compile(r"\d[-/.]\d|[a-z] \d|\d [A-Za-z]")  # as no key is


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


def find_header(top: Sequence[Row], layout: Layout) -> tuple[int, list[str]] | None:
    """Pick the header among a sheet's first rows: its position there, and its cells."""
    best, found = Score(), None
    for index, row in enumerate(top[:HEADER_WITHIN]):
        cells, score = row.cells, layout.score(row.cells)
        if index and top[index - 1].number == row.number - 1:
            upper = top[index - 1].cells
            if (whole := layout.completes(upper, cells)) and layout.score(whole).is_usable:
                return index, whole
            stacked = _stack(upper, cells, layout, works_alone=score.is_complete)
            if stacked != cells and (stacked_score := layout.score(stacked)) >= score:
                cells, score = stacked, stacked_score
        if score > best:
            best, found = score, (index, cells)
        elif best.is_complete:
            break
    return found if best.is_usable else None


def _stack(upper: list[str], lower: list[str], layout: Layout, *, works_alone: bool) -> list[str]:
    """Read two rows as one header, such as "Seniority" above "Date"."""
    if sum(1 for cell in upper if cell.strip()) < 2:
        return lower  # a title
    stacked, group, joins = [], "", False
    for above, below in islice(zip_longest(upper, lower, fillvalue=""), MAX_COLUMNS):
        above, below = above[:200].strip(), below[:200]
        group = above or (group if key(below) else "")  # a merged cell's text is in its first
        claims = layout.claim(below)
        is_one = (claims and group and lower.count(below) > 1) or (
            (above or not claims)
            and layout.joins(group, below if key(below) else "", works_alone=works_alone)
        )
        stacked.append((f"{group} {below}" if key(below) else above) if is_one else below)
        joins = joins or bool(key(below) and layout.claim(stacked[-1]))
    return stacked + lower[len(stacked) :] if joins else lower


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
    if reason := _swallowed(table, top[index], len(cells)):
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
    reason = _swallowed(table, row, width) or _unsplit(cells, width)
    if not is_exported and not DITTO_MARKS.isdisjoint(texts.values()):
        reason = reason or _fill_dittos(table, texts, layout)
    if not reason and not is_exported and layout.is_note(cells, texts):
        if said := [text for cell in cells if not is_nothing(text := tidy(cell[:200]))]:
            table.notes.append(f"{where} ({quoted(' '.join(said))})")
            table.heading = said[0] if len(said) == 1 and _HEADING.fullmatch(said[0]) else ""
    elif reason := reason or _slipped(table.sheet.separator, cells, texts, width):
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


def _swallowed(table: Table, row: Row, width: int) -> str | None:
    """Tell rows that stray quotes have joined from a cell that has several lines."""
    if not row.lines:
        return None
    separator, columns = table.sheet.separator, table.header.columns
    is_spaced = row.lines[0].partition(separator)[2].startswith(" ")
    gap = re.compile(re.escape(separator) + ("" if is_spaced else "(?! )"))  # prose has a space
    lines = [gap.split(line.strip("\r\n")) for line in row.lines]
    reach = max(*columns.values(), 1)
    who = next((columns[f] for f in ("initials", *sorted(NAME_FIELDS)) if f in columns), 0)
    keys = [cells[who] for cells in lines if len(cells) > reach]
    rows = sum(1 for text in keys if not _PART_OF_A_DATE.search(text))
    if rows < 2 or sum(len(cells) - 1 for cells in lines) < width - 1 + reach:
        return None
    return (
        f'a stray quote (") joins it to the next row, {quoted(row.lines[1].strip())}; '
        "remove the quote, or write out what a ditto mark stands for"
    )


def _unsplit(cells: list[str], width: int) -> str | None:
    is_alone = not any(map(str.strip, cells[1:]))
    if is_alone and max(map(cells[0].count, ";\t")) >= max(width - 1, 2):
        return f"{quoted(cells[0])} is not split as the header is"
    return None


def _slipped(separator: str, cells: list[str], texts: dict[str, str], width: int) -> str | None:
    """Say why the cells of a text row may have slipped into the wrong columns."""
    if not separator or len(cells) == width:
        return None
    if len(cells) < width and separator in cells:
        return 'two quotes (") join two cells; write out what the ditto marks stand for'
    last = next(reversed(texts))  # a date there proves that all before it line up
    extra = [cell for cell in cells[width:] if cell.strip()]
    if extra and (not last.endswith("_date") or has_no_value(plain(texts[last]))):
        return (
            f"{quoted(extra[0])} lies beyond the last header; "
            f"if a cell holds {separator!r}, put that cell in quotes"
        )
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
