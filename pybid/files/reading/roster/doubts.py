"""Warnings about a file that can be read, but may not say what its keeper meant."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sized
from contextlib import suppress
from datetime import date
from functools import lru_cache
from itertools import pairwise

from pybid.bidding.core.wording import some
from pybid.files.reading import spellings
from pybid.files.reading.cells import BadCell, clean, has_no_value
from pybid.files.reading.dates import DateOrder, read_date, without_time
from pybid.files.reading.headers import Header, claim_personal, key, mostly, offer
from pybid.files.reading.layout import Choices
from pybid.files.reading.reader import Reading
from pybid.files.reading.roster.columns import DATE_FIELDS, may_be_seniority
from pybid.files.reading.roster.people import Person
from pybid.files.reading.sheets import quoted
from pybid.files.reading.tables import Table

_LONGEST_CAREER = 60  # years
_ZERO_DAYS = (date(1969, 12, 31), date(1970, 1, 1))  # what a computer makes of no date
_HAS_LEFT = re.compile(rf"(?<!not )\b(?:{spellings.LEAVER_WORDS})\b", re.IGNORECASE)
_LEAVING = re.compile(spellings.LEAVING_HEADERS)
_key = lru_cache(maxsize=256)(key)
_LETTER_LOST = re.compile(r"\?\w|\?\?|\ufffd")


def find(
    reading: Reading, people: list[Person], choices: Choices, bid_year: int, order: DateOrder | None
) -> list[str]:
    """Every warning about the file's content. There is a person for each of its records."""
    warnings: list[str] = []
    if not reading.header.is_export:
        warnings += _leavers(reading, people, bid_year, order)
        warnings += _gaps(people, bid_year)
        warnings += _unused_dates(reading.header) if choices.keys().isdisjoint(DATE_FIELDS) else ()
        warnings += _swapped_by_a_spreadsheet(reading.tables)
    return warnings + list(_ranks_against_dates(people))


def possible_columns(header: Header) -> dict[str, list[str]]:
    """The columns left out that may hold the initials, and those that may hold the area."""
    found: dict[str, list[str]] = {"initials": [], "area": []}
    for at in header.left_out():
        name, values = key(header.cells[at]), header.values(at)
        if values and re.fullmatch(spellings.AREA_LIKE, name):
            found["area"].append(header.labels[at])
        elif re.search(spellings.KEY_LIKE, name) and len(set(values)) == len(values) > 0:
            is_short = mostly(re.compile(r"[\w.-]{2,16}").fullmatch, values)
            found["initials"] += [header.labels[at]] if is_short else []
    return found


def who(person: Person) -> str:
    """Name a person in a message."""
    initials = person.values.get("initials")
    return f"{person.values['name']} ({initials or person.where})"


def _count(people: Sized, one: str, many: str) -> str:
    return f"1 person {one}" if len(people) == 1 else f"{len(people):,} people {many}"


def _some(people: list[Person]) -> str:
    return some([who(person) for person in people])


def _dates(person: Person) -> list[date | None]:
    return [person.values[field] for field in DATE_FIELDS if field in person.values]


def _gaps(people: list[Person], bid_year: int) -> Iterator[str]:
    if early := [
        f"{who(person)} has {day}"
        for person in people
        for day in sorted(filter(None, _dates(person)))[:1]
        if day.year < bid_year - _LONGEST_CAREER or day in _ZERO_DAYS
    ]:
        yield (
            f"{_count(early, 'has', 'have')} a date that looks like a placeholder, and would be "
            f"the most senior: {some(early)}. Correct the date, or leave it blank."
        )
    if found := [person for person in people if _LETTER_LOST.search(person.values["name"])]:
        yield (
            f"These names may have lost letters to question marks: {_some(found)}. "
            "Export the list again as CSV UTF-8 or XLSX."
        )
    if found := [person for person in people if _dates(person) and not any(_dates(person))]:
        yield f"With no date, these rank last in their area: {_some(found)}."
    if found := [p for p in people if any(day and day.year > bid_year for day in _dates(p))]:
        yield f"These have a date after {bid_year}: {_some(found)}."


