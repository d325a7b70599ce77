"""What the files of leave bidding share: each row is about a user who is already in the year."""

import re
from abc import abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache
from itertools import zip_longest

from pybid.errors import RosterError
from pybid.files.reading import identity, notes
from pybid.files.reading.cells import (
    VALUE_LENGTH,
    BadCell,
    clean,
    is_nothing,
    read_identifier,
    refuse_error,
)
from pybid.files.reading.headers import NAME_FIELDS, WEAKEST, Claim, Header, claim_personal, key
from pybid.files.reading.layout import Layout
from pybid.files.reading.leave.spellings import (
    ANSWER_KINDS,
    KEY_QUESTIONS,
    NAME_QUESTION,
    ORDINALS,
    SECOND_ROW,
    TENS,
)
from pybid.files.reading.reader import Reading, name_in
from pybid.files.reading.sheets import MAX_COLUMNS, quoted
from pybid.files.reading.tables import Record, Table

IDENTITY = ("initials", "name", "first_name", "last_name")


@dataclass(frozen=True)
class Who:
    """Whom a row names."""

    where: str
    key: str
    """Initials or an alias, as typed."""
    name: str
    is_bare: bool
    """Whether the row holds nothing else, as a section's heading does."""


class LeaveLayout(Layout):
    """A header is read word by word, since payroll reports and forms word theirs freely."""

    @abstractmethod
    def claim_words(self, header: str) -> Claim | None:
        """What a header names, other than a person."""

    def claim(self, header: str) -> Claim | None:
        found = claim_personal(header)
        if found and found[0] in IDENTITY:
            return found
        return self.claim_words(header) or _claim_question(header)

    def claim_column(self, header: str, values: list[str]) -> Claim | None:
        found = identity.check(self.claim(header), header, values)
        if key(header) == "id" and values[:2] in (["1"], ["1", "2"]):  # a form numbers its answers
            return "initials", WEAKEST - 3
        return found

    def weigh(self, header: Header) -> None:
        if [key(cell) for cell in header.cells[:2]] == ["id", "starttime"]:  # Microsoft Forms
            header.claims["initials"].pop(0, None)
        identity.weigh(header)
        header.claims.pop("suffix", None)
        for field in NAME_FIELDS:  # a name is only compared with the user's, so the first will do
            header.claims[field] = dict.fromkeys(header.strongest(field)[:1], 0)
        keys = header.claims["initials"]
        if any(header.values(at) for at in keys):
            header.claims["initials"] = {at: keys[at] for at in keys if header.values(at)}

    def is_note(self, cells: list[str], texts: Mapping[str, str]) -> bool:
        data = "".join(text for field, text in texts.items() if self.is_data(field))
        has_data = any(map(str.isdigit, data))
        if has_data and not any(texts.get(field) for field in IDENTITY):
            # Unless it is a note, it is refused: it is somebody's, but does not say whose.
            return notes.is_label(next(filter(str.strip, cells)))
        return notes.is_note(cells, texts, has_data=has_data)

    def is_data(self, field: str) -> bool:
        return field not in IDENTITY

    def completes(self, upper: list[str], lower: list[str]) -> list[str] | None:
        """SurveyMonkey has each question above, and its parts below. They read as a grid does."""
        kinds = [words(cell[:50]) in ANSWER_KINDS for cell in lower[:MAX_COLUMNS]]
        if not any(kinds) and (key(upper[0]) != "respondentid" or lower[0].strip()):
            return None
        cells, question = [], ""
        for above, below, is_kind in zip_longest(upper, lower, kinds, fillvalue=""):
            question = above or question
            cells.append(f"{question[:1500]} [{below}]" if below and not is_kind else above)
        return cells

    def joins(self, above: str, below: str, *, works_alone: bool) -> bool:
        found = self.claim(f"{above} {below}")
        is_header = not below or self.claim(below) or words(below) in SECOND_ROW
        return found is not None and bool(is_header) and not works_alone


@lru_cache(maxsize=1024)
def words(header: str) -> str:
    """A header as lower-case words and numbers: `1st Choice (StartDate)` is 1 choice start date."""
    text = re.sub(r"(?<=[a-z])(?=[A-Z][a-z])", " ", header).casefold()
    found = re.findall(r"\d+|[^\W\d_]+", re.sub(r"(?<=\d)(st|nd|rd|th)\b", "", text))
    text = " ".join(str(ORDINALS.get(word, word)) for word in found)
    return re.sub(rf"\b({'|'.join(TENS)}) (\d)\b", lambda m: str(TENS[m[1]] + int(m[2])), text)


def _claim_question(header: str) -> Claim | None:
    text = words(header)
    found = (weakness for form, weakness in KEY_QUESTIONS.items() if re.search(form, text))
    name = ("name", WEAKEST) if re.search(NAME_QUESTION, text) else None
    return next((("initials", weakness) for weakness in found), name)


def require_key(reading: Reading) -> None:
    if "initials" not in reading.header.columns:
        raise RosterError(
            "No header names a column for initials.",
            hint="Point to the column that has people's initials, or an alias such as a payroll "
            "number, with --column initials=HEADER.",
        )


def read_who(reading: Reading, table: Table, record: Record) -> Who | None:
    """Read a row's key. A bad one joins the problems."""
    text = clean(record.texts["initials"][:VALUE_LENGTH])
    try:
        refuse_error(text)
        if is_nothing(text):
            name = f" for {quoted(name_in(record))}" if name_in(record) else ""
            raise BadCell(f"is blank; give the initials{name}")
        is_bare = sum(1 for cell in record.whole.split("\0") if cell.strip()) == 1
        return Who(record.where, read_identifier(text), name_in(record), is_bare)
    except BadCell as reason:
        reading.problems.append(table.problem(record, "initials", text, reason))
        return None
