"""Bring a year's users in line with a list of rows, in a fixed number of batched statements."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from pybid.bidding.core.action import Payload, difference, record
from pybid.bidding.core.effective import read_users
from pybid.bidding.core.fields import SENIORITY_FIELDS
from pybid.bidding.core.lookup import NO_BID, is_locked, require_year
from pybid.bidding.core.wording import some
from pybid.bidding.roster.users import FIELDS, MAX_USERS, area_codes, describe, operation_for
from pybid.db.database import Transaction
from pybid.errors import LimitExceeded, OperationNotAllowed, RosterError, worded
from pybid.generated.models import Area, NewArea, NewUser, NewUserType, StagedUser, User
from pybid.generated.queries import Querier

Row = Mapping[str, object]
"""`initials`, `name`, and any of `area` (a code, or None) and a user's other fields."""

_BLANK = dict.fromkeys(FIELDS) | {"area": NO_BID, "excluded_from_bidding": False}


class LockedRoster(RosterError, OperationNotAllowed):
    """The rows differ from a locked year in more than names."""


class RosterTooLarge(RosterError, LimitExceeded):
    """The roster, or its file, is past a limit."""


@dataclass(frozen=True)
class UserChange:
    """The fields of one user that change."""

    initials: str
    before: Payload
    after: Payload


@dataclass(frozen=True)
class RosterChanges:
    """What a merge does. Users are named by their initials, areas and types by their codes."""

    added: list[str]
    changed: list[UserChange]
    unchanged: int
    removed: list[str]
    created_areas: list[str]
    renamed_areas: list[str]
    created_user_types: list[str]


def merge_roster(
    tx: Transaction,
    bid_year_id: int,
    rows: Sequence[Row],
    *,
    area_names: Mapping[str, str],
    source: Payload,
    strict: bool,
    prune: bool,
) -> RosterChanges:
    """Match rows to users by initials, apply the differences, and record them with `source`.

    The rows' values are normalised, their codes spelled as stored, and their initials distinct.
    A field that a row lacks stays.
    """
    queries = tx.queries
    areas = {area.code: area for area in queries.list_areas(bid_year_id=bid_year_id)}
    users = {user.initials: user for user in queries.list_users(bid_year_id=bid_year_id)}
    wanted = _by_initials(rows)
    new_types = _new_types(queries, wanted)
    changed = _compare(queries, bid_year_id, users, wanted)
    added = [initials for initials in wanted if initials not in users]
    changes = RosterChanges(
        added=added,
        changed=changed,
        unchanged=len(wanted) - len(added) - len(changed),
        removed=[initials for initials in users if initials not in wanted] if prune else [],
        created_areas=sorted({row.get("area", NO_BID) for row in wanted.values()} - areas.keys()),
        renamed_areas=[code for code, area in areas.items() if _is_renamed(area, area_names)],
        created_user_types=new_types,
    )
    _judge(queries, bid_year_id, changes, len(users), strict=strict)
    if added or changed or changes.removed or changes.renamed_areas:
        tx.writer.insert_user_types(rows=(NewUserType(code, code) for code in new_types))
        tx.writer.insert_areas(
            rows=(
                NewArea(bid_year_id, code, area_names.get(code)) for code in changes.created_areas
            )
        )
        for code in changes.renamed_areas:
            tx.writer.rename_area(area_id=areas[code].id, code=code, name=area_names[code])
        payload = {
            **source,
            "created_areas": changes.created_areas,
            "renamed_areas": [
                {"code": code, "before": areas[code].name, "after": area_names[code]}
                for code in changes.renamed_areas
            ],
            "created_user_types": new_types,
            "users": _write_users(tx, bid_year_id, users, wanted, changes),
        }
        record(tx, bid_year_id, "RosterImported", payload)
    return changes


def describe_added(user: User, codes: Mapping[int, str]) -> Payload:
    """A new user's entry in an event that has many. Empty fields are left out, to keep it small."""
    fields = {field: value for field, value in describe(user, codes).items() if value is not None}
    return {"user_id": user.id, "before": None, "after": fields}


def _by_initials(rows: Sequence[Row]) -> dict[str, Payload]:
    wanted = {}
    for row in rows:
        fields: Payload = dict(row)
        if "area" in fields:
            fields["area"] = fields["area"] or NO_BID
        wanted[fields["initials"]] = fields
    return wanted


def _new_types(queries: Querier, wanted: dict[str, Payload]) -> list[str]:
    used = {code for fields in wanted.values() if (code := fields.get("user_type"))}
    return sorted(used - {user_type.code for user_type in queries.list_user_types()})


