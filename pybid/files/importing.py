"""Read a roster file, and apply it to a year: all of it, or nothing."""

import os
from collections import Counter
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from pathlib import Path

from pybid.bidding.core.action import action, as_payload
from pybid.bidding.core.effective import read_users
from pybid.bidding.core.lookup import NO_BID, some
from pybid.bidding.roster.merge import RosterChanges, merge_roster
from pybid.bidding.years.bid_years import get_bid_year
from pybid.db.database import Database, Transaction
from pybid.errors import RosterError
from pybid.files import codes, initials
from pybid.files.initials import AssignedInitials
from pybid.files.reading.dates import DateOrder
from pybid.files.reading.people import Person
from pybid.files.reading.roster import RosterFile, read_roster
from pybid.files.reading.spellings import USER_TYPES
from pybid.generated.models import EffectiveUser
from pybid.generated.queries import Querier


@dataclass(frozen=True)
class ImportReport(RosterChanges):
    """What an import changed, or in a dry run would change, and how it read the file."""

    dry_run: bool
    columns: dict[str, str]
    """The header that fed each field."""
    left_out_columns: list[str]
    sheets: list[str]
    left_out_sheets: list[str]
    assigned_initials: list[AssignedInitials]
    warnings: list[str]


def import_roster(
    db: Database,
    bid_year_id: int,
    path: str | os.PathLike[str],
    *,
    columns: Mapping[str, str | None] | None = None,
    sheet: str | None = None,
    date_order: DateOrder | None = None,
    encoding: str | None = None,
    assign_initials: bool = False,
    strict: bool = False,
    prune: bool = False,
    dry_run: bool = False,
    progress: Callable[[str], None] | None = None,
) -> ImportReport:
    """Add and update users from a CSV, TSV, XLSX, XLS or ODS file, matching them by initials.

    `columns` maps a field to its header, or to None to leave it out. `progress` is called with a
    phrase as each step begins. Whatever is unclear in the file is a `RosterError`, never a guess.
    """
    year = get_bid_year(db, bid_year_id).year
    file = Path(path)
    name = file.name.encode(errors="replace").decode()  # a file's name need not be valid text
    progress = progress or (lambda _: None)
    try:
        # Outside the transaction, so that a slow file holds no lock.
        roster = read_roster(
            file,
            year,
            columns=columns,
            sheet=sheet,
            date_order=date_order,
            encoding=encoding,
            progress=progress,
        )
        _refuse_problems(roster, assign_initials=assign_initials)
        progress(f"Applying {len(roster.people):,} rows")
        return _apply(db, bid_year_id, roster, name, strict=strict, prune=prune, dry_run=dry_run)
    except RosterError as error:
        raise type(error)(f"{name} was not imported. {error}") from error


def _refuse_problems(roster: RosterFile, *, assign_initials: bool) -> None:
    problems, advice = roster.problems, roster.advice
    if not assign_initials and "initials" not in roster.columns:
        problems = ["No header names a column for initials.", *problems]
        advice = ["Add --column initials=HEADER, or --assign-initials to make some.", *advice]
    elif not assign_initials and (missing := initials.missing_initials(roster.people)):
        problems = problems + missing
        advice = ["Give each person initials of their own, or add --assign-initials.", *advice]
    if problems:
        raise _listing(problems, advice)


def _listing(problems: list[str], advice: list[str]) -> RosterError:
    count = "1 problem" if len(problems) == 1 else f"{len(problems):,} problems"
    return RosterError("\n".join([f"It has {count}:", *(f"  {p}" for p in problems), *advice]))


@action
def _apply(
    tx: Transaction,
    bid_year_id: int,
    roster: RosterFile,
    file_name: str,
    *,
    strict: bool,
    prune: bool,
    dry_run: bool,
) -> ImportReport:
    if dry_run:
        tx.discard()
    people = [replace(p, values=dict(p.values)) for p in roster.people]  # fresh for each retry
    respelled = _unify_codes(tx.queries, bid_year_id, people, exact_areas=roster.is_export)
    known = read_users(tx.queries, bid_year_id)
    assigned, problems = initials.assign(people, known)
    if problems:
        raise _listing(problems, [])
    changes = merge_roster(
        tx,
        bid_year_id,
        [person.values for person in people],
        area_names={respelled.get(code, code): name for code, name in roster.area_names.items()},
        source={"file": file_name, "sha256": roster.sha256},
        strict=strict,
        prune=prune,
    )
    return ImportReport(
        **as_payload(changes),
        dry_run=dry_run,
        columns=roster.columns,
        left_out_columns=roster.left_out_columns,
        sheets=roster.sheets,
        left_out_sheets=roster.left_out_sheets,
        assigned_initials=assigned,
        warnings=[
            *roster.warnings,
            *(f"The area {typed!r} was read as {code!r}." for typed, code in respelled.items()),
            *_twins(people, [] if prune else known, changes.added),
        ],
    )


def _unify_codes(
    queries: Querier, bid_year_id: int, people: list[Person], *, exact_areas: bool
) -> dict[str, str]:
    """Respell user types and areas as the database has them. Return the areas that changed."""
    codes.unify(people, "user_type", [kind.code for kind in queries.list_user_types()], USER_TYPES)
    areas = [area.code for area in queries.list_areas(bid_year_id=bid_year_id)]
    return {} if exact_areas else codes.unify(people, "area", areas, {})


def _twins(people: list[Person], staying: list[EffectiveUser], added: list[str]) -> list[str]:
    """Warn of a new user who may be an old one, or another row, under other initials."""
    users = {user.initials: (user.name, user.area) for user in staying}
    for person in people:
        row = person.values
        users[row["initials"]] = (row["name"], row.get("area") or NO_BID)
    counts = Counter(users.values())
    twins = [f"{users[new][0]} ({new})" for new in added if counts[users[new]] > 1]
    if not twins:
        return []
    return [f"Check for doubles. These have another user's name and area: {some(twins)}."]
