"""Read a whole roster file."""

from collections.abc import Callable
from dataclasses import dataclass

from pybid.files.reading.cells import VALUE_LENGTH, clean
from pybid.files.reading.dates import DateOrder, OrderEvidence
from pybid.files.reading.headers import NAME_FIELDS
from pybid.files.reading.layout import Choices
from pybid.files.reading.opening import File
from pybid.files.reading.reader import Reading, read_file
from pybid.files.reading.roster import doubts
from pybid.files.reading.roster.columns import DATE_FIELDS, RosterLayout
from pybid.files.reading.roster.people import PeopleReader, Person
from pybid.files.reading.sheets import quoted


@dataclass(frozen=True)
class RosterFile:
    """What a file holds. With any `problems`, it must not be applied."""

    sha256: str
    people: list[Person]
    area_names: dict[str, str]
    is_export: bool
    columns: dict[str, str]
    left_out_columns: list[str]
    sheets: list[str]
    left_out_sheets: list[str]
    problems: list[str]
    advice: list[str]
    warnings: list[str]
    possible_columns: dict[str, list[str]]
    """For the initials and the area, the columns left out that may hold them."""


def read_roster(
    file: File,
    bid_year: int,
    *,
    columns: Choices | None = None,
    sheet: str | None = None,
    date_order: DateOrder | None = None,
    encoding: str | None = None,
    progress: Callable[[str], None] = lambda _: None,
) -> RosterFile:
    """Read a file. One that cannot be read at all raises; bad rows come back as problems."""
    layout = RosterLayout(columns)
    reading = read_file(file, layout, sheet=sheet, encoding=encoding, progress=progress)
    tables, header, problems = reading.tables, reading.header, reading.problems
    sheet_is_area = len(tables) > 1 and "area" not in {*header.columns, *layout.choices}

    progress(f"Checking {sum(len(table.records) for table in tables):,} rows")
    order = reading.date_order(date_order, _evidence(reading))
    people: list[Person] = []
    bad_fields: set[str] = set()
    for table in tables:
        reader = PeopleReader(table, bid_year, order)
        people += reader.read(sheet_is_area=sheet_is_area)
        problems += reader.problems
        bad_fields |= reader.bad_fields
    area_names = _area_names(people, problems)

    fed = reading.columns | ({"area": "(sheet name)"} if sheet_is_area else {})
    if fed.get("rank") == fed.get("lottery"):
        fed.pop("rank", None)
    # Leaving out the only date, or a rank, would rank people wrongly.
    optional = sorted(bad_fields - NAME_FIELDS - {"initials", "lottery", *DATE_FIELDS})
    found = [] if problems else doubts.find(reading, people, layout.choices, bid_year, order)
    return RosterFile(
        sha256=reading.sha256,
        people=people,
        area_names=area_names,
        is_export=header.is_export,
        columns=fed,
        left_out_columns=reading.left_out_columns,
        sheets=reading.sheets,
        left_out_sheets=reading.left_out_sheets,
        problems=problems,
        advice=[f"To leave out a whole column, add --column {optional[0]}="] if optional else [],
        warnings=reading.warnings + found,
        possible_columns=doubts.possible_columns(header),
    )


def _evidence(reading: Reading) -> OrderEvidence:
    evidence = OrderEvidence()
    for _, record in reading.records():
        for field in DATE_FIELDS:
            if field in record.texts:
                evidence.add(clean(record.texts[field][:VALUE_LENGTH]), record.where)
    return evidence


def _area_names(people: list[Person], problems: list[str]) -> dict[str, str]:
    """The label of each area code. Two labels for one code mean that one of them is misplaced."""
    first: dict[str, tuple[str, str]] = {}
    for person in people:
        if (code := person.values.get("area")) and person.area_name:
            name, where = first.setdefault(code, (person.area_name, person.where))
            if name.casefold() != person.area_name.casefold():
                problems.append(
                    f"{person.where}: area {quoted(code)} is named {quoted(person.area_name)}, "
                    f"but {quoted(name)} in {where}; correct one, or add --column area_name="
                )
    return {code: name for code, (name, _) in first.items()}
