"""Read what each row of a wishes file asks for."""

import re
from collections import defaultdict
from dataclasses import dataclass, field
from datetime import date, timedelta
from functools import lru_cache

from pybid.bidding.core.wording import some
from pybid.files.reading.cells import VALUE_LENGTH, BadCell, clean, read_number, unguard
from pybid.files.reading.dates import DateOrder, read_moment
from pybid.files.reading.headers import key, without_remarks
from pybid.files.reading.leave import days
from pybid.files.reading.leave.layout import Who, read_who, words
from pybid.files.reading.leave.slots import says
from pybid.files.reading.leave.spellings import BACK_AT_WORK, WEEK_END, WEEK_START
from pybid.files.reading.leave.wish_columns import NUMBERED, WishesLayout
from pybid.files.reading.leave.wish_groups import WishGroup
from pybid.files.reading.reader import Reading
from pybid.files.reading.sheets import quoted
from pybid.files.reading.tables import Record, Table

_WEEK = re.compile(r"(round_\d+_)?week_\d+")
_SEVERAL = re.compile(r"([2-9]|[1-9]\d)(\.\d+)?( (days|weeks|shifts))?")
_ONE_DAY = (
    "One date, for a week or a start, was read as that day alone: {}. For more days, write a range."
)
_ONE_WISH = "Several ranges were read as one wish: {}. To rank them, part them with semicolons."
_BACK_AT_WORK = "A return date was read as the first day back, and not as a day of leave: {}."


@dataclass
class Answer:
    """What one row wishes for in one round, best first."""

    who: Who
    round_number: int | None
    rank: int | None
    submitted: tuple[date, float] | None
    leave: list[list[date]] = field(default_factory=list)
    lines: list[str] = field(default_factory=list)


