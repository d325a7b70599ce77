"""Find the user whom a row of balances or wishes names."""

import re
import unicodedata
from collections import defaultdict

from pybid.bidding.core import values
from pybid.bidding.core.wording import some
from pybid.bidding.years.bid_years import get_bid_year
from pybid.db.database import Database, reader, snapshot
from pybid.files.reading.leave.layout import Who
from pybid.files.reading.reader import Reading
from pybid.files.reading.sheets import quoted
from pybid.generated.models import User
from pybid.generated.queries import Reader


def match_users(
    db: Database, bid_year_id: int, reading: Reading, rows: list[Who]
) -> dict[Who, User]:
    """The user of each row. A row that is nobody's joins the file's problems."""
    year = get_bid_year(db, bid_year_id).year
    with snapshot(db):
        users = _find(reader(db), bid_year_id, year, {who.key for who in rows})
    found, headings = {}, []
    strangers: dict[str, None] = {}
    for who in dict.fromkeys(rows):
        if user := users.get(who.key):
            found[who] = user
            if who.name and _words(who.name).isdisjoint(_words(user.name)):
                strangers[f"{who.where} has {quoted(who.name)} for {user.name} ({who.key})"] = None
        elif who.is_bare:
            headings.append(f"{who.where} ({quoted(who.key)})")
        else:
            reading.problems.append(
                f"{who.where}: nobody in {year} has the initials or alias {quoted(who.key)}"
            )
    if headings:
        reading.warnings.append(f"Left out, as not a user of {year}: {some(headings)}.")
    if strangers:
        reading.warnings.append(f"Check the initials, as the name differs: {some([*strangers])}.")
    return found


def _find(queries: Reader, bid_year_id: int, year: int, keys: set[str]) -> dict[str, User]:
    """By initials; else by alias or former initials; else loosely, if only one user fits."""
    users = {user.id: user for user in queries.list_users(bid_year_id=bid_year_id)}
    addresses = {f"{year}/users/{user.initials}": user for user in users.values()}
    aliases: dict[str, User] = {}
    loose = defaultdict(set)
    for user in users.values():
        loose[_loose(user.initials)].add(user)
    for alias in queries.list_user_aliases(bid_year_id=bid_year_id, moment=queries.read_clock()):
        aliases.setdefault(alias.alias_text, users[alias.target_id])
        if alias.in_force:
            loose[_loose(alias.alias_text)].add(users[alias.target_id])

    found = {}
    for key in keys:
        address, fits = f"{year}/users/{values.code(key)}", loose[_loose(key)]
        if exact := addresses.get(address) or aliases.get(key) or aliases.get(address):
            found[key] = exact
        elif len(fits) == 1:
            found[key] = next(iter(fits))
    return found


def _loose(key: str) -> str:
    """Less its case, the stops and spaces of `A. B.`, and the zeros that a number cell drops."""
    return re.sub(r"(?<!\d)[. ]+|[. ]+(?!\d)", "", key.casefold()).lstrip("0")


def _words(name: str) -> set[str]:
    letters = unicodedata.normalize("NFKD", name.casefold())
    return set(re.findall(r"\w+", "".join(c for c in letters if not unicodedata.combining(c))))
