"""Turn the text of each row into checked values, and collect every problem on the way."""

from dataclasses import dataclass
from typing import Any

from pybid.bidding.core import values as rules
from pybid.bidding.core.lookup import NO_BID
from pybid.errors import InvalidValue
from pybid.files.reading import cells
from pybid.files.reading.cells import BadCell
from pybid.files.reading.dates import DateOrder, OrderEvidence, read_date, settle_order
from pybid.files.reading.headers import DATE_FIELDS, NAME_FIELDS
from pybid.files.reading.sheets import place, quoted
from pybid.files.reading.tables import Table

_TEXT_RULES: dict[str, tuple[rules.Reader[str], int]] = {
    "initials": (rules.initials, 16),
    "area": (rules.code, 64),
    "user_type": (rules.text, 64),
    **dict.fromkeys(["area_name", *NAME_FIELDS], (rules.text, 200)),
}


@dataclass(slots=True)
class Person:
    """One row of the file. `values` has only the fields that the file has."""

    where: str
    values: dict[str, Any]
    rank: int | None = None
    area_name: str | None = None


def find_date_order(tables: list[Table]) -> tuple[DateOrder | None, list[str]]:
    """Settle day and month order from every sheet, or say why it cannot be."""
    dates, others = OrderEvidence(), OrderEvidence()
    for table in tables:
        others.proofs |= table.all_dates.proofs
        fields = [field for field in DATE_FIELDS if field in table.header.columns]
        for number, texts in table.people:
            for field in fields:
                dates.add(cells.plain(cells.unguard(texts[field])), place(table.sheet.name, number))
    return settle_order(dates, others)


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
        people = []
        for number, texts in self.table.people:
            where = place(self.table.sheet.name, number)
            if number in self.table.misshapen:
                self.problems.append(f"{where}: {self.table.misshapen[number]}")
                continue
            if sheet_is_area:
                texts = {**texts, "area": self.table.sheet.name}
            people.append(self._person(where, texts))
        return people

    def _person(self, where: str, texts: dict[str, str]) -> Person:
        values: dict[str, Any] = {}
        for field, text in texts.items():
            try:
                values[field] = self._value(field, self._clean(field, text))
            except BadCell as reason:
                if field != "rank":  # either it is the lottery too, or it is only compared
                    self._report(where, field, text, str(reason))
        if "can_bid" in values:
            values["excluded_from_bidding"] = not values.pop("can_bid")
        if "initials" not in texts:
            values["initials"] = None
        fields = [field for field in ("name", "first_name", "last_name") if field in texts]
        parts = [values.pop(field) for field in fields if field in values]
        if len(parts) == len(fields):
            name = " ".join(filter(None, parts))
            try:
                values["name"] = _checked("name", name)
            except BadCell as reason:
                self._report(where, fields[-1], name, str(reason))
        return Person(where, values, values.pop("rank", None), values.pop("area_name", None))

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

    def _report(self, where: str, field: str, text: str, reason: str) -> None:
        header = self.table.header
        column = f"column {quoted(header.label(field))}" if field in header.columns else "its name"
        self.problems.append(f"{where}, {column}: {quoted(text)} {reason}")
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
