"""Decide which column feeds which field."""

import re
import unicodedata
from abc import ABC, abstractmethod
from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import islice
from typing import ClassVar, NamedTuple

from pybid.bidding.core.fields import FIELD_TITLES
from pybid.errors import RosterError
from pybid.files.reading.cells import clean, has_no_value, split_id, tidy
from pybid.files.reading.notes import is_label
from pybid.files.reading.sheets import CELL_LENGTH, MAX_COLUMNS, Row, column_letter, quoted
from pybid.files.reading.spellings import HEADER_PATTERNS, HEADERS

Choices = Mapping[str, str | None]
"""What `--column` asked for: a header for each field, or nothing to leave the field out."""

Claim = tuple[str, int]
"""The field that a header names, and how weakly: 0 is the strongest."""

NAME_FIELDS = frozenset({"name", "first_name", "last_name"})
WEAKEST = 20
_HEADER_LENGTH = 2000  # a form's header is its whole question


class Score(NamedTuple):
    """How much a row looks like the header. Scores compare."""

    is_complete: bool = False
    """It is usable, and has initials too."""
    is_usable: bool = False
    fields: int = 0


@dataclass
class Header:
    """A header row, with some rows below it to settle what a header alone cannot."""

    cells: list[str]
    labels: list[str]
    """A label that is blank or repeated has its column's letter added."""
    sample: Sequence[Row]
    columns: dict[str, int] = field(default_factory=dict)
    claims: dict[str, dict[int, int]] = field(default_factory=lambda: defaultdict(dict))
    """While it is being matched: for each field, how weakly each column claims it."""
    watched: list[int] = field(default_factory=list)
    """Columns that are read only to warn."""
    warnings: list[str] = field(default_factory=list)
    id_in_name: bool = False
    is_export: bool = False
    """Whether pybid wrote it. Its text is then exact, and is not tidied."""

    def label(self, field: str) -> str:
        return self.labels[self.columns[field]]

    def values(self, at: int) -> list[str]:
        """The first values of a column, less the blank ones."""
        cells = (row.cells[at] for row in self.sample if at < len(row.cells) and row.cells[at])
        texts = (clean(cell[:300]) for cell in cells)
        return list(islice((text for text in texts if not has_no_value(text)), 50))

    def strongest(self, field: str) -> list[int]:
        claims = self.claims.get(field, {})
        return [at for at, weakness in claims.items() if weakness == min(claims.values())]

    def left_out(self) -> list[int]:
        return [
            at
            for at, cell in enumerate(self.cells)
            if at not in self.columns.values() and (key(cell) or self.values(at))
        ]

    def read(self, cells: list[str]) -> dict[str, str]:
        """The cells of a row that feed a field."""
        texts = {
            field: cells[at].strip()[:CELL_LENGTH] if at < len(cells) else ""
            for field, at in self.columns.items()
        }
        if self.id_in_name:
            whole = texts["name"]
            name, found = split_id(whole)
            texts["name"], texts["initials"] = (whole, "") if is_label(name) else (name, found)
        elif "name" in texts and texts.get("initials", "").isdigit() and not self.is_export:
            texts["name"] = texts["name"].removesuffix(f" ({texts['initials']})")
        return texts


class Layout(ABC):
    """The columns of one kind of file. All else about reading a file is the same for each."""

    noun: ClassVar[str]
    unit: ClassVar[str] = "rows"
    needs: ClassVar[str]
    """What a header must have, and how to give it one."""
    advice: ClassVar[str]
    fields: ClassVar[Collection[str]]
    """Those that `--column` can name."""
    stand_ins: ClassVar[Mapping[str, Collection[str]]] = {}
    """Choosing the column of a field also silences the headers that would stand in for it."""
    sample_rows: ClassVar[int] = 50

    def __init__(self, choices: Choices | None) -> None:
        self.choices = choices or {}
        for name in self.choices:
            if not self.knows(name):
                raise RosterError(
                    f"--column knows no field {quoted(name)}.",
                    hint=f"The fields are: {', '.join(self.fields)}.",
                )

    def knows(self, field: str) -> bool:
        return field in self.fields

    @abstractmethod
    def claim(self, header: str) -> Claim | None:
        """What a header alone says."""

    @abstractmethod
    def claim_column(self, header: str, values: list[str]) -> Claim | None:
        """What a header says, with the values below it."""

    @abstractmethod
    def weigh(self, header: Header) -> None:
        """Settle the claims that depend on each other. The chosen columns are already fed."""

    @abstractmethod
    def is_usable(self, fields: Collection[str]) -> bool:
        """Whether a header with these fields can head such a file, initials aside."""

    @abstractmethod
    def is_note(self, cells: list[str], texts: Mapping[str, str]) -> bool:
        """Whether a row is a total, a footnote or a heading."""

    @abstractmethod
    def joins(self, above: str, below: str, *, works_alone: bool) -> bool:
        """Whether two cells are one header. `works_alone` says that the lower row is complete."""

    def may_repeat(self, field: str) -> bool:
        """Whether a ditto mark in this field stands for the cell above."""
        return True

    def completes(self, upper: list[str], lower: list[str]) -> list[str] | None:
        """The one header that two rows make, if the lower is surely the rest of the upper."""
        return None

    def score(self, cells: Sequence[str]) -> Score:
        cells = [cell[:_HEADER_LENGTH] for cell in cells[:MAX_COLUMNS]]
        fields = {found[0] for cell in cells if (found := self.claim(cell))}
        fields |= {name for name, header in self.choices.items() if header and _find(cells, header)}
        if fields & NAME_FIELDS:
            fields.add("name")
        is_usable = self.is_usable(fields)
        return Score(is_usable and "initials" in fields, is_usable, len(fields))

    def match(self, cells: list[str], sample: Sequence[Row]) -> Header:
        """Give each field its column, or say which columns cannot be told apart."""
        cells = [cell[:_HEADER_LENGTH] for cell in cells]
        header = Header(cells, _labels(cells), sample)
        header.is_export = list(filter(None, map(key, cells))) == list(map(key, FIELD_TITLES))
        header.columns = {f: _chosen(header, f, text) for f, text in self.choices.items() if text}
        silenced = {name for f in self.choices for name in (f, *self.stand_ins.get(f, ()))}
        for at, cell in enumerate(cells):
            found = self.claim_column(cell, header.values(at))
            if found and found[0] not in silenced and at not in header.columns.values():
                header.claims[found[0]][at] = found[1]
        self.weigh(header)

        best = {name: header.strongest(name) for name in header.claims if header.claims[name]}
        if ties := [_equal_claims(header, name, at) for name, at in best.items() if len(at) > 1]:
            raise RosterError(
                "\n".join([*map(str, ties[:-1]), ties[-1].detail]), hint=ties[-1].hint
            )
        columns = header.columns | {name: at[0] for name, at in best.items()}
        header.columns = dict(sorted(columns.items(), key=lambda column: column[1]))
        if not self.is_usable(columns):
            raise self.no_column()
        return header

    def no_column(self) -> RosterError:
        return RosterError(f"No column is left for {self.needs}.", hint=self.advice)


