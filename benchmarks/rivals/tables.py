"""The rivals' years, roster and events, and their connection."""

from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date
from typing import Any

import sqlalchemy as sa
from sqlalchemy import orm
from sqlalchemy.orm import Mapped, mapped_column

PRAGMAS = ("journal_mode = WAL", "synchronous = FULL", "foreign_keys = ON", "cache_size = -16000")
ID = sa.BigInteger().with_variant(sa.Integer, "sqlite")


class Base(orm.DeclarativeBase):
    type_annotation_map = {int: ID, str: sa.String(200), dict[str, Any]: sa.JSON}  # noqa: RUF012
    id: Mapped[int] = mapped_column(primary_key=True, sort_order=-1)


def key(table: str) -> Any:
    return mapped_column(sa.ForeignKey(f"{table}.id"))


class BidYear(Base):
    __tablename__ = "bid_years"
    year: Mapped[int] = mapped_column(unique=True)
    lifecycle_state: Mapped[str]


class Area(Base):
    __tablename__ = "areas"
    bid_year_id: Mapped[int] = key("bid_years")
    code: Mapped[str]
    name: Mapped[str | None]


class User(Base):
    __tablename__ = "users"
    __table_args__ = (sa.UniqueConstraint("bid_year_id", "initials"),)
    bid_year_id: Mapped[int] = key("bid_years")
    area_id: Mapped[int] = key("areas")
    initials: Mapped[str]
    name: Mapped[str]
    crew: Mapped[int | None]
    user_type: Mapped[str | None]
    cumulative_bu_date: Mapped[date | None]
    bu_date: Mapped[date | None]
    eod_date: Mapped[date | None]
    scd_date: Mapped[date | None]
    lottery: Mapped[int | None]
    excluded_from_bidding: Mapped[bool] = mapped_column(default=False)


class AuditEvent(Base):
    __tablename__ = "audit_events"
    bid_year_id: Mapped[int] = key("bid_years")
    event_type: Mapped[str]
    payload: Mapped[dict[str, Any]]


@contextmanager
def open_session(url: str) -> Iterator[orm.Session]:
    """A session with pybid's durability and isolation. Tables that are missing are made."""
    is_sqlite = url.startswith("sqlite")
    engine = (
        sa.create_engine(url)
        if is_sqlite
        else sa.create_engine(
            sa.make_url(url).set(drivername="mysql+pymysql"), isolation_level="READ COMMITTED"
        )
    )
    with engine.connect() as connection, orm.Session(connection) as session:
        for pragma in PRAGMAS if is_sqlite else ():
            connection.exec_driver_sql(f"PRAGMA {pragma}")
        Base.metadata.create_all(connection)
        connection.commit()
        yield session
    engine.dispose()