def _locked_values(queries: Querier, bid_year_id: int) -> dict[str, Payload]:
    """What overrides may have changed, by initials. Before the lock, nothing."""
    if not is_locked(require_year(queries, bid_year_id)):
        return {}
    return {
        u.initials: {"area": u.area, "crew": u.crew, "excluded_from_bidding": not u.can_bid}
        | {field: getattr(u, field) for field in SENIORITY_FIELDS}
        for u in read_users(queries, bid_year_id)
    }


def _compare(
    queries: Querier, bid_year_id: int, users: dict[str, User], wanted: dict[str, Payload]
) -> list[UserChange]:
    codes = area_codes(queries, bid_year_id)
    # A file that has caught up with an override does not differ from the year.
    overridden = _locked_values(queries, bid_year_id)
    changed = []
    for initials, fields in wanted.items():
        if initials in users:
            held = overridden.get(initials, {}).items()
            differing = {
                field: value for field, value in fields.items() if (field, value) not in held
            }
            if change := difference(describe(users[initials], codes), differing):
                changed.append(UserChange(initials, **change))
    return changed


def _is_renamed(area: Area, names: Mapping[str, str]) -> bool:
    return not area.is_system and names.get(area.code, area.name) != area.name


def _judge(
    queries: Querier, bid_year_id: int, changes: RosterChanges, user_count: int, *, strict: bool
) -> None:
    """Refuse the merge, with every cause, if it is too large or not allowed."""
    year = require_year(queries, bid_year_id)
    if (total := user_count + len(changes.added) - len(changes.removed)) > MAX_USERS:
        raise RosterTooLarge(f"{year.year} would have {total:,} users; the limit is {MAX_USERS:,}.")
    allowed = queries.list_allowed_operations(bid_year_id=bid_year_id)
    refused = [
        f"{change.initials}: {field} {change.before[field]} -> {value}"
        for change in changes.changed
        for field, value in change.after.items()
        if operation_for("area_id" if field == "area" else field) not in allowed
    ]
    for operation, names, text in (
        ("create_user", changes.added, "is new"),
        ("delete_user", changes.removed, "is not in the file"),
        ("rename_area", changes.renamed_areas, "has another name"),
    ):
        refused += (f"{name} {text}" for name in names if operation not in allowed)
    if refused:
        rule = (
            f"{year.year} is locked ({year.lifecycle_state}), so a file can change only names."
            " Nothing was written."
        )
        hint = (
            "An area, a crew, seniority or an exclusion takes pybid override; the rest cannot"
            " change."
        )
        differences = "\n  ".join(["The file differs in:", *refused])
        error = LockedRoster(f"{rule} {differences}", hint=hint)
        raise worded(error, f"{rule} {hint} {differences}")
    if strict and (unknown := changes.created_areas + changes.created_user_types):
        raise RosterError(
            f"The file has areas or user types that do not exist: {some(unknown)}.",
            hint="Add them first, or import without --strict.",
        )


def _write_users(
    tx: Transaction,
    bid_year_id: int,
    users: dict[str, User],
    wanted: dict[str, Payload],
    changes: RosterChanges,
) -> list[Payload]:
    """Delete, update and insert the users, and return their entries for the event."""
    codes = area_codes(tx.queries, bid_year_id)
    ids = {code: area_id for area_id, code in codes.items()}

    def columns(fields: Payload) -> Payload:
        placed = fields | {"area_id": ids[fields["area"]]}
        return {field: placed[field] for field in FIELDS if field != "initials"}

    def stage(edits: list[tuple[User, Payload]]) -> None:
        tx.writer.stage_users(
            rows=(
                StagedUser(bid_year_id, user.id, **columns(describe(user, codes) | edit))
                for user, edit in edits
            )
        )

    removed = [users[initials] for initials in changes.removed]
    stage([(user, {}) for user in removed])
    tx.writer.delete_staged_users(bid_year_id=bid_year_id)
    tx.writer.clear_staged(bid_year_id=bid_year_id)
    stage([(users[change.initials], change.after) for change in changes.changed])
    tx.writer.update_staged_users(bid_year_id=bid_year_id)
    tx.writer.clear_staged(bid_year_id=bid_year_id)
    tx.writer.insert_users(
        rows=(NewUser(bid_year_id, i, **columns(_BLANK | wanted[i])) for i in changes.added)
    )
    stored = tx.queries.list_users(bid_year_id=bid_year_id) if changes.added else []
    return [
        *(describe_added(user, codes) for user in stored if user.initials not in users),
        *(
            {"user_id": users[c.initials].id, "before": c.before, "after": c.after}
            for c in changes.changed
        ),
        *({"user_id": u.id, "before": describe(u, codes), "after": None} for u in removed),
    ]