def _leavers(
    reading: Reading, people: list[Person], bid_year: int, order: DateOrder | None
) -> Iterator[str]:
    def is_past(text: str, person: Person) -> bool:
        """Whether it is a day from the person's start to the end of the year, or a yes."""
        with suppress(BadCell):
            if day := read_date(without_time(text), bid_year, order):
                start = min(filter(None, _dates(person)), default=date(1971, 1, 1))
                return start <= day and day.year <= bid_year
        year = re.fullmatch(r"(?:[^\W\d]+\W*|\d\d?\W)?(\d{4})", text)  # May 2019
        return 1971 <= int(year[1]) <= bid_year if year else text.lower() in spellings.YES

    def says_left(name: str, text: str, person: Person) -> bool:
        if _HAS_LEFT.search(text):
            return True
        if re.search("stat|^active", name) and text.upper() in spellings.LEAVER_CODES:
            return True
        if _LEAVING.search(name):
            return not has_no_value(text) if "reason" in name else is_past(text, person)
        return bool(re.search(spellings.STAYING_HEADERS, name)) and text.lower() in spellings.NO

    found = []
    for (table, record), person in zip(reading.records(), people, strict=True):
        cells = record.watched | {"the area": record.texts.get("area", "")}
        cells |= {"the sheet": table.sheet.name, "the heading above": record.heading}
        cells["the name"] = "".join(person.values["name"].partition("(")[1:])
        signs = [
            f"{label} is {quoted(text)}"
            for label, cell in cells.items()
            if cell and says_left(_key(label), text := clean(cell), person)
        ]
        if signs and not person.values.get("excluded_from_bidding"):
            found.append(f"{who(person)}, where {signs[0]}")
    if found:
        yield (
            f"{_count(found, 'seems', 'seem')} to have left, but would bid: {some(found)}. "
            "Delete such a row and import with --prune, or mark it in an Excluded column."
        )


def _unused_dates(header: Header) -> Iterator[str]:
    """Point to a column that was left out, and may be the one to rank by."""
    dated = [at for at in header.left_out() if may_be_seniority(header, at)]
    likely = [at for at in dated if re.search(spellings.SENIORITY_LIKE, key(header.cells[at]))]
    if header.columns.keys().isdisjoint(DATE_FIELDS):
        if labels := [header.labels[at] for at in likely or dated]:
            yield (
                f"No date was read. If {' or '.join(map(quoted, labels))} is the seniority date, "
                f"add {offer('cumulative_bu_date', labels)}."
            )
        elif "lottery" not in header.columns and any(
            re.search("date|senior|servic|hire|order", key(header.cells[at]))
            for at in header.left_out()
        ):
            yield "No date or rank was read. To rank people, add a Seniority Date column."
    elif "cumulative_bu_date" in header.columns:
        taken = header.label("cumulative_bu_date")
        is_lesser = (claim_personal(taken) or ("cumulative_bu_date",))[0] != "cumulative_bu_date"
        rivals = [
            at
            for at in likely
            if is_lesser or re.search("adj.*sen|sen.*adj", key(header.cells[at]))
        ]
        if labels := [header.labels[at] for at in rivals]:
            yield (
                f"People are ranked by {quoted(taken)}. If {' or '.join(map(quoted, labels))} "
                f"is the seniority date, add {offer('cumulative_bu_date', labels)}."
            )


def _swapped_by_a_spreadsheet(tables: list[Table]) -> Iterator[str]:
    """Spot a list that was opened under another country's settings.

    The spreadsheet then turns 3/4/2004 into a date cell the wrong way round, and leaves
    15/3/2004, which it cannot read, as text.
    """
    days: list[int] = []
    text_dates = 0
    for table in tables:
        for record in table.records if table.sheet.name else ():
            for text in (record.texts[field] for field in DATE_FIELDS if field in record.texts):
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
