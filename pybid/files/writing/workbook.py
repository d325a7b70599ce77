"""XLSX, with one sheet for each area."""

import io
import re
from collections.abc import Iterable, Sequence
from datetime import date, datetime, tzinfo
from functools import cache
from itertools import count
from typing import Any

import xlsxwriter

from pybid.bidding.core.fields import FIELD_TITLES
from pybid.files.writing.data import as_text, records
from pybid.files.writing.document import AreaRoster, Document, printable

_FIRST_TRUE_DATE = date(1900, 3, 1)  # Excel has no earlier day, or counts a 29 February 1900
_SHEET_NAME_LENGTH = 31
_WIDEST_COLUMN = 50


def write_xlsx(document: Document) -> bytes:
    book = Book(f"{document.year.year} bid roster", document.zone)
    for area in document.areas or [AreaRoster("Roster", None, [])]:
        rows = (record.values() for record in records(area))
        book.add_table(book.free_name(area.code), list(FIELD_TITLES.values()), rows)
    return book.close()


class Book:
    """Dates are date cells, times are local, and text is never a formula, a number or a link."""

    def __init__(
        self, title: str, zone: tzinfo, *, reserved: Iterable[str] = (), spool: str | None = None
    ) -> None:
        """`reserved` are the names that `free_name` must leave for other sheets.

        With `spool`, a folder, the rows wait there and not in memory.
        """
        self._out, self._zone, self._spool = io.BytesIO(), zone, spool
        options = {"constant_memory": True, "tmpdir": spool} if spool else {"in_memory": True}
        self._book = book = xlsxwriter.Workbook(self._out, options)
        book.set_properties({"title": title})
        self._taken = {"history", *map(str.lower, reserved)}  # Excel keeps History for itself
        self._heading = book.add_format(
            {"bold": True, "font_color": "white", "bg_color": "#16395B"}
        )
        self._style = cache(lambda code: book.add_format({"num_format": code, "align": "left"}))
        self.shade = book.add_format({"bg_color": "#D0D5DC"})

    def free_name(self, code: str) -> str:
        """The nearest name to the code that Excel accepts and no other sheet has."""
        stem = re.sub(r"[][:*?/\\'\ufffe\uffff]|[^\x00-\uffff]", "_", printable(code))
        suffixes = (f" ({number})" if number > 1 else "" for number in count(1))
        names = (stem[: _SHEET_NAME_LENGTH - len(suffix)] + suffix for suffix in suffixes)
        name = next(name for name in names if name.lower() not in self._taken)
        self._taken.add(name.lower())
        return name

    def add_table(self, name: str, titles: Sequence[str], rows: Iterable[Iterable[object]]) -> Any:
        """Add a sheet that can be filtered and printed, and return it."""
        sheet, row = self._book.add_worksheet(name), 0
        widths = [len(title) + 2 for title in titles]  # with room for the filter's button
        for column, title in enumerate(titles):
            _write_text(sheet, 0, column, title, self._heading)
        for row, values in enumerate(rows, 1):
            for column, value in enumerate(values):
                if text := as_text(value):
                    self._write(sheet, row, column, value, text)
                    widths[column] = max(widths[column], len(text))
        for column, width in enumerate(widths):
            sheet.set_column(column, column, min(width + 2, _WIDEST_COLUMN))
        sheet.freeze_panes(1, 2)
        sheet.autofilter(0, 0, row, len(titles) - 1)
        sheet.repeat_rows(0)
        sheet.set_landscape()
        sheet.fit_to_pages(1, 0)
        if self._spool:  # or each sheet would keep a file open, and a process has only so many
            sheet._opt_close()
        return sheet

    def close(self) -> bytes:
        self._book.close()
        return self._out.getvalue()

    def _write(self, sheet: Any, row: int, column: int, value: object, text: str) -> None:
        if isinstance(value, datetime):
            local = value.astimezone(self._zone)
            pattern = f'yyyy-mm-dd hh:mm "{local.tzname()}"'
            sheet.write_datetime(row, column, local.replace(tzinfo=None), self._style(pattern))
        elif isinstance(value, date) and value >= _FIRST_TRUE_DATE:
            sheet.write_datetime(row, column, value, self._style("yyyy-mm-dd"))
        elif type(value) in (int, float):
            sheet.write_number(
                row, column, value, self._style("0" if type(value) is int else "0.00")
            )
        else:
            _write_text(sheet, row, column, text, self._style("@"))


def _write_text(sheet: Any, row: int, column: int, text: str, style: object) -> None:
    if text.startswith("<r>"):  # an older XlsxWriter passes it through as markup
        sheet.write_rich_string(row, column, *text[:2], text[2:], style)
    else:
        sheet.write_string(row, column, text, style)
