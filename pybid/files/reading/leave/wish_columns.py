"""The columns of a wishes file: what each header names, checked against what is below it."""

import re
from collections import Counter
from collections.abc import Collection
from contextlib import suppress
from datetime import date
from itertools import combinations
from typing import get_args

from pybid.bidding.core.wording import some
from pybid.files.reading.cells import BadCell, clean
from pybid.files.reading.dates import DateOrder, has_time
from pybid.files.reading.headers import Claim, Header, key, mostly
from pybid.files.reading.layout import Choices
from pybid.files.reading.leave import slots
from pybid.files.reading.leave import spellings as known
from pybid.files.reading.leave.days import has_date, is_blank, read_dates
from pybid.files.reading.leave.layout import IDENTITY, LeaveLayout, words
from pybid.files.reading.leave.slots import BESIDE, DATELESS, LOOSE, Slot, says, slot
from pybid.files.reading.sheets import quoted

NUMBERED = re.compile(r"(?:[a-z]+ )?(\d+)(?: [a-z]+)?")  # the words of "Round 2", or "first choice"

_Found = dict[int, tuple[Slot, int]]
"""By column, what it holds and how weak its claim is."""


class WishesLayout(LeaveLayout):
    noun = "a list of wishes"
    needs = "wishes"
    advice = (
        "Put a row with Initials, and either From and To or Choice 1, Choice 2 and so on, above "
        "the people; or point to the columns, as in --column choice_1=HEADER."
    )
    fields = (
        *IDENTITY,
        *("round", "rank", "submitted", "dates", "from", "to", "line", "ranking"),
        *("choice_N", "choice_N_from", "choice_N_to", "week_N", "day_N", "line_N"),
    )
    sample_rows = 2000  # most people leave most choices empty

    def __init__(
        self, choices: Choices | None, year: tuple[date, date], line_codes: Collection[str]
    ) -> None:
        super().__init__(choices)
        self.year = year
        self.lines = {_loose(code): code for code in line_codes}

    def knows(self, field: str) -> bool:
        return slot(field) is not None or (field in self.fields and "_N" not in field)

    def line(self, text: str) -> str | None:
        """The code of the line that a text names, as in `SS`, `Line SS` or `SS - weekends off`."""
        text = re.sub(r"(?<=\d)\.0+$", "", text)
        label = re.split(r" - |:| \(", text)[0]
        forms = (text, label, re.sub(r"(?i)^line ?#?", "", label))
        return next((self.lines[_loose(f)] for f in forms if _loose(f) in self.lines), None)

    def split_lines(self, cell: str) -> list[str]:
        parts = [cell] if self.line(clean(cell)) else re.split(r"[,;\n>]", cell)
        return [text for text in map(clean, parts) if self.line(text) or not is_blank(text)]

    def is_days(self, text: str) -> bool:
        """Whether a text can be read as days of the leave year."""
        for order in get_args(DateOrder):
            with suppress(BadCell):
                return bool(read_dates(text, *self.year, order)) and not text.isdigit()
        return False

    def claim_words(self, header: str) -> Claim | None:
        found = slots.claim(header)
        is_vague = found and found[1] >= LOOSE and not any(map(str.isdigit, found[0]))
        return None if is_vague and says(header, "initials") else found

    def claim_column(self, header: str, values: list[str]) -> Claim | None:
        found = super().claim_column(header, values)
        values = [value for value in values if not is_blank(value)]
        if option := self._claim_option(header, values):
            return option
        if number := re.fullmatch(r"\W*(\d\d?)\W*", header):
            found = f"choice_{int(number[1])}", LOOSE
        if found and found[0] == "rank" and values:
            if not mostly(has_date, values):
                is_number = re.search(r"\d", words(" ".join(values)))  # and not Captain
                return found if is_number or says(header, "priority|order") else None
            found = "dates", 0  # "Choice" may head the wish itself
        if not found or not (held := slot(found[0])):
            return found
        if not values:
            return found if found[1] < BESIDE else None
        if not held.numbers and mostly(has_time, values):
            return "submitted", 1  # a form's own "Start Date" and "End Date"
        if held.name == "dates" and not held.end and says(header, known.IN_ORDER):
            held = held._replace(name="ranking")
        return self._claim_wishes(header, held, found[1], values)

    def _claim_option(self, header: str, values: list[str]) -> Claim | None:
        """In a grid, the header has the days or the line, and each cell gives it a rank."""
        question, row = slots.split_grid(header)
        is_line = question and self.line(row) and not row.isdigit()
        is_ranks = all(NUMBERED.fullmatch(words(text)) and not has_date(text) for text in values)
        if not is_ranks or not (is_line or self.is_days(row)):
            return None
        asked = slot((slots.claim(question) or ("",))[0])
        return Slot(asked and asked.round_number, "option_1", "").field, 0

    def _claim_wishes(self, header: str, held: Slot, weak: int, values: list[str]) -> Claim | None:
        """Under a plain header, what is no wish is refused. Under another, the column is none."""
        dates = any(map(has_date, values))
        lines = any(self.line(part) for text in values for part in self.split_lines(text)[:1])
        is_count = mostly(re.compile(r"[\d.,]{1,4}").fullmatch, values)
        if held.is_line:
            is_sure = weak < LOOSE and (held.numbers or says(header, "line"))  # not "Schedule"
            return (held.field, weak) if is_sure or (lines and weak < BESIDE) else None
        if is_count and says(header, known.LENGTH) and not dates:
            return None
        if lines and not dates and "choice" in held.name and (weak < LOOSE or not is_count):
            return Slot(held.round_number, f"line_{held.numbers[0]}", "").field, weak
        if weak < LOOSE:
            return held.field, int(not dates)
        if weak == BESIDE:
            return (held.field, weak) if mostly(has_date, values) else None
        years = [int(year) for year in re.findall(r"\b(?:19|20)\d\d\b", " ".join(values))]
        if years and max(years) < self.year[0].year - 1:
            return None  # when they joined, say
        return held.field, weak if dates else DATELESS

    def weigh(self, header: Header) -> None:
        super().weigh(header)
        chosen = [held for field in header.columns if (held := slot(field))]
        found = _likely(header)
        settled = _numbered(header, found, chosen)
        is_ranked = chosen or any(map(header.values, header.claims.get("rank", ())))
        if not is_ranked and (unranked := self._unranked(header, found, settled)):
            settled |= _from_the_left(header, unranked)
        for at, (held, weakness) in settled.items():
            if held.field not in self.choices:
                header.claims[held.field][at] = weakness
        if any(held.is_wide for held, _ in settled.values()):
            header.claims.pop("rank", None)  # a job's, or a score
        for field in header.claims:
            if field == "submitted" or slot(field):  # between empty columns, any will do
                best = header.strongest(field)
                filled = [at for at in best if header.values(at) and slot(field)]
                header.claims[field] = dict.fromkeys(filled or best[:1], 0)
        header.watched = [at for at, cell in enumerate(header.cells) if says(cell, known.LENGTH)]

    def _unranked(self, header: Header, found: _Found, settled: _Found) -> _Found:
        """The columns of days, if the numbers in their headers do not put them in one order."""
        days = {
            at: settled.get(at, claim)
            for at, claim in found.items()
            if not claim[0].is_line and not claim[0].is_option and claim[1] < BESIDE
        }
        filled = [at for at in days if any(map(self.is_days, header.values(at)))]
        stems = {at: re.sub(r"\d", "", key(header.cells[at])) for at in days}
        unnumbered = [at for at in filled if not days[at][0].numbers]
        twins = [at for at in unnumbered if [*stems.values()].count(stems[at]) > 1]
        others = [at for at in filled if says(header.cells[at], known.ALTERNATIVE)]
        choices = [at for at in filled if says(header.cells[at], known.CHOICE)]
        is_tied = any(  # neighbours of one number may be the two ends of a range
            days[one] == days[other] and (other - one > 1 or not days[one][0].numbers)
            for one, other in combinations(choices, 2)
        )
        if len(filled) < 2 or not (twins or others or is_tied):
            return {}
        return {at: days[at] for at in days if at in {*settled, *twins, *others, *choices}}

    def is_usable(self, fields: Collection[str]) -> bool:
        is_form = "initials" in fields and ("rank" in fields or "submitted" in fields)
        return is_form or any(map(slot, fields))

    def may_repeat(self, field: str) -> bool:
        """In a form, "ditto" is about the answer before, and not about another person's."""
        return not self.is_data(field)

    def is_data(self, field: str) -> bool:
        return slot(field) is not None


