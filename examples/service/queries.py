"""Written by `pybid generate`. Do not edit."""

import datetime as dt
from dataclasses import dataclass
from typing import Any, TypeAlias

import pybid

_Row: TypeAlias = tuple[Any, ...]


@dataclass(frozen=True, slots=True)
class FreeDay:
    """A row of list_free_days."""

    day: dt.date
    holiday: str | None
    slots_left: int


class Queries:
    """The application's own queries. A write joins an open `db.transaction()`."""

    def __init__(self, db: pybid.Database) -> None:
        self._db = db

    def list_free_days(self, *, bid_year_id: int, user_id: int) -> list[FreeDay]:
        """The days that have a slot left in a bidder's area and pool."""
        return [
            _as_free_day(row)
            for row in self._db.execute(
                _LIST_FREE_DAYS, {"bid_year_id": bid_year_id, "user_id": user_id}
            )
        ]


def _as_free_day(row: _Row) -> FreeDay:
    return FreeDay(dt.date.fromisoformat(row[0]), row[1], _read_int(row[2]))


def _read_int(value: float) -> int:
    if value != int(value):
        raise pybid.InvalidValue(f"A query gave {value} for an int. Declare it a float.")
    return int(value)


_LIST_FREE_DAYS = """
SELECT a.day, a.holiday, a.slots - a.taken AS slots_left
FROM bidder_lines AS b
INNER JOIN leave_availability AS a
    ON b.bid_year_id = a.bid_year_id AND b.area_id = a.area_id AND b.pool = a.pool
WHERE b.bid_year_id = :bid_year_id AND b.user_id = :user_id AND a.taken < a.slots
ORDER BY a.day
"""
