"""The lock without pybid, on tables with no guards: as bare SQL, and through SQLAlchemy's ORM.

The tables have the same columns and unique indexes, plain one-column foreign keys, and the same
durability. The ORM versions write the same snapshot, both events and the step.
"""

from collections import Counter
from collections.abc import Callable, Iterator
from datetime import date
from typing import Any, NamedTuple

import sqlalchemy as sa
from sqlalchemy import orm
from sqlalchemy.orm import Mapped, mapped_column

from benchmarks.facility import AREAS
from benchmarks.rivals.tables import Area, AuditEvent, Base, BidYear, User, key

DATES = ("cumulative_bu_date", "bu_date", "eod_date", "scd_date")


class Canonical(Base):
    __abstract__ = True
    bid_year_id: Mapped[int] = key("bid_years")
    user_id: Mapped[int] = key("users")
    audit_event_id: Mapped[int] = key("audit_events")
    last_event_id: Mapped[int | None] = key("audit_events")
    is_overridden: Mapped[bool] = mapped_column(server_default="0")
    override_reason: Mapped[str | None]

    @orm.declared_attr.directive
    @classmethod
    def __table_args__(cls) -> tuple[object, ...]:
        return sa.UniqueConstraint("bid_year_id", "user_id"), {"sqlite_autoincrement": True}


class Membership(Canonical):
    __tablename__ = "canonical_area_membership"
    area_id: Mapped[int] = key("areas")


class Eligibility(Canonical):
    __tablename__ = "canonical_eligibility"
    can_bid: Mapped[bool]


class Crew(Canonical):
    __tablename__ = "canonical_crew"
    crew: Mapped[int | None]


class Position(Canonical):
    __tablename__ = "canonical_bid_order"
    bid_order: Mapped[int | None]


class Window(Canonical):
    __tablename__ = "canonical_bid_windows"
    window_start_date: Mapped[str | None]
    window_end_date: Mapped[str | None]


sa.Index("idx_membership_area", Membership.bid_year_id, Membership.area_id)

# Each table's own column, as SQL over users and as Python over one user.
OWN: dict[type[Canonical], tuple[str, str, Callable[[User], object]]] = {
    Membership: ("area_id", "area_id", lambda user: user.area_id),
    Eligibility: ("can_bid", "NOT excluded_from_bidding", lambda u: not u.excluded_from_bidding),
    Crew: ("crew", "crew", lambda user: user.crew),
    Position: ("bid_order", "NULL", lambda _: None),
    Window: ("window_start_date", "NULL", lambda _: None),
}


class Year(NamedTuple):
    id: int
    event_id: int


def build_year(session: orm.Session, number: int, size: int) -> Year:
    """A year with `size` users, and an event for the floor's rows to cite."""
    session.add(BidYear(id=number, year=number, lifecycle_state="BootstrapComplete"))
    session.flush()
    areas = [Area(bid_year_id=number, code=f"A{n}") for n in range(AREAS)]
    session.add_all(areas)
    event = AuditEvent(bid_year_id=number, event_type="Floor", payload={})
    session.add(event)
    session.flush()
    days = dict.fromkeys(DATES, date(2001, 1, 1))
    same = {"bid_year_id": number, "crew": 1, "user_type": "CPC", **days}
    people = [
        {
            "area_id": areas[n % AREAS].id,
            "initials": f"U{n}",
            "name": f"Invented Person {n}",
            "lottery": n,
            **same,
        }
        for n in range(size)
    ]
    session.execute(sa.insert(User), people)
    session.commit()
    return Year(number, event.id)


def floor(session: orm.Session, year: Year) -> None:
    """Five INSERT ... SELECT, and nothing else."""
    for table, (column, value, _) in OWN.items():
        session.connection().exec_driver_sql(
            f"INSERT INTO {table.__tablename__} (bid_year_id, audit_event_id, user_id, {column})"
            f" SELECT bid_year_id, {year.event_id}, id, {value} FROM users"
            f" WHERE bid_year_id = {year.id} ORDER BY id"
        )
    session.commit()


def unit_of_work(session: orm.Session, year: Year) -> None:
    """One object a row, flushed by the session."""
    for table, rows in _begin_lock(session, year.id):
        session.add_all(table(**row) for row in rows)
    session.commit()


def bulk_insert(session: orm.Session, year: Year) -> None:
    """One dict a row, through the ORM's bulk INSERT."""
    for table, rows in _begin_lock(session, year.id):
        session.execute(sa.insert(table), rows)
    session.commit()


def _begin_lock(
    session: orm.Session, year_id: int
) -> Iterator[tuple[type[Canonical], list[dict[str, Any]]]]:
    """Write the events and the step, and give the rows that each table needs."""
    year = session.get_one(BidYear, year_id, with_for_update=True)
    areas = {
        area.id: area for area in session.scalars(sa.select(Area).filter_by(bid_year_id=year_id))
    }
    users = session.scalars(sa.select(User).filter_by(bid_year_id=year_id).order_by(User.id)).all()
    sizes = Counter(user.area_id for user in users)
    snapshot = {
        "year": year.year,
        "user_count": len(users),
        "areas": [
            {"area_id": a.id, "code": a.code, "name": a.name, "user_count": sizes[a.id]}
            for a in areas.values()
        ],
        "users": [
            {"user_id": u.id, "initials": u.initials, "name": u.name, "area_id": u.area_id}
            | {
                "area_code": areas[u.area_id].code,
                "crew": u.crew,
                "can_bid": not u.excluded_from_bidding,
            }
            | {"bid_order": None, "window_start": None, "window_end": None}
            | {"user_type": u.user_type, "lottery": u.lottery}
            | {name: str(getattr(u, name)) for name in DATES}
            for u in users
        ],
    }
    event = AuditEvent(bid_year_id=year_id, event_type="BidYearCanonicalized", payload=snapshot)
    year.lifecycle_state = "Canonicalized"
    session.add_all([event, AuditEvent(bid_year_id=year_id, event_type="Step", payload={})])
    session.flush()
    link = {"bid_year_id": year_id, "audit_event_id": event.id}
    for table, (column, _, value) in OWN.items():
        yield table, [{**link, "user_id": user.id, column: value(user)} for user in users]
