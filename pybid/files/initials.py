"""Give free initials to the rows that have none of their own, and find those people again."""

import unicodedata
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from pybid.bidding.core.lookup import NO_BID
from pybid.files.namesakes import recognise
from pybid.files.reading.roster.columns import DATE_FIELDS
from pybid.files.reading.roster.people import Person
from pybid.files.reading.sheets import quoted
from pybid.files.reading.spellings import SUFFIXES
from pybid.generated.models import EffectiveUser


@dataclass(frozen=True)
class AssignedInitials:
    """Initials that the import chose for a row, or had chosen for that person before."""

    where: str
    name: str
    initials: str
    is_new: bool


def assign(
    people: Sequence[Person], known: Sequence[EffectiveUser]
) -> tuple[list[AssignedInitials], list[str]]:
    """Fill in the initials, in place. Return what was given, and any rows that cannot be."""
    keepers = _keepers(people, known)
    wanting = [person for person in people if keepers.get(person.values["initials"]) is not person]
    rows: dict[str, list[Person]] = defaultdict(list)
    for person in wanting:
        person.values["initials"] = None
        rows[person.values["name"].casefold()].append(person)
    users: dict[str, list[EffectiveUser]] = defaultdict(list)
    displaced: dict[tuple[str, str], Person] = {}
    has_areas = any("area" in person.values for person in people)
    for user in sorted(known, key=lambda user: user.user_id):
        keeper, name = keepers.get(user.initials), user.name.casefold()
        if not keeper:
            users[name].append(user)
        elif keeper.values["name"].casefold() != name:
            displaced[name, user.area if has_areas else NO_BID] = keeper
    problems = [problem for name in rows for problem in recognise(rows[name], users[name])]

    maker = _Maker({*keepers, *(user.initials for user in known)})
    assigned = []
    for person in wanting:
        name, is_new = person.values["name"], not person.values["initials"]
        keeper = displaced.get((name.casefold(), person.values.get("area") or NO_BID))
        if is_new and keeper:
            problems.append(
                f"{keeper.where}: {quoted(keeper.values['initials'])} belong to {quoted(name)}, "
                f"who has no others in {person.where}; change that user's initials first"
            )
        person.values["initials"] = person.values["initials"] or maker.make(name)
        assigned.append(AssignedInitials(person.where, name, person.values["initials"], is_new))
    return assigned, problems


def _keepers(people: Sequence[Person], known: Sequence[EffectiveUser]) -> dict[str, Person]:
    """Who keeps each set of initials: their present holder, or else the first in the file."""
    holders = {user.initials: user for user in known}

    def likeness(person: Person) -> list[bool]:
        holder = holders.get(person.values["initials"])
        if not holder or holder.name.casefold() != person.values["name"].casefold():
            return []
        row = person.values | {"area": person.values.get("area") or NO_BID}
        fields = (*DATE_FIELDS, "area", "lottery", "crew")
        return [True, *(row.get(field) == getattr(holder, field) for field in fields)]

    keepers: dict[str, Person] = {}
    for person in people:
        initials = person.values["initials"]
        if initials and keepers.setdefault(initials, person) is not person:
            keepers[initials] = max(keepers[initials], person, key=likeness)
    return keepers


class _Maker:
    """Makes initials that are not taken: two letters of the name if it can, else with a number."""

    def __init__(self, taken: set[str]) -> None:
        self.taken = taken
        self.numbers: Counter[str] = Counter()

    def make(self, name: str) -> str:
        initials = next(each for each in self._candidates(name) if each not in self.taken)
        self.taken.add(initials)
        return initials

    def _candidates(self, name: str) -> Iterator[str]:
        family, comma, given = unicodedata.normalize("NFKD", name).upper().partition(",")
        ordered = f"{given} {family}" if comma else family
        words = [word for each in ordered.split() if (word := "".join(filter(str.isalpha, each)))]
        words[2:] = [word for word in words[2:] if word.lower() not in SUFFIXES]
        words = [unicodedata.normalize("NFC", word)[:12] for word in words] or ["X"]
        first, last = words[0], words[-1] if len(words) > 1 else words[0][1:] or "X"
        for one in first:
            for other in last:
                yield unicodedata.normalize("NFC", one + other)
        stem = unicodedata.normalize("NFC", first[0] + last[0])
        while True:
            self.numbers[stem] += 1
            yield f"{stem}{self.numbers[stem] + 1}"