def key(header: str) -> str:
    """Reduce a header to its letters and digits."""
    text = unicodedata.normalize("NFKD", header.lstrip("# ").replace("#", "no")).casefold()
    return text if text.isalnum() else "".join(filter(str.isalnum, text))


def without_remarks(header: str) -> str:
    return re.sub(r"\([^()]*\)|\[[^][]*\]", "", header)


_CLAIMS = {
    key(spelling): (name, 2 * tier)
    for name, tiers in HEADERS.items()
    for tier, spellings in enumerate(tiers)
    for spelling in spellings.split(",")
}
_PATTERNS = re.compile("|".join(f"(?P<p{n}>{each})" for n, each in enumerate(HEADER_PATTERNS)))
_COUNTS_AS = {f"p{n}": key(spelling) for n, spelling in enumerate(HEADER_PATTERNS.values())}


@lru_cache(maxsize=1024)
def claim(header: str) -> Claim | None:
    """The field of a person that a header names. A remark or a qualifier weakens the claim."""
    header = header[:100]
    if (whole := key(header)) in _CLAIMS:
        return _CLAIMS[whole]
    spelling = key(without_remarks(header)) if "(" in header or "[" in header else whole
    penalty = 1
    if spelling not in _CLAIMS:
        if not (found := _PATTERNS.fullmatch(spelling)):
            return None
        spelling = _COUNTS_AS[found.lastgroup or ""]
        penalty = int(spelling != "rank")  # "Rank" is no better than "Area rank"
    name, weakness = _CLAIMS[spelling]
    return name, weakness + penalty


def mostly(test: Callable[[str], object], values: list[str]) -> bool:
    return 2 * sum(1 for value in values if test(value)) > len(values)


def offer(field: str, labels: Sequence[str]) -> str:
    """The options that would take a field from each of these columns."""
    return " or ".join(f'--column "{field}={label}"' for label in labels)


def _labels(cells: Sequence[str]) -> list[str]:
    texts = [tidy(cell) for cell in cells]
    counts = Counter(text.casefold() for text in texts)
    return [
        text if text and counts[text.casefold()] == 1 else f"{text} ({column_letter(at)})".strip()
        for at, text in enumerate(texts)
    ]


def _find(cells: Sequence[str], header: str) -> list[int]:
    """The columns with this header: as typed, loosely, or as a label such as `Name (C)`."""
    labels = _labels(cells)
    return (
        [at for at, label in enumerate(labels) if label.casefold() == tidy(header).casefold()]
        or [at for at, cell in enumerate(cells) if key(cell) == key(header) != ""]
        or [at for at, label in enumerate(labels) if key(label) == key(header) != ""]
    )


def _chosen(header: Header, field: str, text: str) -> int:
    found = _find(header.cells, text)
    if not found:
        labels = ", ".join(quoted(header.labels[at]) for at, c in enumerate(header.cells) if c)
        raise RosterError(
            f"--column names {quoted(text)} for {field}, but the headers are: {labels}."
        )
    if len(found) > 1:
        raise _equal_claims(header, field, found)
    return found[0]


def _equal_claims(header: Header, field: str, columns: list[int]) -> RosterError:
    rivals = [header.labels[at] for at in columns]
    return RosterError(
        f"The headers {' and '.join(map(quoted, rivals))} have an equal claim to {field}.",
        hint=f"Choose one, with {offer(field, rivals)}.",
    )
