"""Find the user whom a row of balances or wishes names."""

import re
import unicodedata
from collections import defaultdict
from contextlib import suppress
from functools import cached_property

from pybid.bidding.core import values
from pybid.bidding.core.lookup import some
from pybid.bidding.years.addresses import resolve_address
from pybid.bidding.years.bid_years import get_bid_year
from pybid.db.database import Database
from pybid.errors import AddressNotFound
from pybid.files.reading.leave.layout import Who
from pybid.files.reading.reader import Reading
from pybid.files.reading.sheets import quoted
from pybid.generated.models import User


def match_users(
    db: Database, bid_year_id: int, reading: Reading, rows: list[Who]
) -> dict[Who, User]:
    """The user of each row. A row that is nobody's joins the file's problems."""
    finder = _Finder(db, bid_year_id)
    users = {key: finder.find(key) for key in {who.key for who in rows}}
    found, headings, strangers = {}, [], {}
    for who in dict.fromkeys(rows):
        if user := users[who.key]:
            found[who] = user
            if who.name and _words(who.name).isdisjoint(_words(user.name)):
                strangers[f"{who.where} has {quoted(who.name)} for {user.name} ({who.key})"] = None
        elif who.is_bare:
            headings.append(f"{who.where} ({quoted(who.key)})")
        else:
            reading.problems.append(
                f"{who.where}: nobody in {finder.year} has the initials or alias {quoted(who.key)}"
            )
    if headings:
        reading.warnings.append(f"Left out, as not a user of {finder.year}: {some(headings)}.")
    if strangers:
        reading.warnings.append(f"Check the initials, as the name differs: {some([*strangers])}.")
    return found


class _Finder:
    def __init__(self, db: Database, bid_year_id: int) -> None:
        self.db = db
        self.year = get_bid_year(db, bid_year_id).year
        self.users = {user.id: user for user in db.queries.list_users(bid_year_id=bid_year_id)}
        self.by_initials = {user.initials: user for user in self.users.values()}

    def find(self, key: str) -> User | None:
        """By initials; else by alias or former initials; else loosely, if only one user fits."""
        if user := self.by_initials.get(values.code(key)):
            return user
        for address in (key, f"{self.year}/users/{key}"):
            with suppress(AddressNotFound):
                found = resolve_address(self.db, address)
                if found.kind == "user" and found.id in self.users:
                    return self.users[found.id]
        fits = self.by_loose_key.get(_loose(key), set())
        return self.users[next(iter(fits))] if len(fits) == 1 else None

    @cached_property
    def by_loose_key(self) -> dict[str, set[int]]:
        now = self.db.queries.read_clock()
        found = defaultdict(set)
        for user in self.users.values():
            found[_loose(user.initials)].add(user.id)
            for alias in self.db.queries.list_aliases(target_kind="user", target_id=user.id):
                if alias.valid_from <= now and not (alias.valid_until and alias.valid_until <= now):
                    found[_loose(alias.alias_text)].add(user.id)
        return found


def _loose(key: str) -> str:
    """Less its case, the stops and spaces of `A. B.`, and the zeros that a number cell drops."""
    return re.sub(r"(?<!\d)[. ]+|[. ]+(?!\d)", "", key.casefold()).lstrip("0")


def _words(name: str) -> set[str]:
    letters = unicodedata.normalize("NFKD", name.casefold())
    return set(re.findall(r"\w+", "".join(c for c in letters if not unicodedata.combining(c))))
