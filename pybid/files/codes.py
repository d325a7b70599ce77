"""Make one code of an area or a user type that was typed in several ways."""

import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence

from pybid.files.reading.roster.people import Person


def unify(
    people: Sequence[Person], field: str, known: Iterable[str], aliases: Mapping[str, str]
) -> dict[str, str]:
    """Respell `field` in place, and return what each changed spelling became.

    A known code wins, and after that the spelling that the file uses most.
    """
    counts = Counter(code for person in people if (code := person.values.get(field)))
    stored = set(known)
    loose = {_loose(alias): code for alias, code in aliases.items()}
    for code in (*sorted(stored), *sorted(counts, key=lambda c: (-counts[c], c.endswith(".")))):
        loose.setdefault(_loose(code), code)
    spelled = {code: code if code in stored else loose[_loose(code)] for code in counts}
    for person in people:
        if code := person.values.get(field):
            person.values[field] = spelled[code]
    return {typed: code for typed, code in spelled.items() if typed != code}


def _loose(code: str) -> str:
    """Ignore case, a final full stop, and how a word is joined to the next: `CPC IT.` is CPC-IT."""
    return re.sub(r"(?<=[^\W\d_])[-_ ]+(?=\w)", "", code.casefold().removesuffix("."))
