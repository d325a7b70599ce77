"""Read a rules file, which is TOML."""

import hashlib
import os
import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from pybid.bidding.core.values import TooMany
from pybid.bidding.leave.rules.entries import place
from pybid.bidding.leave.rules.model import LeaveRules
from pybid.bidding.leave.rules.storing import store_rules
from pybid.db.database import Database
from pybid.errors import InvalidValue, RosterError
from pybid.files.reading.encodings import decode
from pybid.files.reading.opening import File, file_name, read_at_most

_MAX_BYTES = 5 * 2**20
# What a word processor makes of straight quotes and plain spaces.
_TYPESET = str.maketrans("\u201c\u201d\u201e\u2018\u2019\u00a0\u202f", '"""\'\'  ')

# The first and last lines of a block that was copied from a page of Markdown.
_FENCE = re.compile(r"\A```(toml)? *(?=\n)|(?<=\n)```\s*\Z")


def set_leave_rules(
    db: Database,
    bid_year_id: int,
    path_or_mapping: File | Mapping[str, Any] | LeaveRules,
    *,
    reason: str | None = None,
    dry_run: bool = False,
) -> LeaveRules:
    """Set a locked year's rules, from a TOML file or the mapping that one would give.

    Once a round has opened, a change needs a reason. It never touches awarded leave. A dry run
    checks the rules in any state.
    """
    given = path_or_mapping
    if isinstance(given, Mapping | LeaveRules):
        return store_rules(db, bid_year_id, given, source={}, reason=reason, dry_run=dry_run)
    name = file_name(given) if isinstance(given, str | os.PathLike) else "The rules"
    with place(name):
        data = _read_bytes(given)
        source = {"sha256": hashlib.sha256(data).hexdigest()}
        if isinstance(given, str | os.PathLike):
            source["file"] = name
        mapping = _parse(data)
        return store_rules(db, bid_year_id, mapping, source=source, reason=reason, dry_run=dry_run)


def example_rules() -> str:
    """The text of a commented rules file, which works as it is in any year."""
    return Path(__file__).with_name("rules.toml").read_text("utf-8")


def _read_bytes(given: File) -> bytes:
    try:
        data = read_at_most(given, _MAX_BYTES + 1)
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", None) or error
        raise InvalidValue(f"It cannot be opened: {cause}.", hint="Check the path.") from error
    if data is None:
        raise InvalidValue("They must be a path, a binary stream or a mapping.")
    if len(data) > _MAX_BYTES:
        raise TooMany("It is past the limit of 5 MB.")
    if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"%PDF", b"{\\rtf")):
        raise InvalidValue("It is not plain text.", hint="For a start: pybid rules --example")
    return data


def _parse(data: bytes) -> dict[str, Any]:
    import tomllib

    try:
        text = re.sub(r"\r+\n?", "\n", decode(data)[0]).rstrip("\x1a")
        text = _FENCE.sub("", text)
        try:
            return tomllib.loads(text)
        except tomllib.TOMLDecodeError:
            text = text.translate(_TYPESET)
            return tomllib.loads(text)
    except RosterError as error:
        raise InvalidValue("It is not plain text.", hint="Save it as UTF-8.") from error
    except (ValueError, RecursionError) as error:
        at = re.search(r"at line (\d+)", str(error))
        line = text.split("\n")[int(at[1]) - 1].strip() if at else ""
        raise InvalidValue(
            f"It is not valid TOML: {error}" + (f", in {line!r:.80}." if line else "."),
            hint='Text needs quotes, as "WEST"; a date is 2027-07-05; a list is [1, 2];'
            " true and false are in lower case.",
        ) from error
