"""A header row, and the field of a person that each of its cells names."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import islice

from pybid.files.reading.cells import VALUE_LENGTH, clean, has_no_value, split_id
from pybid.files.reading.notes import is_label
from pybid.files.reading.sheets import CELL_LENGTH, Row
from pybid.files.reading.spellings import HEADER_PATTERNS, HEADERS

Claim = tuple[str, int]
"""The field that a header names, and how weakly: 0 is the strongest."""

NAME_FIELDS = frozenset({"name", "first_name", "last_name"})
WEAKEST = 20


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
        texts = (clean(cell[:VALUE_LENGTH]) for cell in cells)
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
def claim_personal(header: str) -> Claim | None:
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
