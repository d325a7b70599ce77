"""Choose the sheets to read."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from itertools import chain, islice

from pybid.bidding.roster.merge import RosterTooLarge
from pybid.bidding.roster.users import MAX_USERS
from pybid.errors import RosterError
from pybid.files.reading.cells import tidy
from pybid.files.reading.header_row import HEADER_WITHIN
from pybid.files.reading.headers import NAME_FIELDS, key
from pybid.files.reading.layout import Layout
from pybid.files.reading.sheets import Sheet, quoted
from pybid.files.reading.tables import Table, read_table


def select_tables(
    sheets: Iterable[Sheet], layout: Layout, progress: Callable[[str], None]
) -> tuple[list[Table], list[str]]:
    """Return the tables to read together, and the names of the sheets that were left out."""
    tables: list[Table] = []
    names: list[str] = []
    first_rows: list[str] = []
    minor_failures: list[RosterError] = []
    room = MAX_USERS
    for sheet in sheets:
        progress(f"Reading sheet {sheet.name!r}" if sheet.name else "Reading rows")
        names.append(sheet.name)
        top = list(islice(sheet.rows, HEADER_WITHIN))
        if widest := max(
            (list(filter(key, row.cells[:50])) for row in top[:5]), key=len, default=[]
        ):
            first_rows.append(", ".join(map(quoted, widest[:12])))
        try:
            table = _read(replace(sheet, rows=chain(top, sheet.rows)), layout, room)
        except RosterError as error:
            # A phone list or a hidden draft need not make sense, if another sheet is the list.
            has_initials = any(layout.score(row.cells).is_complete for row in top)
            if has_initials and not sheet.hidden:
                raise
            minor_failures.append(error)
            continue
        if table:
            tables.append(table)
            room -= len(table.records)
    if minor_failures and not any("initials" in table.header.columns for table in tables):
        raise minor_failures[0]
    if not tables:
        raise _no_header(first_rows, layout)

    tables = [table for table in tables if table.records or table.misshapen]
    if not tables:
        raise RosterError("It has a header, but no people below it.")
    tables = [table for table in tables if "initials" in table.header.columns] or tables
    tables = [table for table in tables if not table.sheet.hidden] or tables
    _check_one_list(tables, layout.noun)
    read = {table.sheet.name for table in tables}
    return tables, [name for name in names if name not in read]


def _read(sheet: Sheet, layout: Layout, room: int) -> Table | None:
    try:
        return read_table(sheet, layout, room)
    except RosterError as error:
        if not sheet.name or isinstance(error, RosterTooLarge):
            raise
        where = f"This is in sheet {sheet.name!r}; to read another alone, use --sheet."
        raise RosterError(error.detail, hint=f"{error.hint} {where}".lstrip()) from error


def _no_header(first_rows: list[str], layout: Layout) -> RosterError:
    if not first_rows:
        return RosterError("It is empty.", hint="Save it again, and check that it has rows.")
    return RosterError(
        f"No header names a column for {layout.needs}. "
        f"Near the top it has: {'; '.join(first_rows[:5])}.",
        hint=layout.advice,
    )


def _check_one_list(tables: list[Table], noun: str) -> None:
    """Several sheets are one list if they have the same header, and nobody is on two."""
    if len(tables) == 1:
        return
    if len({_shape(table) for table in tables}) > 1:
        raise _which_sheet(tables, noun, "their headers differ")
    seen: dict[tuple[str, ...], str] = {}
    for table in tables:
        fields = sorted(table.header.columns.keys() & {"initials", *NAME_FIELDS})
        for values in (record.texts for record in table.records):
            person = tuple(tidy(values[field]).casefold() for field in fields)
            sheet = seen.setdefault(person, table.sheet.name)
            if sheet != table.sheet.name and not table.header.is_export:
                who = quoted(" ".join(tidy(values[field]) for field in fields).strip())
                reason = f"{who} is on both {sheet!r} and {table.sheet.name!r}"
                raise _which_sheet(tables, noun, reason)


def _shape(table: Table) -> frozenset[tuple[str, str]]:
    return frozenset((field, key(table.header.label(field))) for field in table.header.columns)


def _which_sheet(tables: list[Table], noun: str, reason: str) -> RosterError:
    names = ", ".join(repr(table.sheet.name) for table in tables)
    return RosterError(
        f"The sheets {names} each look like {noun}, but {reason}.",
        hint="Choose one with --sheet NAME.",
    )