def _likely(header: Header) -> _Found:
    """Take over the claims to hold a wish, less those that the other columns make unlikely."""
    found = {
        at: (held, weakness)
        for field in list(header.claims)
        if (held := slot(field))
        for at, weakness in header.claims.pop(field).items()
    }
    # A loose header with no wish below it counts only as one of a series that has some.
    sure = {at for at, (_, weak) in found.items() if weak < LOOSE}
    sure |= {at for at, (_, weak) in found.items() if weak < DATELESS and header.values(at)}
    series = {found[at][0].series for at in sure if found[at][0].numbers}
    # Beside "Choice 1 from", a loose "Choice 1" is another question about it.
    ranges = {held._replace(end="") for held, _ in found.values() if held.end == "from"}
    return {
        at: (held, weak)
        for at, (held, weak) in sorted(found.items())
        if (at in sure or held.series in series)
        and not (held.numbers and held in ranges and weak >= LOOSE)
    }


def _numbered(header: Header, found: _Found, chosen: list[Slot]) -> _Found:
    """Settle the columns that have no number: each is a first wish, part of one, or no wish."""
    every = [*chosen, *(held for held, _ in found.values())]
    numbered = {(s.is_line, s.numbers[-1]) for s in every if s.numbers}
    repeats = Counter(key(header.cells[at]) for at in found)
    seen: Counter[str] = Counter()
    settled: _Found = {}
    for at, (held, weakness) in found.items():
        text = "option" if held.is_option else key(header.cells[at])
        before = settled[at - 1][0] if at - 1 in settled else None
        seen[text] += 1
        if held.is_option:
            settled[at] = held._replace(name=f"option_{seen[text]}"), weakness
        elif held.numbers or held.name == "ranking":
            settled[at] = held, weakness
        elif held.end and before and before.numbers and before.end != held.end != "from":
            settled[at] = before._replace(end="to"), weakness  # "Choice 1", then "Until"
        elif repeats[text] > 1 and (held.is_line, 1) not in numbered:
            name = f"{'line' if held.is_line else 'choice'}_{seen[text]}"
            settled[at] = held._replace(name=name), weakness
        elif (held.is_line, 2) in numbered and (held.is_line, 1) not in numbered:
            name = next(
                s.name for s in every if s.is_line == held.is_line and s.numbers[-1:] == [2]
            )
            settled[at] = held._replace(name=name[:-1] + "1"), weakness
        elif not _is_other_date(header, at, found, every):
            settled[at] = held, weakness
    return settled


