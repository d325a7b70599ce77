"""Read a wishes file: long, with a row a wish, or wide, with a row a person."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import date, timedelta
from typing import get_args

from pybid.bidding.core.lookup import some
from pybid.files.reading.cells import BadCell, clean, read_number, unguard
from pybid.files.reading.dates import DateOrder, OrderEvidence, read_moment
from pybid.files.reading.headers import Choices, Header, mostly, offer
from pybid.files.reading.leave import days
from pybid.files.reading.leave.layout import Who, read_who, require_key, words
from pybid.files.reading.leave.wish_columns import Slot, WishesLayout, slot
from pybid.files.reading.reader import Reading, read_file
from pybid.files.reading.sheets import quoted
from pybid.files.reading.sources import File
from pybid.files.reading.tables import Record, Table

_WEEK_START = re.compile(r"\bweek\b.*\b(start\w*|begin\w*|commencing|of$)")


@dataclass
class Answer:
    """What one row wishes for in one round, best first."""

    who: Who
    round_number: int | None
    rank: int | None
    submitted: tuple[date, float] | None
    leave: list[list[date]] = field(default_factory=list)
    lines: list[str] = field(default_factory=list)


@dataclass(frozen=True)
class WishesFile:
    reading: Reading
    is_wide: bool
    answers: list[Answer]


def read_wishes(
    file: File,
    first_day: date,
    last_day: date,
    line_codes: Collection[str],
    *,
    columns: Choices | None = None,
    sheet: str | None = None,
    date_order: DateOrder | None = None,
    encoding: str | None = None,
) -> WishesFile:
    """Read a file. One that cannot be read at all raises; bad rows are among its problems."""
    layout = WishesLayout(columns, line_codes)
    reading = read_file(file, layout, sheet=sheet, encoding=encoding)
    require_key(reading)
    wishes = _wishes(reading.header)
    if not wishes:
        raise layout.no_column()
    evidence = OrderEvidence()
    fields = [name for wish in wishes if not wish.slot.is_line for name in wish.fields]
    for _, record in reading.records():
        for name in filter(record.texts.get, fields):
            days.add_evidence(evidence, unguard(record.texts[name]), record.where)
    order = reading.date_order(date_order, evidence)

    reader = _RowReader(reading, layout, wishes, (first_day, last_day), order)
    answers = [each for table, record in reading.records() for each in reader.read(table, record)]
    if reader.short_weeks:
        reading.warnings.append(
            f"A week with one date was read as that day alone: {some(reader.short_weeks)}. "
            "For more days, write a range."
        )
    if not columns:
        reading.warnings.extend(_wishes_left_out(reading.header, (first_day, last_day)))
    return WishesFile(reading, any(wish.slot.numbers for wish in wishes), answers)


@dataclass(frozen=True)
class _Wish:
    """The columns of one wish. Each part is one column, or the two ends of a range."""

    slot: Slot
    parts: list[tuple[str, str]]

    @property
    def fields(self) -> list[str]:
        return [name for part in self.parts for name in part if name]


def _wishes(header: Header) -> list[_Wish]:
    """The wishes that a row can hold, best first: by number, and between kinds from the left."""
    ends: dict[Slot, dict[str, str]] = defaultdict(dict)
    for name in header.columns:
        if held := slot(name):
            ends[held._replace(end="")][held.end] = name
    for held in [held for held in ends if ends[held].keys() == {"to"} and held.numbers]:
        # "Week 1" and "End date 1" are one range, though only one of them says "week".
        starts = (s for s in ends if s.numbers == held.numbers and "to" not in ends[s])
        if start := next((s for s in starts if not s.is_line), None):
            ends[start] |= ends.pop(held)
    wishes: dict[Slot, _Wish] = {}
    for held, names in ends.items():
        whole = held._replace(name=re.sub(r"(?<=\d)_day_\d+$", "", held.name))  # Choice 1, day 2
        parts = wishes.setdefault(whole, _Wish(whole, [])).parts
        parts.append((names.get("from") or names.get("", ""), names.get("to", "")))
        parts += [(names[""], "")] if {"", "from"} <= names.keys() else []

    queues = defaultdict(list)
    for held in sorted(wishes, key=lambda held: held.numbers):
        queues[held.series].append(wishes[held])
    return [queues[held.series].pop(0) for held in wishes]


@dataclass
class _RowReader:
    reading: Reading
    layout: WishesLayout
    wishes: list[_Wish]
    year: tuple[date, date]
    order: DateOrder | None
    short_weeks: list[str] = field(default_factory=list)

    def read(self, table: Table, record: Record) -> list[Answer]:
        """Return an answer for each round that the columns name."""
        who = read_who(self.reading, table, record)
        number, rank = (self._number(table, record, name) for name in ("round", "rank"))
        submitted = read_moment(clean(record.texts.get("submitted", "")), self.order)
        answers: dict[int | None, Answer] = {}
        for wish in self.wishes:
            round_number = wish.slot.round_number or number
            if round_number not in answers:
                nobody = Who(record.where, "", "", True)
                answers[round_number] = Answer(who or nobody, round_number, rank, submitted)
            if not any(map(record.texts.get, wish.fields)):
                continue
            if wish.slot.is_line:
                answers[round_number].lines += self._lines(table, record, wish.fields[0])
            elif found := {d for part in wish.parts for d in self._days(table, record, *part)}:
                answers[round_number].leave.append(sorted(found))
                if len(found) == 1 and re.fullmatch(r"week_\d+", wish.slot.name):
                    self.short_weeks.append(record.where)
        filled = [answer for answer in answers.values() if answer.leave or answer.lines]
        return (filled or list(answers.values())) if who else []

    def _number(self, table: Table, record: Record, name: str) -> int | None:
        text = clean(record.texts.get(name, "")[:100])
        labelled = re.fullmatch(r"(?:[a-z]+ )?(\d+)(?: [a-z]+)?", words(text))  # Round 2, first
        try:
            is_worded = labelled and any(map(str.isalpha, text))
            return read_number(labelled[1] if labelled and is_worded else text, smallest=1)
        except BadCell as reason:
            self.reading.problems.append(table.problem(record, name, text, reason))
            return None

    def _lines(self, table: Table, record: Record, name: str) -> list[str]:
        cell = unguard(record.texts[name])
        parts = [cell] if self.layout.line(clean(cell)) else re.split(r"[,;\n>]", cell)
        codes = []
        for text in map(clean, parts):
            if code := self.layout.line(text):
                codes.append(code)
            elif not days.is_blank(text):
                known = some(list(self.layout.lines.values())) or "none"
                reason = f"is not a line; the rules have: {known}"
                self.reading.problems.append(table.problem(record, name, text, reason))
        return codes

    def _days(self, table: Table, record: Record, start: str, end: str) -> list[date]:
        first, last = (unguard(record.texts.get(name, "")) for name in (start, end))
        text = first if days.is_blank(last) else f"{first} to {last}".strip()
        try:
            if days.is_blank(first) and not days.is_blank(last):
                start, text = end, last
                raise BadCell("ends a range that has no start")
            from_1904 = table.sheet.counts_from_1904
            found = days.read_dates(text, *self.year, self.order, from_1904=from_1904)
        except BadCell as reason:
            if not isinstance(reason, days.AmbiguousDate):  # which is said once, for the file
                self.reading.problems.append(table.problem(record, start, text, reason))
            return []
        if len(found) == 1 and not end and _WEEK_START.search(words(table.header.label(start))):
            return [day for n in range(7) if (day := found[0] + timedelta(n)) <= self.year[1]]
        return found


def _wishes_left_out(header: Header, year: tuple[date, date]) -> Iterator[str]:
    """A column with days of the leave year may be a wish, under a header that is not known."""

    def is_wish(text: str) -> bool:
        for order in get_args(DateOrder):
            with suppress(BadCell):
                return bool(days.read_dates(text, *year, order)) and not text.isdigit()
        return False

    for at in header.left_out():
        if mostly(is_wish, header.values(at)):
            yield (
                f"The column {quoted(header.labels[at])} has days of the leave year, but was left "
                f"out. If a wish, add {offer('choice_N', [header.labels[at]])}; N is its rank."
            )
