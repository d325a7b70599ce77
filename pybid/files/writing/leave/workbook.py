"""XLSX: the scheduler's grid for each area, and a sheet of balances."""

from collections.abc import Iterator
from tempfile import TemporaryDirectory
from typing import Any

from xlsxwriter.exceptions import FileCreateError
from xlsxwriter.utility import xl_col_to_name

from pybid.bidding.leave.overview import AreaLeave, Pool
from pybid.errors import LimitExceeded, RosterError
from pybid.files.writing.leave.document import LeaveDocument, hours_left
from pybid.files.writing.workbook import Book

_BALANCES = "Balances"
_BALANCE_TITLES = ("Initials", "Name", "Area", "Pool", "Accrued", "Carried", "Used", "Left")
_DAY_TITLES = ("Date", "Day", "Holiday")
_MOST_COLUMNS = 16_384
_MOST_EMPTY_SLOTS = 100


def write_xlsx(document: LeaveDocument) -> bytes:
    """A row a day. Each pool has a column for its number of slots, and then one for each slot."""
    title = f"{document.year.year} leave"
    try:
        with TemporaryDirectory() as spool:  # in memory, 800 areas would take 600 MB
            book = Book(title, document.zone, reserved=[_BALANCES], spool=spool)
            for leave in document.leave():
                _add_area(book, document, leave)
            book.add_table(_BALANCES, _BALANCE_TITLES, _balances(document))
            return book.close()
    except (OSError, FileCreateError) as error:
        raise RosterError(
            f"The workbook cannot be put together in a temporary folder: {error}.",
            hint="Set TMPDIR to a folder that has room.",
        ) from error


def _add_area(book: Book, document: LeaveDocument, leave: AreaLeave) -> None:
    widths = [(pool, _width(pool)) for pool in leave.pools]
    titles, starts = list(_DAY_TITLES), []
    for pool, width in widths:
        starts.append(len(titles))
        prefix = f"{pool.name} slot" if len(widths) > 1 else "Slot"
        titles += [f"{prefix}s", *(f"{prefix} {number}" for number in range(1, width + 1))]
    if len(titles) > _MOST_COLUMNS:
        raise LimitExceeded(
            f"{leave.area.code} has more off on one day than a sheet has columns.",
            hint="Export it as .csv.",
        )

    def rows() -> Iterator[list[object]]:
        for index, date in enumerate(document.calendar):
            row: list[object] = [date.day, date.weekday.title(), date.holiday]
            for pool, width in widths:
                day = pool.days[index]
                off = [document.people[each.user_id].initials for each in day.off]
                row += [day.slots, *off, *[None] * (width - len(off))]
            yield row

    sheet = book.add_table(book.free_name(leave.area.code), titles, rows())
    for start, (_, width) in zip(starts, widths, strict=True):
        _shade_closed_slots(book, sheet, start, width, len(document.calendar))


def _width(pool: Pool) -> int:
    """A column for each slot that could be taken, and for whoever is off beyond the slots."""
    slots = min(max(day.slots for day in pool.days), len(pool.people), _MOST_EMPTY_SLOTS)
    return max(1, slots, pool.most_off)


def _shade_closed_slots(book: Book, sheet: Any, column: int, width: int, days: int) -> None:
    slots = f"${xl_col_to_name(column)}2"
    rule = {"type": "formula", "criteria": f"=COLUMN()-{column + 1}>{slots}", "format": book.shade}
    sheet.conditional_format(1, column + 1, days, column + width, rule)


def _balances(document: LeaveDocument) -> Iterator[tuple[object, ...]]:
    for each in document.balances():
        who, pool = document.people[each.user_id], document.bidders[each.user_id].pool
        hours = (each.accrued, each.carried, each.used, hours_left(each))
        yield (who.initials, who.name, who.area, pool, *hours)
