"""Warnings about a file that can be read, but may not say what its keeper meant."""

import re
from collections import defaultdict
from collections.abc import Iterator
from datetime import date
from itertools import pairwise

from pybid.bidding.core.lookup import some
from pybid.files.reading.headers import DATE_FIELDS, Header
from pybid.files.reading.people import Person
from pybid.files.reading.sheets import place, quoted
from pybid.files.reading.tables import Table


def find(tables: list[Table], people: list[Person], bid_year: int) -> list[str]:
    """Every warning about the file's content."""
    notes = [
        f"{place(table.sheet.name, number)} ({quoted(text)})"
        for table in tables
        for number, text in table.notes
    ]
    warnings = [f"Left out, as not a person: {'; '.join(notes)}."] if notes else []
    if not tables[0].header.is_export:
        warnings += _gaps(people, bid_year)
        warnings += _unused_dates(tables[0].header)
        warnings += _swapped_by_a_spreadsheet(tables)
    return warnings + list(_ranks_against_dates(people))


def who(person: Person) -> str:
    """Name a person in a message."""
    initials = person.values.get("initials")
    return f"{person.values['name']} ({initials or person.where})"


def _some(people: list[Person]) -> str:
    return some([who(person) for person in people])


def _dates(person: Person) -> list[date | None]:
    return [person.values[field] for field in DATE_FIELDS if field in person.values]


def _gaps(people: list[Person], bid_year: int) -> Iterator[str]:
    if found := [person for person in people if person.values.get("area", "") is None]:
        yield f"With no area, these go to NO BID: {_some(found)}."
    if found := [person for person in people if _dates(person) and not any(_dates(person))]:
        yield f"With no date, these rank last in their area: {_some(found)}."
    if found := [p for p in people if any(day and day.year > bid_year for day in _dates(p))]:
        yield f"These have a date after {bid_year}: {_some(found)}."


def _unused_dates(header: Header) -> Iterator[str]:
    labels = [label for label in header.left_out if re.search("(?i)date|senior", label)]
    if labels and header.columns.keys().isdisjoint(DATE_FIELDS):
        yield (
            f"No date was read. If {quoted(labels[0])} is the seniority date, "
            f'add --column "cumulative_bu_date={labels[0]}".'
        )


def _swapped_by_a_spreadsheet(tables: list[Table]) -> Iterator[str]:
    """Spot a list that was opened under another country's settings.

    The spreadsheet then turns 3/4/2004 into a date cell the wrong way round, and leaves
    15/3/2004, which it cannot read, as text.
    """
    days: list[int] = []
    text_dates = 0
    for table in tables:
        for _, texts in table.people if table.sheet.name else ():
            for text in (texts[field] for field in DATE_FIELDS if field in texts):
                if len(text) == 10 and text[4] == "-" and text[8:].isdecimal():
                    days.append(int(text[8:]))
                else:
                    text_dates += text.count("/") == 2 or text.count(".") == 2
    if text_dates and len(days) >= 3 and max(days) <= 12:
        yield (
            "Some dates are text, and no date cell has a day after the 12th. The spreadsheet may "
            "have swapped day and month in those cells: compare them with the original list."
        )


def _ranks_against_dates(people: list[Person]) -> Iterator[str]:
    """Name each pair of neighbours, in an area's rank order, whom the dates put the other way."""
    areas: dict[str | None, list[Person]] = defaultdict(list)
    for person in people:
        if person.rank is not None and not person.values.get("excluded_from_bidding"):
            areas[person.values.get("area")].append(person)

    def seniority(person: Person) -> list[date]:
        return [day or date.max for day in _dates(person)]

    for members in areas.values():
        members.sort(key=lambda person: (person.rank, seniority(person)))
        for ahead, behind in pairwise(members):
            if seniority(ahead) > seniority(behind):
                yield (
                    f"{who(ahead)} has rank {ahead.rank} and {who(behind)} has rank {behind.rank}, "
                    "but their dates put them the other way round. The dates decide."
                )
