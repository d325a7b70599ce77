"""Find the rows of a roster that repeat a person, or lack initials of their own."""

from collections.abc import Sequence

from pybid.files.reading.roster.columns import DATE_FIELDS
from pybid.files.reading.roster.people import Person
from pybid.files.reading.sheets import quoted


def drop_doubles(
    people: Sequence[Person], *, assigning: bool
) -> tuple[list[Person], list[str], list[str]]:
    """Keep one row of a person who is listed twice.

    Return the people, who was dropped, and the rows that disagree about one person.
    """
    first: dict[tuple[str, frozenset[str]], Person] = {}
    kept, dropped, problems = [], [], []
    for person in people:
        initials, name = person.values.get("initials"), person.values.get("name", "")
        earlier = first.setdefault((initials, _words(person)), person) if initials else person
        differs = [f for f in person.values if earlier.values.get(f) != person.values[f]]
        differs = [field for field in differs if field != "name"]
        # Namesakes can share letters, but neither a number nor their dates.
        dates = [field for field in DATE_FIELDS if field in person.values]
        is_other = any(field in dates for field in differs) if dates else bool(differs)
        is_namesake = assigning and is_other and not _is_number(initials or "")
        if earlier is person or is_namesake:
            kept.append(person)
        elif differs:
            problems.append(
                f"{person.where}: {quoted(name)} ({initials}) seems to be the same person as in "
                f"{earlier.where}, with another {differs[0]}; keep the row that is right"
            )
        else:
            dropped.append(f"{name} ({initials}) in {person.where}")
    return kept, dropped, problems


def _is_number(initials: str) -> bool:
    """Whether these are an employee number, which no two people have and nobody should invent."""
    return sum(map(str.isdigit, initials)) > sum(map(str.isalpha, initials))


def _words(person: Person) -> frozenset[str]:
    return frozenset(person.values.get("name", "").casefold().replace(",", " ").split())


def _is_alike(one: Person, other: Person) -> bool:
    """Whether two rows may be one person, as Orla Venn and Orla M. Venn of one date may."""
    is_same_day = all(one.values.get(field) == other.values.get(field) for field in DATE_FIELDS)
    return is_same_day and len(_words(one) & _words(other)) > 1


def missing_initials(people: Sequence[Person]) -> tuple[list[str], bool]:
    """Describe each row whose initials are blank or repeated, and say if assigning would help."""
    first: dict[str, Person] = {}
    problems, can_assign = [], True
    for person in people:
        initials = person.values.get("initials", "")  # absent if the cell was refused
        if initials is None:
            problems.append(
                f"{person.where}: {quoted(person.values.get('name', ''))} has no initials"
            )
        elif initials and (holder := first.setdefault(initials, person)) is not person:
            can_assign = can_assign and not _is_number(initials) and not _is_alike(holder, person)
            problems.append(
                f"{person.where}: the initials {quoted(initials)} repeat {holder.where}"
            )
    return problems, can_assign
