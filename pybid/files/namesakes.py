"""Tell which user a row is, among those who have its name. Its place in the file never counts."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import Any

from pybid.bidding.core.action import Payload, as_payload
from pybid.bidding.core.lookup import NO_BID
from pybid.bidding.core.wording import some
from pybid.files.reading.roster.columns import DATE_FIELDS
from pybid.files.reading.roster.people import Person
from pybid.files.reading.sheets import quoted
from pybid.generated.models import EffectiveUser

_Group = tuple[list[Person], list[Payload]]


def recognise(rows: list[Person], namesakes: list[EffectiveUser]) -> list[str]:
    """Give rows their users' initials, in place. Return the rows that could be either of two."""
    area, dates, rest = (
        [field for field in fields if field in rows[0].values]
        for fields in (["area"], DATE_FIELDS, ["lottery", "crew", "user_type"])
    )
    users = {user.initials: as_payload(user) for user in namesakes}
    # From the surest likeness down: all equal; moved to another area; given another date.
    for fields in (area + dates, area + dates + rest, dates, area):
        for these, those in _groups(rows, users, fields):
            if fields == area + dates + rest:
                is_sure = len(these) >= len(those)
            elif fields == area + dates:
                is_sure = len(these) == len(those)
            else:
                is_sure = len(these) == len(those) == 1 and (
                    fields is area or _has(those[0], dates)
                )
            if is_sure:  # those with equal dates keep their order, though their ranks may move
                these.sort(key=lambda row: _facts(row.values, rest))
                those.sort(key=lambda user: _facts(user, rest))
                for row, user in zip(these, those, strict=False):
                    row.values["initials"] = users.pop(user["initials"])["initials"]
    return [
        f"{row.where}: {quoted(row.values['name'])} cannot be told from others of the same name; "
        f"give the row its initials: {some([user['initials'] for user in those], 5)}, or new ones"
        for these, those in _groups(rows, users, area)
        for row in these
    ]


def _groups(rows: list[Person], users: dict[str, Payload], fields: list[str]) -> list[_Group]:
    """The rows and users that are still unmatched, and agree on these fields."""
    groups: dict[object, _Group] = defaultdict(lambda: ([], []))
    for row in rows:
        if not row.values["initials"]:
            groups[_facts(row.values, fields)][0].append(row)
    for user in users.values():
        groups[_facts(user, fields)][1].append(user)
    return [group for group in groups.values() if all(group)]


def _has(values: Mapping[str, Any], fields: Sequence[str]) -> bool:
    return any(values[field] for field in fields)


def _facts(values: Mapping[str, Any], fields: Sequence[str]) -> tuple[tuple[bool, Any], ...]:
    """Some values of a row or a user, in a form that sorts even where one is blank."""
    found = (None if values[field] == NO_BID else values[field] for field in fields)
    return tuple((value is None, value) for value in found)
