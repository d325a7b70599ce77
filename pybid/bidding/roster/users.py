"""A year's users, one at a time, and the user types."""

from collections.abc import Mapping
from contextlib import AbstractContextManager
from datetime import date

from pybid.bidding.core import values
from pybid.bidding.core.action import Payload, action, difference, record, report
from pybid.bidding.core.lookup import NO_BID, require_area, require_user, require_year
from pybid.bidding.core.permissions import require
from pybid.bidding.core.values import KEEP, Keep
from pybid.bidding.core.wording import reworded
from pybid.db.database import Database, Transaction, write
from pybid.errors import DuplicateInitials, LimitExceeded
from pybid.generated.models import NewUser, NewUserType, User, UserType
from pybid.generated.queries import Querier

MAX_USERS = 50_000
FIELDS: dict[str, values.Reader[object]] = {
    "initials": values.initials,
    "name": values.text,
    "area_id": values.optional(values.integer),
    "crew": values.optional(values.integer),
    "user_type": values.optional(values.text),
    "cumulative_bu_date": values.optional(values.day),
    "bu_date": values.optional(values.day),
    "eod_date": values.optional(values.day),
    "scd_date": values.optional(values.day),
    "lottery": values.optional(values.integer),
    "excluded_from_bidding": values.flag,
}
_OPERATIONS = {
    "initials": "update_user_initials",
    "name": "update_user_name",
    "area_id": "assign_user_to_area",
    "crew": "assign_user_to_crew",
}


def operation_for(field: str) -> str:
    """The row of the permission matrix that governs a user's field."""
    return _OPERATIONS.get(field, "update_user")


def describe(user: User, area_codes: Mapping[int, str]) -> Payload:
    """A user as events show them: their fields, with their area's code beside its id."""
    return {field: getattr(user, field) for field in FIELDS} | {"area": area_codes[user.area_id]}


def area_codes(queries: Querier, bid_year_id: int) -> dict[int, str]:
    return {area.id: area.code for area in queries.list_areas(bid_year_id=bid_year_id)}


@action
def create_user(
    tx: Transaction,
    bid_year_id: int,
    initials: str,
    name: str,
    *,
    area_id: int | None = None,
    crew: int | None = None,
    user_type: str | None = None,
    cumulative_bu_date: date | None = None,
    bu_date: date | None = None,
    eod_date: date | None = None,
    scd_date: date | None = None,
    lottery: int | None = None,
    excluded_from_bidding: bool = False,
) -> User:
    """Add a user to a year that is not yet locked. With no area, they go to `NO BID`."""
    new = values.given(
        FIELDS,
        initials=initials,
        name=name,
        area_id=area_id,
        crew=crew,
        user_type=user_type,
        cumulative_bu_date=cumulative_bu_date,
        bu_date=bu_date,
        eod_date=eod_date,
        scd_date=scd_date,
        lottery=lottery,
        excluded_from_bidding=excluded_from_bidding,
    )
    require(tx.queries, bid_year_id, "create_user")
    if tx.queries.count_users(bid_year_id=bid_year_id) >= MAX_USERS:
        raise LimitExceeded(f"A year has at most {MAX_USERS:,} users.", hint="Remove one first.")
    new, code = _place(tx.queries, bid_year_id, new)
    with _unless_taken(new["initials"]):
        tx.writer.insert_users(rows=[NewUser(bid_year_id, **new)])
    user = tx.queries.find_user(bid_year_id=bid_year_id, initials=new["initials"])
    assert user
    _record(tx, bid_year_id, "UserCreated", user.id, new, before=None, after=new | {"area": code})
    return user


