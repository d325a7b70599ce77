"""The columns of a wishes file.

A column that holds wishes has a field such as `dates`, `line`, `choice_2`, `week_1_to` or
`round_2_line_3`: a round, if it names one; what it holds, with its number; and an end of a range.
"""

import re
from collections import Counter
from collections.abc import Collection
from functools import lru_cache
from typing import NamedTuple

from pybid.files.reading.headers import Choices, Claim, Header, key, mostly, without_remarks
from pybid.files.reading.leave import spellings as known
from pybid.files.reading.leave.days import has_date, is_blank
from pybid.files.reading.leave.layout import IDENTITY, LeaveLayout, words

_FIELD = re.compile(
    r"(?:round_(?P<round>\d{1,2})_)?"
    r"(?:(?P<name>dates|line|(?:(?:choice|week|day|line)_\d{1,3}_?)+?)(?:_|$))?(?P<end>from|to)?"
)
_NOUNS = {
    "line": known.LINE,
    "week": "weeks?|wk",
    "day": "days?",
    "choice": f"{known.CHOICE}|{known.STRETCH}",
    "dates": "dates?",
}
_NOUN = re.compile("|".join(rf"\b(?P<{noun}>{form})\b" for noun, form in _NOUNS.items()))
_PLAIN = re.compile(
    rf"\b(?:{known.FROM}|{known.TO}|{known.PLAIN_WORDS}|{'|'.join(_NOUNS.values())})\b| "
)
# A question's number, an example, a year, or a length such as "up to 5 days" is no rank.
_NO_RANK = re.compile(
    r"^\W*(?:q(?:uestion)? ?\d+\w?\b|\d+[.)] )|\b(?:e\.g\b|eg\b|for example|such as|example).*"
    r"|\d+[-/.]\d+[-/.\d]*|\d{4}|(?:up to|max\w*|at most) \w+"
    r"|\b\d+[ -](?:days|weeks)\b|\b(?:one|two|three) (?:day|week|date|line|range)s?\b",
    re.IGNORECASE,
)
_ROUND = re.compile(r"\b(?:round|rnd|rd|r) (\d\d?)\b|\b(\d\d?) round\b")
_RANKED = re.compile(rf"\b(?:{'|'.join(_NOUNS.values())})(?: no| number)? (\d{{1,3}})\b")
# How weak a claim is: with other words in the header; beside a choice; and with no date below it.
_LOOSE, _BESIDE, _DATELESS = 2, 3, 4


class Slot(NamedTuple):
    """What a column of wishes holds."""

    round_number: int | None
    name: str
    end: str
    """`from`, `to`, or empty."""

    @property
    def field(self) -> str:
        name = "" if self.name == "dates" and self.end else self.name
        round_ = "" if self.round_number is None else f"round_{self.round_number}"
        return "_".join(filter(None, (round_, name, self.end)))

    @property
    def numbers(self) -> list[int]:
        return [int(number) for number in re.findall(r"\d+", self.name)]

    @property
    def series(self) -> tuple[int | None, str]:
        """What it shares with the other wishes of its kind."""
        return self.round_number, re.sub(r"\d+", "", self.name)

    @property
    def is_line(self) -> bool:
        return self.name.startswith("line")


@lru_cache(maxsize=1024)
def slot(field: str) -> Slot | None:
    found = _FIELD.fullmatch(field)
    if not found or not (found["name"] or found["end"]):
        return None
    number = int(found["round"]) if found["round"] else None
    return Slot(number, found["name"] or "dates", found["end"] or "")


@lru_cache(maxsize=1024)
def _claim(header: str) -> Claim | None:
    header = re.sub(r"(?i)\bfirst (?=day|date)", "start ", header)  # not a rank
    text = words(without_remarks(header)) or words(header)
    for field, form in (("round", known.ROUND), ("submitted", known.TIME_STAMP)):
        if re.fullmatch(form, text):
            return field, 0
    if re.fullmatch(known.RANK, text):
        return "rank", int(not text.startswith("rank"))
    if re.fullmatch(r"\d+(st|nd|rd|th)", key(header)):
        return f"choice_{int(text)}", _LOOSE
    # A form's grid puts the choice in brackets after the question; other remarks only explain.
    grid = re.search(r"\[([^][]*)\]\W*$", header)
    versions = [without_remarks(header), header]
    if grid:
        versions.insert(0, re.sub(r"(?i)(?<!round )\b\d+\b", "", versions[0]) + f" {grid[1]}")
    found = [each for version in versions if (each := _slot_in(words(_NO_RANK.sub(" ", version))))]
    if not found:
        return None
    best, is_plain = max(found, key=lambda each: (bool(each[0].numbers), each[1]))
    remarks = re.findall(r"[(\[]([^][()]*)[)\]]", header)
    if remarks and (end := _slot_in(words(remarks[-1]))) and end[1]:  # "Choice 1 (from)"
        best = best._replace(end=best.end or end[0].end)
    is_beside = re.search(known.BESIDE_A_CHOICE, text) or any(
        re.fullmatch(known.BESIDE_A_CHOICE, words(remark)) for remark in remarks
    )
    return best.field, (0 if is_plain and not is_beside else _BESIDE if is_beside else _LOOSE)


