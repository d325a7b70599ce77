"""Find the table in a sheet, and keep only the cells that feed a field."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import chain, islice, zip_longest

from pybid.bidding.roster.merge import RosterTooLarge
from pybid.bidding.roster.users import MAX_USERS
from pybid.errors import RosterError
from pybid.files.reading.cells import has_no_value, is_nothing, plain, tidy
from pybid.files.reading.dates import OrderEvidence
from pybid.files.reading.headers import (
    DATE_FIELDS,
    Choices,
    Header,
    claim,
    key,
    match_header,
    named_fields,
)
from pybid.files.reading.notes import is_note
from pybid.files.reading.sheets import MAX_COLUMNS, Row, Sheet, column_letter, place, quoted

HEADER_WITHIN = 100  # rows that hold anything
_SAMPLE = 20
_CELL_LENGTH = 300  # longer than any valid value, so a cut cell is still refused
_DAY_AND_MONTH = re.compile(r"\0 ?(\d\d?[-/.]\d\d?[-/.]\d{2,4})(?![^\0 ])")


@dataclass
class Table:
    """The people of one sheet, as text by field."""

    sheet: Sheet
    header: Header
    people: list[tuple[int, dict[str, str]]] = field(default_factory=list)
    notes: list[tuple[int, str]] = field(default_factory=list)
    """The rows that are not people, with what they say."""
    misshapen: dict[int, str] = field(default_factory=dict)
    """Rows whose cells do not line up with the header, with the reason."""
    all_dates: OrderEvidence = field(default_factory=OrderEvidence)
    """From every column, the ones left out too."""


def header_score(cells: Sequence[str], choices: Choices) -> tuple[bool, bool, int]:
    """How much a row looks like a roster's header: with initials, with a name, and how full."""
    fields = named_fields(cells, choices)
    return {"initials", "name"} <= fields, "name" in fields, len(fields)


def find_header(top: Sequence[Row], choices: Choices) -> tuple[int, list[str]] | None:
    """Pick the header among a sheet's first rows: its position there, and its cells."""
    best, found = (False, False, 0), None
    for index, row in enumerate(top[:HEADER_WITHIN]):
        cells, score = row.cells, header_score(row.cells, choices)
        if index and top[index - 1].number == row.number - 1:
            stacked = _stack(top[index - 1].cells, cells, dates_only=score[0])
            if stacked != cells and (stacked_score := header_score(stacked, choices)) >= score:
                cells, score = stacked, stacked_score
        if score > best:
            best, found = score, (index, cells)
        elif best[0]:
            break
    return found if best[1] else None


def _stack(upper: list[str], lower: list[str], *, dates_only: bool) -> list[str]:
    """Read two rows as one header, such as "Seniority" above "Date".

    Above a header that works alone there may be any text, so then only dates are looked for.
    """
    if sum(1 for cell in upper if cell.strip()) < 2:
        return lower  # a title
    stacked, group, joins = [], "", False
    for above, below in islice(zip_longest(upper, lower, fillvalue=""), MAX_COLUMNS):
        above, below = above[:100].strip(), below[:100]
        group = above or group  # a merged cell has its text in the first column
        whole = f"{group} {below}" if key(below) else above
        found = claim(whole) if above or not claim(below) else None
        stacked.append(whole if found and (found[0].endswith("_date") or not dates_only) else below)
        joins = joins or bool(key(below) and claim(stacked[-1]))
    return stacked + lower[len(stacked) :] if joins else lower


def read_table(sheet: Sheet, choices: Choices, room: int) -> Table | None:
    """Read a sheet that has a roster's header, with at most `room` people."""
    top = list(islice(sheet.rows, HEADER_WITHIN + _SAMPLE))
    found = find_header(top, choices)
    if not found:
        for row in top:
            _check_width(sheet, row)
        return None
    index, cells = found
    _check_width(sheet, Row(top[index].number, cells))
    below = top[index + 1 :]
    width = max(len(cells), *(len(row.cells) for row in below[:_SAMPLE]), 0)
    padded = (cells + [""] * width)[: min(width, MAX_COLUMNS)]
    table = Table(sheet, match_header(padded, below[:_SAMPLE], choices))
    for row, header in _body(table, cells, chain(below, sheet.rows), choices):
        _add(table, header, row, len(cells))
        if len(table.people) > room or len(table.notes) > MAX_USERS:
            raise RosterTooLarge(
                f"It is past the limit of {MAX_USERS:,} users. Split it by facility"
                + (", or pick one sheet with --sheet." if sheet.name else ".")
            )
    return table


def _body(
    table: Table, header_cells: list[str], rows: Iterator[Row], choices: Choices
) -> Iterator[tuple[Row, Header]]:
    """Yield each row with the header above it. A new page may repeat that, or reorder it."""
    header, score = table.header, header_score(header_cells, choices)
    keys = set(filter(None, map(key, header_cells)))
    for row in rows:
        _check_width(table.sheet, row)
        first = next((cell[:100] for cell in row.cells if cell.strip()), "")
        if not ((key(first) in keys or claim(first)) and header_score(row.cells, choices) >= score):
            yield row, header
        elif [key(cell) for cell in row.cells if key(cell)] == list(
            filter(None, map(key, header_cells))
        ):
            header = table.header
        else:
            header = match_header(row.cells[:MAX_COLUMNS], (), choices)
            if header.columns.keys() != table.header.columns.keys():
                raise RosterError(
                    f"A second table, with other columns, starts in "
                    f"{place(table.sheet.name, row.number)}. Move it to a file of its own."
                )


def _add(table: Table, header: Header, row: Row, width: int) -> None:
    cells = row.cells
    values = {
        name: cells[at].strip()[:_CELL_LENGTH] if at < len(cells) else ""
        for name, at in header.columns.items()
    }
    if not "".join(cells[1:]).strip() and max(map(cells[0].count, ";\t")) >= max(width - 1, 2):
        table.people.append((row.number, values))
        table.misshapen[row.number] = f"{quoted(cells[0])} is not split as the header is"
        return
    is_exported_row = header.is_export and values.get("can_bid") and values.get("area")
    if not is_exported_row and is_note(cells, values):
        if texts := [text for cell in cells if not is_nothing(text := tidy(cell[:200]))]:
            table.notes.append((row.number, " ".join(texts)[:200]))
        return
    table.people.append((row.number, values))
    if table.sheet.separator and (
        reason := _misshapen(table.sheet.separator, cells, values, width)
    ):
        table.misshapen[row.number] = reason
    for text in _DAY_AND_MONTH.findall("\0" + "\0".join(cells)):
        table.all_dates.add(text, "")


def _misshapen(separator: str, cells: list[str], values: dict[str, str], width: int) -> str | None:
    """Say why the cells of a text row may have slipped into the wrong columns."""
    for cell in values.values():
        if cell.count(separator) >= max(width - 1, 1) and ("\n" in cell or "\r" in cell):
            return f'a stray quote (") joins it to the next row in {quoted(cell)}'
    last = next(reversed(values))  # a date there proves that all before it line up
    extra = [cell for cell in cells[width:] if cell.strip()]
    if extra and (last not in DATE_FIELDS or has_no_value(plain(values[last]))):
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
            f"reaches column {column_letter(last)}. Delete the columns that are not needed."
        )
    del row.cells[MAX_COLUMNS:]
