"""Read a roster file, and apply it to a year: all of it, or nothing."""

from collections import Counter
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace

from pybid.bidding.core import values
from pybid.bidding.core.action import action, as_payload
from pybid.bidding.core.effective import read_users
from pybid.bidding.core.lookup import NO_BID
from pybid.bidding.core.wording import count_users, some
from pybid.bidding.roster.merge import RosterChanges, merge_roster
from pybid.bidding.years.bid_years import get_bid_year
from pybid.db.database import Database, Transaction
from pybid.files import codes, initials
from pybid.files.doubles import drop_doubles, missing_initials
from pybid.files.initials import AssignedInitials
from pybid.files.reading.dates import DateOrder
from pybid.files.reading.headers import offer
from pybid.files.reading.opening import File
from pybid.files.reading.roster.people import Person
from pybid.files.reading.roster.reader import RosterFile, read_roster
from pybid.files.reading.spellings import USER_TYPES
from pybid.files.refusing import naming, refuse_any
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
    path: File,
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
    area: str | None = None,
) -> ImportReport:
    """Add and update users from a CSV, TSV, XLSX, XLS or ODS file, matching them by initials.

    `path` may be a binary stream. `columns` maps a field to its header, or to None to leave it out.
    `area` is the code of an area for those who have none. `progress` is called with a phrase as
    each step begins. Whatever is unclear in the file is a `RosterError`, never a guess.
    """
    year = get_bid_year(db, bid_year_id).year
    area = values.optional(values.code)(area, "area")
    progress = progress or (lambda _: None)
    with naming(path) as name:
        # Outside the transaction, so that a slow file holds no lock.
        roster = read_roster(
            path,
            year,
            columns=columns,
            sheet=sheet,
            date_order=date_order,
            encoding=encoding,
            progress=progress,
        )
        roster = _checked(roster, assign_initials=assign_initials)
        progress(f"Applying {len(roster.people):,} rows")
        return _apply(
            db, bid_year_id, roster, name, area=area, strict=strict, prune=prune, dry_run=dry_run
        )


def _checked(roster: RosterFile, *, assign_initials: bool) -> RosterFile:
    """Refuse a roster that has problems, and return it with each person once."""
    people, doubles, conflicts = drop_doubles(roster.people, assigning=assign_initials)
    problems, advice = roster.problems + conflicts, roster.advice
    if not assign_initials and "initials" not in roster.columns:
        problems = ["No header names a column for initials.", *problems]
        columns = offer("initials", roster.possible_columns["initials"])
        columns = columns or "--column initials=HEADER"
        advice = [f"Add {columns}, or --assign-initials to make some.", *advice]
    elif not assign_initials:
        missing, can_assign = missing_initials(people)
        problems += missing
        if missing:
            way_out = ", or add --assign-initials." if can_assign else ", in one row."
            advice = [f"Give each person initials of their own{way_out}", *advice]
    refuse_any(problems, advice)
    repeats = [f"Left out, as the same person again: {some(doubles)}."] if doubles else []
    return replace(roster, people=people, warnings=roster.warnings + repeats)


@action
def _apply(
    tx: Transaction,
    bid_year_id: int,
    roster: RosterFile,
    file_name: str,
    *,
    area: str | None,
    strict: bool,
    prune: bool,
    dry_run: bool,
) -> ImportReport:
    if dry_run:
        tx.discard()
    people = [replace(p, values=dict(p.values)) for p in roster.people]  # fresh for each retry
    for person in people:
        if person.values.get("area", "") is None:
            person.values["area"] = area
    respelled = _unify_codes(tx.queries, bid_year_id, people, exact_areas=roster.is_export)
    known = read_users(tx.queries, bid_year_id)
    assigned, problems = initials.assign(people, known)
    refuse_any(problems)
    unplaced = _unplaced(people, known)
    if area:
        for person in unplaced:
            person.values["area"] = area
        respelled |= _unify_codes(tx.queries, bid_year_id, unplaced, exact_areas=False)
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
            *([] if area or roster.is_export else _no_area(unplaced, roster)),
        ],
    )


def _unify_codes(
    queries: Querier, bid_year_id: int, people: list[Person], *, exact_areas: bool
) -> dict[str, str]:
    """Respell user types and areas as the database has them. Return the areas that changed."""
    codes.unify(people, "user_type", [kind.code for kind in queries.list_user_types()], USER_TYPES)
    areas = [area.code for area in queries.list_areas(bid_year_id=bid_year_id)]
    return {} if exact_areas else codes.unify(people, "area", areas, {})


def _unplaced(people: list[Person], known: list[EffectiveUser]) -> list[Person]:
    """Those who would be in NO BID. A file with no area column leaves a user's area alone."""
    placed = {user.initials for user in known if user.area != NO_BID}
    return [p for p in people if not p.values.get("area", p.values["initials"] in placed)]


def _no_area(unplaced: list[Person], roster: RosterFile) -> list[str]:
    if not unplaced:
        return []
    names = some([f"{person.values['name']} ({person.values['initials']})" for person in unplaced])
    if "area" in roster.columns:
        return [f"With no area, these go to NO BID: {names}. To place them, add --area CODE."]
    columns = offer("area", roster.possible_columns["area"])
    return [
        f"No column names an area, so {count_users(len(unplaced))} in NO BID: {names}. "
        f"To place them, add {f'{columns}, or ' if columns else ''}--area CODE."
    ]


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