def _is_other_date(header: Header, at: int, found: _Found, every: list[Slot]) -> bool:
    """Whether a column such as "Date" is, beside the other wishes, about something else."""

    def is_vague(at: int) -> bool:
        held, weakness = found[at]
        return not held.end and (weakness >= LOOSE or says(header.cells[at], "date"))

    held = found[at][0]
    rivals = [s for s in every if s.is_line == held.is_line and s.round_number == held.round_number]
    surer = [other for other in found if found[other][0] in rivals and not is_vague(other)]
    is_other = any(s.is_wide for s in rivals)
    return is_other or (is_vague(at) and any(found[other][0].end != "to" for other in surer))


def _from_the_left(header: Header, found: _Found) -> _Found:
    """Rank these columns as they stand, and say so."""
    ranks: Counter[bool] = Counter()
    ranked = {}
    for at, (held, weakness) in found.items():
        ranks[held.end == "to"] += 1
        ranked[at] = held._replace(name=f"choice_{ranks[held.end == 'to']}"), weakness
    labels = [quoted(header.labels[at]) for at, (held, _) in found.items() if held.end != "to"]
    header.warnings.append(f"These choices were ranked from left to right: {some(labels)}.")
    return ranked


def _loose(code: str) -> str:
    return code.casefold().strip().lstrip("0")
