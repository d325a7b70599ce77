"""Give free initials to the rows that have none of their own, and find those people again."""

import unicodedata
from collections import Counter, defaultdict, deque
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from pybid.bidding.core.lookup import NO_BID
from pybid.files.reading.people import Person
from pybid.files.reading.sheets import quoted
from pybid.generated.models import EffectiveUser


@dataclass(frozen=True)
class AssignedInitials:
    """Initials that the import chose for a row, or had chosen for that person before."""

    where: str
    name: str
    initials: str
    is_new: bool


def missing_initials(people: Sequence[Person]) -> list[str]:
    """Describe each row whose initials are blank, or are those of an earlier row."""
    first: dict[str, Person] = {}
    problems = []
    for person in people:
        initials = person.values.get("initials", "")  # absent if the cell was refused
        if initials is None:
            problems.append(
                f"{person.where}: {quoted(person.values.get('name', ''))} has no initials"
            )
        elif initials and (holder := first.setdefault(initials, person)) is not person:
            problems.append(
                f"{person.where}: the initials {quoted(initials)} repeat {holder.where}"
            )
    return problems


def assign(
    people: Sequence[Person], known: Sequence[EffectiveUser]
) -> tuple[list[AssignedInitials], list[str]]:
    """Fill in the initials, in place. Return what was given, and any rows that cannot be."""
    keepers = _keepers(people, known)
    has_areas = any("area" in person.values for person in people)
    free: dict[tuple[str, str], deque[str]] = defaultdict(deque)  # namesakes, oldest user first
    displaced: dict[tuple[str, str], Person] = {}
    for user in sorted(known, key=lambda user: user.user_id):
        identity = (user.name.casefold(), user.area if has_areas else NO_BID)
        keeper = keepers.get(user.initials)
        if not keeper:
            free[identity].append(user.initials)
        elif keeper.values["name"].casefold() != identity[0]:
            displaced[identity] = keeper

    maker = _Maker({*keepers, *(user.initials for user in known)})
    assigned, problems = [], []
    for person in people:
        if keepers.get(person.values["initials"]) is person:
            continue
        name = person.values["name"]
        identity = (name.casefold(), person.values.get("area") or NO_BID)
        is_new = not free[identity]
        if is_new and (keeper := displaced.get(identity)):
            problems.append(
                f"{keeper.where}: {quoted(keeper.values['initials'])} belong to {quoted(name)}, "
                f"who has no others in {person.where}; change that user's initials first"
            )
        person.values["initials"] = maker.make(name) if is_new else free[identity].popleft()
        assigned.append(AssignedInitials(person.where, name, person.values["initials"], is_new))
    return assigned, problems


def _keepers(people: Sequence[Person], known: Sequence[EffectiveUser]) -> dict[str, Person]:
    """Who keeps each set of initials: their present holder, or else the first in the file."""
    holders = {user.initials: user for user in known}

    def likeness(person: Person) -> tuple[bool, bool]:
        holder = holders.get(person.values["initials"])
        if not holder or holder.name.casefold() != person.values["name"].casefold():
            return False, False
        return True, holder.area == (person.values.get("area") or NO_BID)

    keepers: dict[str, Person] = {}
    for person in people:
        if initials := person.values["initials"]:
            keepers[initials] = max(keepers.get(initials, person), person, key=likeness)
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
        words = [unicodedata.normalize("NFC", word)[:12] for word in words] or ["X"]
        first, last = words[0], words[-1] if len(words) > 1 else words[0][1:] or "X"
        for one in first:
            for other in last:
                yield unicodedata.normalize("NFC", one + other)
        stem = unicodedata.normalize("NFC", first[0] + last[0])
        while True:
            self.numbers[stem] += 1
            yield f"{stem}{self.numbers[stem] + 1}"