@dataclass
class AnswerReader:
    """What is wrong with a row joins the problems of `reading`."""

    reading: Reading
    layout: WishesLayout
    wishes: list[WishGroup]
    order: DateOrder | None
    stamp_order: DateOrder
    doubts: dict[str, list[str]] = field(default_factory=lambda: defaultdict(list))
    """Each warning, with the rows that it is about."""

    def read(self, table: Table, record: Record) -> list[Answer]:
        """Return an answer for each round that the columns name."""
        who = read_who(self.reading, table, record)
        number, rank = (self._number(table, record, name) for name in ("round", "rank"))
        submitted = read_moment(clean(record.texts.get("submitted", "")), self.stamp_order)
        answers: dict[int | None, Answer] = {}
        for wish in self._ranked(table, record):
            round_number = wish.slot.round_number or number
            if round_number not in answers:
                nobody = Who(record.where, "", "", True)
                answers[round_number] = Answer(who or nobody, round_number, rank, submitted)
            if any(map(record.texts.get, wish.fields)):
                self._add(answers[round_number], table, record, wish)
        filled = [answer for answer in answers.values() if answer.leave or answer.lines]
        return (filled or list(answers.values())) if who else []

    def _ranked(self, table: Table, record: Record) -> list[WishGroup]:
        """The wishes in this row's order: in a grid, its cells are the ranks."""
        options = [wish for wish in self.wishes if wish.slot.is_option]
        options.sort(key=lambda wish: self._number(table, record, wish.fields[0]) or 0)
        return [options.pop(0) if wish.slot.is_option else wish for wish in self.wishes]

    def _add(self, answer: Answer, table: Table, record: Record, wish: WishGroup) -> None:
        name = wish.fields[0]
        text = wish.offered or unguard(record.texts[name])
        if wish.offered and days.is_blank(record.texts[name]):
            return
        if wish.slot.is_line or (wish.offered and self.layout.line(text)):
            answer.lines += self._lines(table, record, name, text)
        elif wish.offered or wish.slot.name == "ranking":
            parts = re.split(r"[;\n]", text)
            found = [self._days(table, record, name, part) for part in parts]
            answer.leave += filter(None, found)
            if len(parts) == 1 and found[0] and len(found[0]) <= (found[0][-1] - found[0][0]).days:
                self.doubts[_ONE_WISH].append(record.where)
        elif joined := {day for part in wish.parts for day in self._range(table, record, *part)}:
            answer.leave.append(sorted(joined))
            if len(joined) == 1:
                self._check_length(table, record, wish)

    def _number(self, table: Table, record: Record, name: str) -> int | None:
        if days.is_blank(text := clean(record.texts.get(name, "")[:VALUE_LENGTH])):
            return None
        worded = NUMBERED.fullmatch(words(text)) if any(map(str.isalpha, text)) else None
        try:
            return read_number(worded[1] if worded else text, smallest=1)
        except BadCell as reason:
            self._report(table, record, name, text, reason)
            return None

    def _lines(self, table: Table, record: Record, name: str, cell: str) -> list[str]:
        codes = []
        for text in self.layout.split_lines(cell):
            if code := self.layout.line(text):
                codes.append(code)
            else:
                listed = some(list(self.layout.lines.values())) or "none"
                self._report(table, record, name, text, f"is not a line; the rules have: {listed}")
        return codes

    def _range(self, table: Table, record: Record, start: str, end: str) -> list[date]:
        """The days in one column, or from one column to another."""
        first, last = (unguard(record.texts.get(name, "")) for name in (start, end))
        if days.is_blank(last):
            found = self._days(table, record, start, first)
            return found if end else self._widen(table, record, start, found)
        if not start:  # "Week ending"; or a header that only mentions an end, above whole ranges
            found = self._widen(table, record, end, self._days(table, record, end, last))
            if len(found) != 1:
                return found
        if days.is_blank(first):
            self._report(table, record, end, last, "ends a range that has no start")
            return []
        found = self._days(table, record, start, f"{first} to {last}")
        if len(found) > 1 and says(table.header.label(end), BACK_AT_WORK):
            self.doubts[_BACK_AT_WORK].append(record.where)
            return found[:-1]
        return found

    def _widen(self, table: Table, record: Record, name: str, found: list[date]) -> list[date]:
        """One date may stand for more days, by its header."""
        label, (first_day, last_day) = table.header.label(name), self.layout.year
        if len(found) == 1 and (step := _week_step(label)):
            week = sorted(found[0] + timedelta(n * step) for n in range(7))
            return [day for day in week if first_day <= day <= last_day]
        are_starts = all(wish.fields[0].endswith("from") for wish in self.wishes)
        if len(found) == 1 and (are_starts or _WEEK.fullmatch(name) or key(label) == "week"):
            self.doubts[_ONE_DAY].append(record.where)
        return found

    def _check_length(self, table: Table, record: Record, wish: WishGroup) -> None:
        """Refuse one day, if the next column says that the wish is for several."""
        header, name = table.header, wish.fields[0]
        after = header.columns[wish.fields[-1]] + 1
        is_total = len(header.watched) == 1 < len(self.wishes) and wish.slot.is_wide
        if after in header.watched and not is_total:
            label = header.labels[after]
            if _SEVERAL.fullmatch(length := record.watched.get(label, "").strip()):
                reason = f"is one day, but {quoted(label)} is {quoted(length)}; write the range"
                self._report(table, record, name, record.texts[name], reason)

    def _days(self, table: Table, record: Record, name: str, text: str) -> list[date]:
        try:
            from_1904 = table.sheet.counts_from_1904
            return days.read_dates(text, *self.layout.year, self.order, from_1904=from_1904)
        except BadCell as reason:
            if not isinstance(reason, days.AmbiguousDate):  # which is said once, for the file
                self._report(table, record, name, text, reason)
            return []

    def _report(self, table: Table, record: Record, name: str, text: str, reason: object) -> None:
        self.reading.problems.append(table.problem(record, name, text, reason))


@lru_cache(maxsize=256)
def _week_step(header: str) -> int:
    """1 if a header asks for the first day of a week, -1 for the last, and otherwise 0."""
    texts = [words(header), words(without_remarks(header))]
    if any(re.search(WEEK_START, text) for text in texts):
        return 1
    return -1 if re.search(WEEK_END, texts[0]) else 0
