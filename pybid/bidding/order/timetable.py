"""Which schedule an area's windows follow, as the record has it."""

from collections.abc import Collection, Iterator
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime

from pybid.bidding.core.action import FOREIGN_PAYLOAD, Payload, report
from pybid.bidding.core.lookup import require_area
from pybid.bidding.order.schedule import BidSchedule, Window, plan_windows, read_schedule
from pybid.codec import read_time
from pybid.errors import InvalidValue
from pybid.generated.queries import Reader

_EVERY_AREA = None


@dataclass(frozen=True)
class Timetable:
    """A schedule as it was applied to an area. With no schedule, the area has no windows."""

    schedule: BidSchedule | None = None
    since: datetime | None = None
    """The schedule's windows that start before this are not given out."""
    kept: tuple[int, ...] = ()
    """The positions that kept the windows they had, and so took none of the schedule's."""

    def windows(self, count: int) -> list[Window] | list[tuple[None, None]]:
        """The first `count` windows that it gives out."""
        if self.schedule is None:
            return [(None, None)] * count
        return plan_windows(self.schedule, count, self.since)

    def window_of(self, position: int) -> Window | tuple[None, None]:
        return self.windows(position - sum(kept < position for kept in self.kept))[-1]


@report
def find_bid_schedule(
    queries: Reader, bid_year_id: int, *, area_id: int | None = None
) -> BidSchedule | None:
    """The schedule that windows were last computed from, in the year or in one area."""
    if area_id is not None:
        require_area(queries, bid_year_id, area_id)
    return latest_schedule(queries, bid_year_id, area_id)


def latest_schedule(
    queries: Reader, bid_year_id: int, area_id: int | None = None
) -> BidSchedule | None:
    """The last schedule known, which still gives the zone in a round that has no windows."""
    for area, timetable in _history(queries, bid_year_id):
        if timetable.schedule and (area_id is None or area in (area_id, _EVERY_AREA)):
            return timetable.schedule
    return None


def find_timetables(
    queries: Reader, bid_year_id: int, area_ids: Collection[int]
) -> dict[int, Timetable]:
    """What each of these areas follows now."""
    found, wanted, rest = {}, set(area_ids), Timetable()
    for area, timetable in _history(queries, bid_year_id):
        if area is _EVERY_AREA:
            rest = timetable
            break
        if area in wanted:
            wanted.remove(area)
            found[area] = timetable
        if not wanted:
            break
    return found | dict.fromkeys(wanted, rest)


def _history(queries: Reader, bid_year_id: int) -> Iterator[tuple[int | None, Timetable]]:
    """Each area and what it was given, newest first. An event is fetched only when reached."""
    before = 2**62
    while event := queries.find_schedule_event(bid_year_id=bid_year_id, before_number=before):
        before = event.sequence_number
        with suppress(*FOREIGN_PAYLOAD, InvalidValue):
            yield from _read(event.payload)


def _read(payload: Payload) -> list[tuple[int | None, Timetable]]:
    schedule = None if payload["schedule"] is None else read_schedule(payload["schedule"])
    if "areas" not in payload:
        return [(_EVERY_AREA, Timetable(schedule))]
    since = read_time(payload["since"]) if "since" in payload else None
    return [
        (int(area["area_id"]), Timetable(schedule, since, tuple(map(int, area["kept"]))))
        for area in payload["areas"]
    ]
