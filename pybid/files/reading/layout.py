"""Decide which column feeds which field."""

from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from typing import ClassVar, NamedTuple

from pybid.bidding.core.fields import FIELD_TITLES
from pybid.errors import RosterError
from pybid.files.reading.cells import tidy
from pybid.files.reading.headers import NAME_FIELDS, Claim, Header, key, offer
from pybid.files.reading.sheets import MAX_COLUMNS, Row, column_letter, quoted

Choices = Mapping[str, str | None]
"""What `--column` asked for: a header for each field, or nothing to leave the field out."""

_HEADER_LENGTH = 2000  # a form's header is its whole question


class Score(NamedTuple):
    """How much a row looks like the header. Scores compare."""

    is_complete: bool = False
    """It is usable, and has initials too."""
    is_usable: bool = False
    fields: int = 0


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