@action
def update_user(
    tx: Transaction,
    bid_year_id: int,
    user_id: int,
    *,
    initials: str | Keep = KEEP,
    name: str | Keep = KEEP,
    area_id: int | Keep | None = KEEP,
    crew: int | Keep | None = KEEP,
    user_type: str | Keep | None = KEEP,
    cumulative_bu_date: date | Keep | None = KEEP,
    bu_date: date | Keep | None = KEEP,
    eod_date: date | Keep | None = KEEP,
    scd_date: date | Keep | None = KEEP,
    lottery: int | Keep | None = KEEP,
    excluded_from_bidding: bool | Keep = KEEP,
) -> User:
    """Edit a user. An omitted field stays, and None clears one; a cleared area is `NO BID`."""
    changes = values.given(
        FIELDS,
        initials=initials,
        name=name,
        area_id=area_id,
        crew=crew,
        user_type=user_type,
        cumulative_bu_date=cumulative_bu_date,
        bu_date=bu_date,
        eod_date=eod_date,
        scd_date=scd_date,
        lottery=lottery,
        excluded_from_bidding=excluded_from_bidding,
    )
    require(tx.queries, bid_year_id, *map(operation_for, changes))
    user = require_user(tx.queries, bid_year_id, user_id)
    before = describe(user, area_codes(tx.queries, bid_year_id))
    after, code = _place(tx.queries, bid_year_id, {f: before[f] for f in FIELDS} | changes)
    if change := difference(before, after | {"area": code}):
        # The event comes first, or users_record_rename would write one too.
        _record(tx, bid_year_id, "UserUpdated", user_id, after, **change)
        with _unless_taken(after["initials"]):
            tx.writer.update_user(user_id=user_id, **after)
    return require_user(tx.queries, bid_year_id, user_id)


def update_user_name(db: Database, bid_year_id: int, user_id: int, name: str) -> User:
    """Change a user's name, in any state."""
    return update_user(db, bid_year_id, user_id, name=name)


def update_user_initials(db: Database, bid_year_id: int, user_id: int, initials: str) -> User:
    """Change a user's initials, in any state. The old ones stay as an alias."""
    return update_user(db, bid_year_id, user_id, initials=initials)


def assign_user_to_area(db: Database, bid_year_id: int, user_id: int, area_id: int | None) -> User:
    """Place a user in an area before the lock. None is `NO BID`."""
    return update_user(db, bid_year_id, user_id, area_id=area_id)


def assign_user_to_crew(db: Database, bid_year_id: int, user_id: int, crew: int | None) -> User:
    """Put a user on a crew, or on none, before the lock."""
    return update_user(db, bid_year_id, user_id, crew=crew)


@action
def delete_user(tx: Transaction, bid_year_id: int, user_id: int) -> None:
    """Remove a user from a year that is not yet locked. Their events stay."""
    require(tx.queries, bid_year_id, "delete_user")
    user = require_user(tx.queries, bid_year_id, user_id)
    before = describe(user, area_codes(tx.queries, bid_year_id))
    tx.writer.delete_user(user_id=user_id)
    _record(tx, bid_year_id, "UserDeleted", user_id, before, before=before, after=None)


def get_user(db: Database, bid_year_id: int, user_id: int) -> User:
    """The user with this id, as the roster was built. `get_roster` shows overrides too."""
    return require_user(db.queries, values.integer(bid_year_id, "bid_year_id"), user_id)


def find_user(db: Database, bid_year_id: int, initials: str) -> User | None:
    """The user who now has these initials, if there is one."""
    require_year(db.queries, bid_year_id)
    return db.queries.find_user(bid_year_id=bid_year_id, initials=values.code(initials, "initials"))


@report
def list_users(queries: Querier, bid_year_id: int) -> list[User]:
    """The year's users, by initials."""
    return queries.list_users(bid_year_id=bid_year_id)


def add_user_type(db: Database, code: str, name: str) -> UserType:
    """Define a user type. Types belong to no year, and have no events."""
    new = NewUserType(values.text(code, "code"), values.text(name, "name"))

    def add(tx: Transaction) -> UserType:
        tx.writer.insert_user_types(rows=[new])
        tx.keep()
        return next(found for found in tx.queries.list_user_types() if found.code == new.code)

    return write(db, add)


def _place(queries: Querier, bid_year_id: int, fields: Payload) -> tuple[Payload, str]:
    """The fields with a real area id, which is `NO BID`'s for none; and that area's code."""
    if fields["area_id"] is None:
        ids = {code: area_id for area_id, code in area_codes(queries, bid_year_id).items()}
        return fields | {"area_id": ids[NO_BID]}, NO_BID
    return fields, require_area(queries, bid_year_id, fields["area_id"]).code


def _record(
    tx: Transaction, bid_year_id: int, event: str, user_id: int, user: Payload, **change: object
) -> None:
    payload = {"user_id": user_id, "initials": user["initials"], **change}
    record(tx, bid_year_id, event, payload, user_id=user_id)


def _unless_taken(initials: str) -> AbstractContextManager[None]:
    return reworded(
        DuplicateInitials,
        f"Another user of the year has the initials {initials}.",
        hint="Choose others.",
    )
