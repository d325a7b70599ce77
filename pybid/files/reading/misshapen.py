"""Say why a row's cells do not line up with the header. Each function gives None if they do."""

import re

from pybid.files.reading.cells import has_no_value, plain
from pybid.files.reading.headers import NAME_FIELDS
from pybid.files.reading.sheets import (
    Row,
    quoted,
)

_PART_OF_A_DATE = re.compile(r"\d[-/.]\d|[a-z] \d|\d [A-Za-z]")  # as no key is


def swallowed(separator: str, columns: dict[str, int], row: Row, width: int) -> str | None:
    """Tell rows that stray quotes have joined from a cell that has several lines."""
    if not row.lines:
        return None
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


def unsplit(cells: list[str], width: int) -> str | None:
    """Spot a row that has another separator than its header."""
    is_alone = not any(map(str.strip, cells[1:]))
    if is_alone and max(map(cells[0].count, ";\t")) >= max(width - 1, 2):
        return f"{quoted(cells[0])} is not split as the header is"
    return None


def slipped(separator: str, cells: list[str], texts: dict[str, str], width: int) -> str | None:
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