def _slot_in(text: str) -> tuple[Slot, bool] | None:
    """The slot that some words name, and whether they say nothing else."""
    is_plain = not _PLAIN.sub("", text)
    round_ = _ROUND.search(text)
    text = _ROUND.sub("", text)
    # In a sentence "to" and "from" are only words.
    start = re.search(rf"\b(?:{known.FROM})\b", text)
    finish = re.search(rf"\b(?:{known.TO})\b", text)
    if not is_plain:
        start = re.search(rf"\b(?!from .)(?:{known.FROM})\b", text)
        finish = re.search(rf"\b(?!to .|through .)(?:{known.TO})\b", text)
    end = "from" if start and not finish else "to" if finish and not start else ""
    nouns = [found.lastgroup or "" for found in _NOUN.finditer(text)]
    numbers = re.findall(r"\b\d{1,3}\b", text)
    if not nouns and not end and not (round_ and is_plain):
        return None
    if "line" in nouns:
        name, end = f"line_{int(numbers[0])}" if numbers else "line", ""
    elif len(numbers) == 2 and is_plain and len(nouns) >= 2:
        name = "_".join(f"{n}_{int(at)}" for n, at in zip(nouns, numbers, strict=False))
        name = name.replace("dates", "day")
    elif numbers:
        noun = (
            "week" if "week" in nouns else "day" if nouns[:1] == ["day"] and not end else "choice"
        )
        name = f"{noun}_{int((_RANKED.findall(text) or numbers)[0])}"
    else:
        name = "dates"
    return Slot(int(round_[1] or round_[2]) if round_ else None, name, end), is_plain


