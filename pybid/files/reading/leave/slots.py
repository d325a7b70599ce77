"""Which wish a header names.

A column that holds wishes has a field such as `dates`, `line`, `choice_2`, `week_1_to` or
`round_2_line_3`: a round, if it names one; what it holds, with its number; and an end of a range.
"""

import re
from functools import lru_cache
from typing import NamedTuple

from pybid.files.reading.headers import Claim, key, without_remarks
from pybid.files.reading.leave import spellings as known
from pybid.files.reading.leave.layout import words

# How weak a claim is: with other words in the header; beside a choice; and with no date below it.
LOOSE, BESIDE, DATELESS = 2, 3, 4

_FIELD = re.compile(
    r"(?:round_(?P<round>\d{1,2})_)?"
    r"(?:(?P<name>dates|line|ranking|(?:(?:choice|week|day|line|option)_\d{1,3}_?)+?)(?:_|$))?"
    r"(?P<end>from|to)?"
)
_NOUNS = {
    "line": known.LINE,
    "week": "weeks?|wk",
    "day": "days?",
    "choice": f"{known.CHOICE}|{known.ALTERNATIVE}|{known.STRETCH}",
    "dates": "dates?",
}
_ANY_NOUN = "|".join(_NOUNS.values())
_NOUN = re.compile("|".join(rf"\b(?P<{noun}>{form})\b" for noun, form in _NOUNS.items()))
_PLAIN = re.compile(rf"\b(?:{known.FROM}|{known.TO}|{known.PLAIN_WORDS}|{_ANY_NOUN})\b| ")
# A question's number, an example, a year, or a length such as "up to 5 days" is no rank.
_NO_RANK = re.compile(
    r"^\W*(?:q(?:uestion)? ?\d+\w?\b|\d+[.)] )|\b(?:e\.g\b|eg\b|for example|such as|example).*"
    r"|\d+[-/.]\d+[-/.\d]*|\d{4}|(?:up to(?! and)|max\w*|at most) \w+"
    r"|\b\d+[ -](?:days|weeks)\b|\b(?:one|two|three) (?:day|week|date|line|range)s?\b",
    re.IGNORECASE,
)
_CONDITION = re.compile(r"\b(?:if|should|in case|in the event)\b[^,?.]*,", re.IGNORECASE)
_ROUND = re.compile(r"\b(?:round|rnd|rd|r) (\d\d?)\b|\b(\d\d?) round\b")
_RANKED = re.compile(  # "choice 2", or "2nd choice" but not "3 choices"
    rf"\b(?:{_ANY_NOUN})(?: no| number)? (\d{{1,3}})\b|\b(\d{{1,3}}) (?:{_ANY_NOUN})\b(?<!s)"
)


class Slot(NamedTuple):
    """What a column of wishes holds."""

    round_number: int | None
    name: str
    """`ranking` has several wishes in a cell. `option_N` has a wish in its header, and ranks it."""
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

    @property
    def is_option(self) -> bool:
        return self.name.startswith("option")

    @property
    def is_wide(self) -> bool:
        return bool(self.numbers) or self.name == "ranking"


@lru_cache(maxsize=1024)
def slot(field: str) -> Slot | None:
    found = _FIELD.fullmatch(field)
    if not found or not (found["name"] or found["end"]):
        return None
    number = int(found["round"]) if found["round"] else None
    return Slot(number, found["name"] or "dates", found["end"] or "")


def says(header: str, form: str) -> bool:
    """Whether a header has one of these words."""
    return bool(re.search(rf"\b(?:{form})\b", words(header)))


def split_grid(header: str) -> tuple[str, str]:
    """A form's grid has a column for each of its rows, headed `Question [Row]`."""
    found = re.fullmatch(r"(?s)(.*)(?:\[([^][]*)\]\W*|>>(.*))", header)
    return (found[1], (found[2] or found[3] or "").strip()) if found else ("", header)


@lru_cache(maxsize=1024)
def claim(header: str) -> Claim | None:
    """The wish that a header names, or its round, its rank or the form's time stamp."""
    header = re.sub(r"(?i)\bfirst (?=day|date)", "start ", header)  # not a rank
    text = words(without_remarks(header)) or words(header)
    for field, form in (("round", known.ROUND), ("submitted", known.TIME_STAMP)):
        if re.fullmatch(form, text):
            return field, 0
    if re.fullmatch(known.RANK, text) and not re.search(r"\]\W*$", header):
        return "rank", int(not text.startswith("rank"))
    if re.fullmatch(r"\d+(st|nd|rd|th)", key(header)):
        return f"choice_{int(text)}", LOOSE
    # In "If your first choice is full, what is your second?", the condition has the wrong rank.
    versions = [
        _CONDITION.sub(" choice ", without_remarks(header)),
        without_remarks(header),
        header,
    ]
    question, row = split_grid(header)
    if question and ">>" not in header:  # the row has the rank, and other numbers only explain
        versions.insert(0, re.sub(r"(?i)(?<!round )\b\d+\b", "", versions[1]) + f" {row}")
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
    return best.field, (BESIDE if is_beside else 0 if is_plain else LOOSE)


def _slot_in(text: str) -> tuple[Slot, bool] | None:
    """The slot that some words name, and whether they say nothing else."""
    is_plain = not _PLAIN.sub("", text) and not says(text, known.ALTERNATIVE)
    round_ = _ROUND.search(text)
    text = _ROUND.sub("", text)
    end = _end(text, is_plain=is_plain)
    nouns = [found.lastgroup or "" for found in _NOUN.finditer(text)]
    numbers = re.findall(r"\b\d{1,3}\b", text)
    if not nouns and not end and not (round_ and is_plain):
        return None
    if "line" in nouns:
        name, end = f"line_{int(numbers[0])}" if numbers else "line", ""
        is_plain = is_plain and "day" not in nouns  # "Day 1 RDO" asks something about that day
    elif len(numbers) == 2 and is_plain and len(nouns) >= 2:
        name = "_".join(f"{n}_{int(at)}" for n, at in zip(nouns, numbers, strict=False))
        name = name.replace("dates", "day")
    elif numbers:
        is_day = nouns[:1] == ["day"] and not end
        noun = "week" if "week" in nouns else "day" if is_day else "choice"
        ranked = _RANKED.search(text)
        name = f"{noun}_{int(ranked[1] or ranked[2] if ranked else numbers[0])}"
    else:
        name = "dates"
    return Slot(int(round_[1] or round_[2]) if round_ else None, name, end), is_plain


def _end(text: str, *, is_plain: bool) -> str:
    """The end of a range that some words name. In a sentence "to" and "from" are only words."""
    if says(text, known.BACK_AT_WORK):
        return "to"
    edge = r"\b" if is_plain else r"\b(?!(?:from|to|through) .)"
    start, finish = (re.search(rf"{edge}(?:{form})\b", text) for form in (known.FROM, known.TO))
    return "from" if start and not finish else "to" if finish and not start else ""
