"""A year's bidding as its record has it, while the events are applied one by one."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import date
from functools import cache
from itertools import product
from typing import NamedTuple

from pybid.bidding.core.action import Payload
from pybid.generated.models import (
    LineChange,
    PoolChange,
    StoredAward,
    StoredCancellation,
    StoredTurn,
)


class Held(NamedTuple):
    """A day of leave, less whose it is and when."""

    hours: float
    round_number: int | None
    area: str
    pool: str
    is_holiday: bool
    area_id: int
    crew: int | None


@dataclass
class PastLeave:
    rules: Payload | None = None
    steps: list[tuple[int, int, str]] = field(default_factory=list)
    """The area, number and step of each round that opened or closed."""
    turns: list[StoredTurn] = field(default_factory=list)
    awards: list[StoredAward] = field(default_factory=list)
    cancellations: list[StoredCancellation] = field(default_factory=list)
    lines: list[LineChange] = field(default_factory=list)
    pools: list[PoolChange] = field(default_factory=list)
    balances: list[tuple[int, float | None, float]] = field(default_factory=list)
    wishes: dict[tuple[int, int], list[str]] = field(default_factory=dict)
    """By user and round: the lines, and then the sets of days as text."""
    spent: set[tuple[int, int]] = field(default_factory=set)
    """The user and round of each list of wishes of which none could be granted."""
    held: dict[tuple[int, date], dict[int, Held]] = field(default_factory=lambda: defaultdict(dict))
    """By area and day, and then by user in the order of award."""

    def __post_init__(self) -> None:
        self._shared = cache(Held)  # a large year has a million days, of a few hundred kinds

    def award(self, payload: Payload) -> None:
        area_id = payload["area_id"]
        for each in payload["days"]:
            self.held[area_id, date.fromisoformat(each["day"])][payload["user_id"]] = self._shared(
                *(float(each["hours"]), payload["round_number"], payload["area"], payload["pool"]),
                *(each["is_holiday"], area_id, payload["crew"]),
            )
        if payload["days"]:
            who = (payload["user_id"], area_id, payload["pool"], payload["crew"])
            how = (payload["round_number"], payload.get("over_capacity", False), payload["reason"])
            self.awards.append(StoredAward(*who, *how))

    def cancel(self, user_id: int, days: list[date], reason: str) -> None:
        self.cancellations += (StoredCancellation(user_id, day, reason) for day in days)
        for key in product({area_id for area_id, _ in self.held}, days):
            self.held.get(key, {}).pop(user_id, None)

    def days(self, area_id: int | None = None) -> Iterator[tuple[int, date, Held]]:
        """Each day held, with its user."""
        for (area, day), holders in self.held.items():
            if area_id in (None, area):
                yield from ((user_id, day, held) for user_id, held in holders.items())