class WishesLayout(LeaveLayout):
    noun = "a list of wishes"
    needs = "wishes"
    advice = (
        "Put a row with Initials, and either From and To or Choice 1, Choice 2 and so on, above "
        "the people; or point to the columns, as in --column choice_1=HEADER."
    )
    fields = (
        *IDENTITY,
        *("round", "rank", "submitted", "dates", "from", "to", "line"),
        *("choice_N", "choice_N_from", "choice_N_to", "week_N", "day_N", "line_N"),
    )
    sample_rows = 2000  # most people leave most choices empty

    def __init__(self, choices: Choices | None, line_codes: Collection[str]) -> None:
        super().__init__(choices)
        self.lines = {_loose(code): code for code in line_codes}

    def knows(self, field: str) -> bool:
        return slot(field) is not None or (field in self.fields and "_N" not in field)

    def line(self, text: str) -> str | None:
        """The code of the line that a cell names, as in `SS`, `Line SS` or `SS - weekends off`."""
        text = re.sub(r"(?<=\d)\.0+$", "", text)
        label = re.split(r" - |:| \(", text)[0]
        forms = (text, label, re.sub(r"(?i)^line ?#?", "", label))
        return next((self.lines[_loose(f)] for f in forms if _loose(f) in self.lines), None)

    def claim_words(self, header: str) -> Claim | None:
        found = _claim(header)
        is_vague = found and found[1] >= _LOOSE and not any(map(str.isdigit, found[0]))
        return None if is_vague and re.search(r"(?i)\binitials\b", header) else found

    def claim_column(self, header: str, values: list[str]) -> Claim | None:
        found = super().claim_column(header, values)
        values = [value for value in values if not is_blank(value)]
        if found and found[0] == "rank" and values:
            if mostly(has_date, values):
                return "dates", 0  # "Choice" may head the wish itself
            return found if re.search(r"\d", words(" ".join(values))) else None  # not Captain
        if not found or not (held := slot(found[0])):
            return found
        if not values:
            return found if found[1] < _BESIDE else None
        return self._claim_wishes(header, held, found[1], values)

    def _claim_wishes(self, header: str, held: Slot, weak: int, values: list[str]) -> Claim | None:
        """Under a plain header, what is no wish is refused. Under another, the column is none."""
        dates, lines = any(map(has_date, values)), any(map(self.line, values))
        is_count = mostly(re.compile(r"[\d.,]{1,4}").fullmatch, values)
        if held.is_line:
            return (held.field, weak) if weak < _LOOSE or (lines and weak < _BESIDE) else None
        if is_count and re.search(r"\b(days|weeks)\b", words(header)) and not dates:
            return None  # how many
        if lines and not dates and "choice" in held.name and (weak < _LOOSE or not is_count):
            return Slot(held.round_number, f"line_{held.numbers[0]}", "").field, weak
        if weak < _LOOSE:
            return held.field, int(not dates)
        if weak == _BESIDE:
            return (held.field, weak) if mostly(has_date, values) else None
        return held.field, weak if dates else _DATELESS

    def weigh(self, header: Header) -> None:
        super().weigh(header)
        found = {
            at: (held, weakness)
            for field in list(header.claims)
            if (held := slot(field))
            for at, weakness in header.claims.pop(field).items()
        }
        # A loose header with no wish below it counts only as one of a series that has some.
        sure = {at for at, (_, weak) in found.items() if weak < _LOOSE}
        sure |= {at for at, (_, weak) in found.items() if weak < _DATELESS and header.values(at)}
        series = {found[at][0].series for at in sure if found[at][0].numbers}
        found = {
            at: found[at] for at in sorted(found) if at in sure or found[at][0].series in series
        }
        chosen = [held for field in header.columns if (held := slot(field))]
        for at, (held, weakness) in _numbered(header, found, chosen).items():
            if held.field not in self.choices:
                header.claims[held.field][at] = weakness
        for field in header.claims:
            if field == "submitted" or slot(field):  # between empty columns, any will do
                best = header.strongest(field)
                filled = [at for at in best if header.values(at) and slot(field)]
                header.claims[field] = dict.fromkeys(filled or best[:1], 0)

    def is_usable(self, fields: Collection[str]) -> bool:
        return any(map(slot, fields)) or {"initials", "rank"} <= set(fields)

    def is_data(self, field: str) -> bool:
        return slot(field) is not None


_Found = dict[int, tuple[Slot, int]]


def _numbered(header: Header, found: _Found, chosen: list[Slot]) -> _Found:
    """Settle the columns that have no number: each is a first wish, part of one, or no wish."""
    slots = [*chosen, *(held for held, _ in found.values())]
    numbered = {(s.is_line, s.numbers[-1]) for s in slots if s.numbers}
    repeats = Counter(key(header.cells[at]) for at in found)
    seen: Counter[str] = Counter()
    settled: _Found = {}
    for at, (held, weakness) in found.items():
        text = key(header.cells[at])
        before = settled[at - 1][0] if at - 1 in settled else None
        seen[text] += 1
        if held.numbers:
            settled[at] = held, weakness
        elif held.end and before and before.numbers and before.end != held.end != "from":
            settled[at] = before._replace(end="to"), weakness  # "Choice 1", then "Until"
        elif repeats[text] > 1 and (held.is_line, 1) not in numbered:
            name = f"{'line' if held.is_line else 'choice'}_{seen[text]}"
            settled[at] = held._replace(name=name), weakness
        elif (held.is_line, 2) in numbered and (held.is_line, 1) not in numbered:
            name = next(s.name for s in slots if s.is_line == held.is_line and s.numbers == [2])
            settled[at] = held._replace(name=name.replace("2", "1")), weakness
        elif not _is_other_date(header, at, found, slots):
            settled[at] = held, weakness
    return settled


def _is_other_date(header: Header, at: int, found: _Found, slots: list[Slot]) -> bool:
    """Whether a column such as "Date" is, beside the other wishes, about something else."""

    def is_vague(at: int) -> bool:
        held, weakness = found[at]
        return not held.end and (weakness >= _LOOSE or "date" in words(header.cells[at]).split())

    held = found[at][0]
    rivals = [s for s in slots if s.is_line == held.is_line and s.round_number == held.round_number]
    surer = [other for other in found if found[other][0] in rivals and not is_vague(other)]
    return any(s.numbers for s in rivals) or (is_vague(at) and bool(surer))


def _loose(code: str) -> str:
    return code.casefold().strip().lstrip("0")
