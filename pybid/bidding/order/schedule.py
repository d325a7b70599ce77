"""When each position of the order bids."""

from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass
from datetime import UTC, date, datetime, time, timedelta
from itertools import islice, repeat
from zoneinfo import ZoneInfo

from pybid.bidding.core import values
from pybid.bidding.core.action import Payload, as_payload
from pybid.bidding.order.zones import find_zone
from pybid.errors import InvalidValue

Window = tuple[datetime, datetime]
_LAST_DAY = date(9998, 1, 1)


@dataclass(frozen=True)
class BidSchedule:
    """Bidding days and hours, in one IANA zone. Give `bidders_per_day` or `turn_minutes`."""

    first_day: date
    timezone: str
    day_start: time = time(8)
    day_end: time = time(18)
    """One that is before `day_start` falls on the next date. A day has the date of its start."""
    bidders_per_day: int | None = None
    """This many users share each whole day."""
    turn_minutes: int | None = None
    """Each user has a turn of this length, in elapsed time."""
    weekdays: Collection[int] = (0, 1, 2, 3, 4)
    """Monday is 0."""
    skip_dates: Collection[date] = ()

    def __post_init__(self) -> None:
        values.day(self.first_day, "first_day")
        object.__setattr__(self, "timezone", self.zone.key)
        self._check_days()
        self._check_hours()

    @property
    def zone(self) -> ZoneInfo:
        """The zone that `timezone` names."""
        return find_zone(self.timezone)

    def _check_days(self) -> None:
        if not isinstance(self.weekdays, Iterable) or not isinstance(self.skip_dates, Iterable):
            raise InvalidValue("weekdays and skip_dates are lists, even of one value.")
        weekdays = {values.integer(day, "Each weekday") for day in self.weekdays}
        skipped = {values.day(day, "Each skipped date") for day in self.skip_dates}
        if not weekdays or not weekdays <= set(range(7)):
            raise InvalidValue("The schedule needs a bidding day: weekdays from 0 (Monday) to 6.")
        object.__setattr__(self, "weekdays", tuple(sorted(weekdays)))
        object.__setattr__(self, "skip_dates", tuple(sorted(skipped)))

    def _check_hours(self) -> None:
        for edge in (self.day_start, self.day_end):
            if not isinstance(edge, time) or edge.tzinfo or edge.microsecond:
                raise InvalidValue("day_start and day_end are plain local times, such as time(8).")
        hours = f"{self.day_start:%H:%M}-{self.day_end:%H:%M}"
        if self.day_end == self.day_start:
            raise InvalidValue(f"A bidding day must end after it starts, and {hours} does not.")
        sizes = [size for size in (self.bidders_per_day, self.turn_minutes) if size is not None]
        if len(sizes) != 1 or values.integer(sizes[0], "The schedule's size") < 1:
            raise InvalidValue("Give either bidders_per_day or turn_minutes, as 1 or more.")
        start, end = _local_day(self, date.min)
        if self.turn_minutes and self.turn_minutes * 60 > (end - start).total_seconds():
            raise InvalidValue(
                f"{hours} has no room for one turn of {self.turn_minutes} minutes.",
                hint="Shorten the turn, or lengthen the day.",
            )


def plan_windows(schedule: BidSchedule, count: int, since: datetime | None = None) -> list[Window]:
    """The schedule's first `count` windows, in UTC, leaving out any that start before `since`."""
    days = (day for day in _bidding_days(schedule) if since is None or day[1] > since)
    windows = (window for day in days for window in _divide(schedule, day, count))
    return list(islice((w for w in windows if since is None or w[0] >= since), count))


def write_schedule(schedule: BidSchedule) -> Payload:
    """A schedule as its event holds it."""
    return as_payload(schedule) | {
        "day_start": schedule.day_start.isoformat(),
        "day_end": schedule.day_end.isoformat(),
    }


def read_schedule(stored: Payload) -> BidSchedule:
    return BidSchedule(
        date.fromisoformat(stored["first_day"]),
        stored["timezone"],
        time.fromisoformat(stored["day_start"]),
        time.fromisoformat(stored["day_end"]),
        stored["bidders_per_day"],
        stored["turn_minutes"],
        stored["weekdays"],
        [date.fromisoformat(day) for day in stored["skip_dates"]],
    )


def _divide(schedule: BidSchedule, day: Window, most: int) -> Iterator[Window]:
    """The windows of one bidding day."""
    start, end = day
    if schedule.turn_minutes:
        turn = timedelta(minutes=schedule.turn_minutes)
        for n in range((end - start) // turn):
            yield start + n * turn, start + (n + 1) * turn
    elif start < end:  # a change of the clocks can swallow a short day whole
        yield from repeat(day, min(schedule.bidders_per_day or 0, most))


def _local_day(schedule: BidSchedule, day: date) -> Window:
    """A bidding day's two ends, by the clock on the wall."""
    last = day + timedelta(days=schedule.day_end < schedule.day_start)
    return datetime.combine(day, schedule.day_start), datetime.combine(last, schedule.day_end)


def _bidding_days(schedule: BidSchedule) -> Iterator[Window]:
    """Each bidding day's two ends, in UTC, where sums are in elapsed time."""
    zone, skipped, day = schedule.zone, set(schedule.skip_dates), schedule.first_day
    while date(1900, 1, 1) < day < _LAST_DAY:
        if day.weekday() in schedule.weekdays and day not in skipped:
            start, end = (edge.replace(tzinfo=zone) for edge in _local_day(schedule, day))
            yield start.astimezone(UTC), end.astimezone(UTC)
        day += timedelta(days=1)
    raise InvalidValue(
        f"A schedule from {schedule.first_day} runs off the calendar.", hint="Check the year."
    )
