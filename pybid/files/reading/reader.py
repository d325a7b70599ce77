"""The one way from a file to its rows, whichever kind of file it is."""

import re
from collections.abc import Callable, Iterator
from contextlib import closing
from dataclasses import dataclass

from pybid.bidding.core.wording import some
from pybid.errors import RosterError
from pybid.files.reading.cells import tidy
from pybid.files.reading.dates import DateOrder, OrderEvidence, settle_order
from pybid.files.reading.headers import NAME_FIELDS, Header
from pybid.files.reading.layout import Layout
from pybid.files.reading.opening import File
from pybid.files.reading.selection import select_tables
from pybid.files.reading.sources import open_source
from pybid.files.reading.tables import Record, Table

_NUMERIC_DATE = re.compile(r"\0 ?(\d\d?[-/.]\d\d?[-/.]\d{2,4})(?![^\0 ,])")
NAME_PARTS = ("name", "first_name", "last_name", "suffix")


@dataclass(frozen=True)
class Reading:
    """A file's tables, and what is found wrong or doubtful as their cells are read."""

    sha256: str
    tables: list[Table]
    left_out_sheets: list[str]
    problems: list[str]
    """With any, the file must not be applied."""
    warnings: list[str]

    @property
    def header(self) -> Header:
        return self.tables[0].header

    @property
    def sheets(self) -> list[str]:
        return [table.sheet.name for table in self.tables if table.sheet.name]

    @property
    def columns(self) -> dict[str, str]:
        """Which header feeds which field. The parts of a name count as one field."""
        labels = {field: self.header.label(field) for field in self.header.columns}
        name = " + ".join(labels[part] for part in NAME_PARTS if part in labels)
        return dict(("name", name) if f in NAME_PARTS else (f, labels[f]) for f in labels)

    @property
    def left_out_columns(self) -> list[str]:
        headers = (table.header for table in self.tables)
        return list(dict.fromkeys(h.labels[at] for h in headers for at in h.left_out()))

    def records(self) -> Iterator[tuple[Table, Record]]:
        return ((table, record) for table in self.tables for record in table.records)

    def date_order(self, given: DateOrder | None, dates: OrderEvidence) -> DateOrder | None:
        """Settle day and month order. If the dates that are read do not, any column may."""
        if given not in (None, "mdy", "dmy"):
            raise RosterError(f"--date-order is mdy or dmy, not {given!r}.")
        if given:
            return given
        others = OrderEvidence()
        for _, record in () if dates.proofs else self.records():
            for text in _NUMERIC_DATE.findall(record.whole):
                others.add(text, "")
        order, problems = settle_order(dates, others)
        self.problems[:0] = problems
        return order


def read_file(
    file: File,
    layout: Layout,
    *,
    sheet: str | None,
    encoding: str | None,
    progress: Callable[[str], None] = lambda _: None,
) -> Reading:
    """Find a file's rows. One that cannot be read at all raises; bad rows are its `problems`."""
    source = open_source(file, layout, sheet, encoding)
    with closing(source.sheets) as sheets:
        tables, left_out_sheets = select_tables(sheets, layout, progress)
    problems = [problem for table in tables for problem in table.misshapen]
    reading = Reading(source.sha256, tables, left_out_sheets, problems, source.warnings)
    reading.warnings.extend(reading.header.warnings)
    if notes := [note for table in tables for note in table.notes]:
        reading.warnings.append(f"Left out, as not a person: {'; '.join(notes)}.")
    if hidden := [_who(record) for _, record in reading.records() if record.hidden]:
        count = "1 hidden row was" if len(hidden) == 1 else f"{len(hidden):,} hidden rows were"
        reading.warnings.append(
            f"{count} read like any other: {some(hidden)}. To leave a row out, delete it."
        )
    return reading


def name_in(record: Record) -> str:
    """The name in a row, as typed."""
    return tidy(" ".join(record.texts.get(part, "") for part in NAME_PARTS if part in NAME_FIELDS))


def _who(record: Record) -> str:
    initials = tidy(record.texts.get("initials", ""))
    return f"{name_in(record)} ({initials or record.where})" if name_in(record) else initials
