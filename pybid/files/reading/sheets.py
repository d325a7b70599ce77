"""What every format is reduced to: sheets of numbered rows of text, within fixed limits."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from pybid.bidding.roster.merge import RosterTooLarge
from pybid.errors import RosterError

_MAX_ROWS = 1_100_000  # blank ones too: a little more than a spreadsheet holds
MAX_COLUMNS = 200
CELL_LENGTH = 5000  # longer than any valid value, so a cut cell is still refused
MAX_MEGABYTES = 50
MAX_BYTES = MAX_MEGABYTES * 1024 * 1024

FEWER_COLUMNS = "Delete the columns that are not needed."
USE_A_SPREADSHEET = "Put the list in a spreadsheet, and save it as XLSX, XLS, ODS or CSV."


class Row(NamedTuple):
    """A row, under the number that a spreadsheet shows beside it."""

    number: int
    cells: list[str]
    hidden: bool = False
    lines: Sequence[str] = ()
    """Its lines in a text file, if quotes hold several together."""


@dataclass(frozen=True)
class Sheet:
    """The rows that hold anything. They are streamed, so a sheet can be read only once."""

    rows: Iterator[Row]
    name: str = ""
    hidden: bool = False
    counts_from_1904: bool = False
    separator: str = ""
    """What splits the cells of a text file; empty for a workbook."""


def check_row_count(count: int) -> None:
    if count > _MAX_ROWS:
        raise RosterTooLarge(f"It has more than {_MAX_ROWS:,} rows.", hint="Delete the empty ones.")


def no_sheet(wanted: str | None, names: list[str]) -> RosterError:
    return RosterError(
        f"It has no sheet {wanted!r}.", hint=f"Give --sheet one of: {', '.join(map(repr, names))}."
    )


def column_letter(index: int) -> str:
    """Name a column as a spreadsheet does: 0 is A, and 26 is AA."""
    rest, last = divmod(index, 26)
    return (column_letter(rest - 1) if rest else "") + chr(ord("A") + last)


def place(sheet: str, row: int) -> str:
    """Say where a row is, for a message."""
    return f"sheet {sheet!r}, row {row}" if sheet else f"row {row}"


def quoted(text: str) -> str:
    """Show a cell in a message: short, and with control characters spelled out."""
    return repr(text if len(text) <= 60 else text[:57] + "...")
