"""Split text into rows and cells."""

import csv
import re
from collections.abc import Iterator

from pybid.bidding.roster.merge import RosterTooLarge
from pybid.errors import RosterError
from pybid.files.reading.sheets import MAX_COLUMNS, Row, Sheet, check_row_count

SEPARATORS = ",;\t|"
_MAX_ROW_LENGTH = 100_000
_LINE = re.compile(rf"(?=[\s\S])[^\r\n]{{0,{_MAX_ROW_LENGTH + 1}}}(?:\r?\r?\n|\r)?")
_SEPARATOR_LINE = re.compile(r'"?sep=(.)"?[,;\t]*(?:\r\n|\r|\n)', re.IGNORECASE)


def split(text: str, separator: str) -> Sheet:
    """Read the text as one sheet. A first line such as `sep=;` wins over `separator`."""
    start = 0
    if declared := _SEPARATOR_LINE.match(text):  # Excel neither shows nor counts this line
        start = declared.end()
        separator = separator if declared[1] in '"\r ' else declared[1]
    return Sheet(_rows(text, start, separator), separator=separator)


def _rows(text: str, start: int, separator: str) -> Iterator[Row]:
    number = 1
    lines: list[str] = []  # those of the row being read: several, if a cell holds a line break

    def feed() -> Iterator[str]:
        length = 0
        for line in _LINE.finditer(text, start):
            length = (length if lines else 0) + line.end() - line.start()
            if length > _MAX_ROW_LENGTH:
                raise _open_quote(number) if lines else _long_row(number)
            lines.append(line[0])
            yield lines[-1]

    for cells in csv.reader(feed(), delimiter=separator, skipinitialspace=True):
        check_row_count(number)
        if len(lines) > 1 or (cells and cells[-1].endswith(("\r", "\n"))):
            _check_quotes(lines, separator, number)
        if len(cells) == len(lines) == 1 and cells[0].count(separator) > 1:
            # A spreadsheet that expected another separator saves each whole row in quotes.
            cells = next(csv.reader(cells, delimiter=separator, skipinitialspace=True))
        if any(map(str.strip, cells)):
            yield Row(number, cells, lines=lines[:] if len(lines) > 1 else ())
        lines.clear()
        number += 1


def _check_quotes(lines: list[str], separator: str, number: int) -> None:
    """Refuse a quote that is never closed: it would swallow the people below it."""
    try:
        list(csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=True))
    except csv.Error as error:
        raise _open_quote(number) from error


def _open_quote(number: int) -> RosterError:
    return RosterError(
        f'A quote (") opens in row {number} and is not closed.', hint="Close or remove it."
    )


def _long_row(number: int) -> RosterError:
    return RosterTooLarge(
        f"Row {number} is past the limit of {_MAX_ROW_LENGTH:,} characters.",
        hint=f"Give each person a row of their own, with at most {MAX_COLUMNS} columns.",
    )
