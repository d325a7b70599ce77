"""Find the columns that say who a row is about, in any kind of file."""

import re

from pybid.files.reading import spellings
from pybid.files.reading.cells import split_id
from pybid.files.reading.headers import NAME_FIELDS, WEAKEST, Claim, Header, key, mostly

_PARTS = {"first_name", "last_name"}
_FORENAME_INITIALS = re.compile(r"[^\W\d]\.?|(?:[^\W\d][. ] ?)+[^\W\d]\.?")  # M, M., M.T.
_NUMBER = re.compile(r"[A-Za-z]{0,3}-?\d+")
_UNNAMED = re.compile(r"(?:unnamed|column|field|f)\d+|")  # as programs label a blank header
_ONE_NAME = re.compile(r"[^\W\d_]+(?:[-'\u2019][^\W\d_]+)*[.,]?(?: [^\W\d]\.?)?")
_NAME = re.compile(r"[^\W\d_]{2}\D*|[^\W\d_]['\u2019]\D+")


def check(found: Claim | None, header: str, values: list[str]) -> Claim | None:
    """Let the values decide where the header of a key or a name has several meanings."""
    if not found:
        return None
    field, weakness = found
    if field == "initials" and key(header) in ("init", "inits", "initial", "initials"):
        # Those of a middle name give way to any other key.
        letters = sum(1 for value in values if _FORENAME_INITIALS.fullmatch(value))
        is_middle = 3 * letters >= len(values) if values else key(header) == "initial"
        return (field, WEAKEST) if is_middle else found
    if field == "name" and weakness > 3 and values:  # "Employee", "Member"
        if mostly(_NUMBER.fullmatch, values):
            return "initials", WEAKEST - 1
        if weakness > 5 and not mostly(re.compile(r"\S[ ,]+\S").search, values):
            return None
    if field == "initials" and weakness > 7 and values:  # "Payroll" may be a number, or "Monthly"
        is_key = mostly(re.compile(r"[^\s/:]+").fullmatch, values)
        return found if is_key and (len(set(values)) > 2 or _is_unique(values)) else None
    if field == "suffix":
        is_word = re.compile(r"[^\W\d]").search if "suff" in key(header) else _is_suffix
        return found if mostly(is_word, values) else None
    return found


def _is_unique(values: list[str]) -> bool:
    return len(set(values)) == len(values) or all(map(_NUMBER.fullmatch, values))


def weigh(header: Header) -> None:
    """Settle the key, and the whole name or its parts."""
    claims = header.claims
    _weigh_parts(header)
    names = [header.strongest(field)[0] for field in NAME_FIELDS if claims.get(field)]
    if len(names) == 1 and not header.columns.keys() & NAME_FIELDS:
        _find_unlabelled_part(header, names[0])
    if names:
        _find_unlabelled_suffix(header)
    for at, weakness in list(claims.get("initials", {}).items()):
        if weakness == WEAKEST and claims.keys() >= _PARTS and key(header.cells[at])[-1] != "s":
            del claims["initials"][at]  # "Initial" between two names is no key, even alone
    name = header.strongest("name") or [at for f, at in header.columns.items() if f == "name"]
    chosen = header.columns.get("initials")
    if name and not claims.get("initials") and chosen in (None, name[0]):
        header.id_in_name = _holds_ids(header.values(name[0]))
        if header.id_in_name:
            header.columns["initials"] = name[0]


def _weigh_parts(header: Header) -> None:
    """Keep either the whole name or its parts. Beside one part, "Name" may be the other."""
    claims = header.claims
    parts = _PARTS & claims.keys()
    if "name" not in claims or not parts:
        return
    names = header.values(header.strongest("name")[0])
    if len(parts) == 2 and min(claims["name"].values()) > 2:
        del claims["name"]  # "Employee" is then more likely a number or a yes
    elif len(parts) == 1 and mostly(lambda name: name.replace("-", "").isalpha(), names):
        claims[(_PARTS - parts).pop()] = claims.pop("name")
    else:
        for part in parts:
            del claims[part]


def _is_unlabelled(header: Header, at: int) -> bool:
    return (
        0 <= at < len(header.cells)
        and bool(_UNNAMED.fullmatch(key(header.cells[at])))
        and at not in header.columns.values()
    )


def _find_unlabelled_part(header: Header, at: int) -> None:
    """Beside half a name, a column of names with no header is the other half."""
    field = next(f for f in NAME_FIELDS if at in header.claims.get(f, ()))
    if field == "name" and mostly(lambda name: not _ONE_NAME.fullmatch(name), header.values(at)):
        return
    beside = [at + 2] if _is_unlabelled(header, at + 1) else []  # past a middle name
    for other in (*beside, at + 1, at - 1):
        values = header.values(other) if _is_unlabelled(header, other) else []
        is_full = 2 * len(values) > len(header.values(at)) and 2 * len(set(values)) > len(values)
        if is_full and mostly(lambda v: _NAME.fullmatch(v) and not _is_suffix(v), values):
            if field == "name":
                field = "first_name" if other > at else "last_name"
                header.claims[field] = {at: header.claims.pop("name")[at]}
            header.claims[(_PARTS - {field}).pop()] = {other: 0}
            return


def _find_unlabelled_suffix(header: Header) -> None:
    for at in range(len(header.cells)):
        if _is_unlabelled(header, at) and mostly(_is_suffix, header.values(at)):
            header.claims["suffix"][at] = WEAKEST


def _is_suffix(text: str) -> bool:
    return key(text) in spellings.SUFFIXES


def _holds_ids(names: list[str]) -> bool:
    """Whether most names come with an id: neither a rank, nor a tag such as (PT) that repeats."""
    people = {split_id(name) for name in names}
    ids = {found for _, found in people if found}
    is_rank = {"1", "2"} <= ids and names[0].startswith("1")
    is_tag = not any(map(str.isdigit, "".join(ids))) and len(ids) < len(people) - 1
    return 2 * len(ids) > len(people) and not is_rank and not is_tag
