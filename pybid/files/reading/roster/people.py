"""Turn the text of each row into checked values, and collect every problem on the way."""

from dataclasses import dataclass
from typing import Any

from pybid.bidding.core import values as rules
from pybid.bidding.core.lookup import NO_BID
from pybid.errors import InvalidValue
from pybid.files.reading import cells
from pybid.files.reading.cells import VALUE_LENGTH, BadCell
from pybid.files.reading.dates import DateOrder, read_date
from pybid.files.reading.headers import NAME_FIELDS, key
from pybid.files.reading.reader import NAME_PARTS, name_in
from pybid.files.reading.roster.columns import DATE_FIELDS
from pybid.files.reading.tables import Record, Table

_LOST = (
    "is a name lost to question marks, as when a file is saved in an encoding that lacks its "
    "letters; export it again as CSV UTF-8 or XLSX"
)
_TEXT_RULES: dict[str, tuple[rules.Reader[str], int]] = {
    "initials": (rules.initials, 16),
    "area": (rules.code, 64),
    "user_type": (rules.text, 64),
    **dict.fromkeys(["area_name", *NAME_PARTS], (rules.text, 200)),
}


@dataclass(slots=True)
class Person:
    """One row of the file. `values` has only the fields that the file has."""

    where: str
    values: dict[str, Any]
    rank: int | None = None
    area_name: str | None = None


class PeopleReader:
    """Reads the rows of one table. What is wrong with them gathers in `problems`."""

    def __init__(self, table: Table, bid_year: int, order: DateOrder | None) -> None:
        self.table = table
        self.bid_year = bid_year
        self.order = order
        self.problems: list[str] = []
        self.bad_fields: set[str] = set()

    def read(self, *, sheet_is_area: bool) -> list[Person]:
        """Return a person for each row, less the values that could not be read."""
        area = {"area": self.table.sheet.name} if sheet_is_area else {}
        return [self._person(record, record.texts | area) for record in self.table.records]

    def _person(self, record: Record, texts: dict[str, str]) -> Person:
        values: dict[str, Any] = {}
        for field, text in texts.items():
            try:
                values[field] = self._value(field, self._clean(field, text[:VALUE_LENGTH]))
            except BadCell as reason:
                if field != "rank":  # either it is the lottery too, or it is only compared
                    self._report(record, field, text, str(reason))
        if "can_bid" in values:
            values["excluded_from_bidding"] = not values.pop("can_bid")
        if "initials" not in texts:
            values["initials"] = None
        fields = [field for field in NAME_PARTS if field in texts]
        parts = {field: values.pop(field) for field in fields if field in values}
        if len(parts) == len(fields):
            self._name(record, parts, values)
        return Person(record.where, values, values.pop("rank", None), values.pop("area_name", None))

    def _name(self, record: Record, parts: dict[str, str | None], values: dict[str, Any]) -> None:
        """Put the parts of a name together."""
        suffix = parts.pop("suffix", None)
        name = " ".join(filter(None, parts.values()))
        if name and suffix and key(suffix) not in map(key, name.split()):
            name += f" {suffix}"
        lost = [part for part in parts if cells.is_lost(record.texts[part])]
        if not self.table.header.is_export and (lost or cells.is_lost(name or name_in(record))):
            self._report(record, [*lost, *parts][0], name_in(record), _LOST)
            return
        try:
            values["name"] = _checked("name", name)
        except BadCell as reason:
            self._report(record, [*parts][-1], name, str(reason))

    def _clean(self, field: str, text: str) -> str:
        if self.table.sheet.separator:
            text = cells.unguard(text)
        if self.table.header.is_export and field in _TEXT_RULES:
            return text.strip()
        text = (
            cells.tidy(text) if field in NAME_FIELDS or field == "area_name" else cells.plain(text)
        )
        cells.refuse_error(text)
        if field == "initials":
            text = cells.read_identifier(text)
        return "" if cells.is_nothing(text) else text

    def _value(self, field: str, text: str) -> object:
        if field in DATE_FIELDS:
            return self._date(text)
        match field:
            case "crew":
                return cells.read_number(text, smallest=1)
            case "lottery" | "rank":
                return cells.read_number(text)
            case "excluded_from_bidding":
                return bool(cells.read_flag(text))
            case "can_bid":
                if (flag := cells.read_flag(text)) is None:
                    raise BadCell("is neither yes nor no")
                return flag
        value = _checked(field, text) if text else None
        return None if field == "area" and value == NO_BID else value

    def _date(self, text: str) -> object:
        from_1904 = self.table.sheet.counts_from_1904
        day = read_date(text, self.bid_year, self.order, from_1904=from_1904)
        if day and not 1900 <= day.year <= 2200 and not self.table.header.is_export:
            raise BadCell("is not in the years 1900 to 2200")
        return day

    def _report(self, record: Record, field: str, text: str, reason: str) -> None:
        self.problems.append(self.table.problem(record, field, text, reason))
        self.bad_fields.add(field)


def _checked(field: str, text: str) -> str:
    """Normalise a text as it will be stored, and check it as the database will."""
    normalise, longest = _TEXT_RULES[field]
    try:
        value = normalise(text, field)
    except InvalidValue as error:
        raise BadCell("holds an invisible character") from error
    if not value:
        raise BadCell("is blank, and everyone needs a name")
    if len(value) > longest:
        raise BadCell(f"is longer than {longest} characters")
    if field == "initials" and " " in value:
        raise BadCell("holds a space, which initials cannot")
    return value
