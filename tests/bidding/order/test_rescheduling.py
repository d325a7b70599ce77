"""Moving the windows once bidding has started, and giving a round its own."""

from dataclasses import replace
from datetime import UTC, date, datetime, time

import pytest

import pybid
from pybid.bidding.core.action import action
from pybid.bidding.order.windows import restart_windows
from tests.support.years import SCHEDULE, WHY, crowd, make_year

OWN = (datetime(2026, 12, 25, 14, tzinfo=UTC), datetime(2026, 12, 25, 15, tzinfo=UTC))
SNOW_DAY = date(2026, 10, 6)
SNOWED = replace(SCHEDULE, skip_dates=[SNOW_DAY])
NOVEMBER = replace(SCHEDULE, first_day=date(2026, 11, 16), timezone="America/Chicago")
restart = action(restart_windows)


@pytest.fixture
def year(year):
    return year.schedule().advance("BiddingActive")


def days(year):
    """The day of the month on which each window starts, in the order AB, CD, EF, GH, IJ."""
    assert pybid.verify(year.db, year.id) == []
    roster = pybid.get_roster(year.db, year.id)
    return [e.window_start and e.window_start.day for e in roster if e.can_bid]


def story(year, initials):
    return pybid.describe_event(year.events(user_id=year[initials])[-1], user_id=year[initials])


@pytest.mark.parametrize("schedule", [SNOWED, replace(SCHEDULE, first_day=date(2026, 10, 7))])
def test_a_snow_day_moves_only_the_windows_from_then_on(db, year, raw_sql, schedule):
    entries = pybid.reschedule_bid_windows(db, year.id, schedule, since=SNOW_DAY, reason=WHY)
    assert entries == [entry for entry in pybid.get_roster(db, year.id) if entry.can_bid]
    assert days(year) == [5, 7, 8, 5, 7]
    assert pybid.find_bid_schedule(db, year.id) == schedule
    assert pybid.describe_event(year.events()[-1]) == (
        "3 users in NORTH, SOUTH, from 2026-10-06 04:00 UTC on."
    )
    assert story(year, "CD") == (
        "rescheduled the windows, which changed their window from Tue 2026-10-06 12:00-22:00 UTC"
        f' to Wed 2026-10-07 12:00-22:00 UTC. Reason: "{WHY}"'
    )
    before = raw_sql.dump()
    pybid.reschedule_bid_windows(db, year.id, schedule, since=SNOW_DAY, reason=WHY)
    assert raw_sql.dump() == before


def test_an_overridden_window_stays_and_clearing_it_follows_the_new_schedule(db):
    year = make_year(db, rows=crowd(5, areas=1)).schedule()
    pybid.override_bid_window(db, year.id, year["U2"], *OWN, reason=WHY)
    since = datetime(2026, 10, 6, 12, tzinfo=UTC)  # the very start of U1's window
    pybid.reschedule_bid_windows(db, year.id, NOVEMBER, since=since, reason=WHY)
    assert days(year) == [5, 16, 25, 17, 18]
    pybid.clear_bid_window_override(db, year.id, year["U2"], reason=WHY)
    assert days(year) == [5, 16, 17, 17, 18]


def test_each_area_follows_its_own_schedule(db, year):
    pybid.reschedule_bid_windows(
        db, year.id, NOVEMBER, since=SNOW_DAY, reason=WHY, area_id=year["SOUTH"]
    )
    for initials in ("CD", "IJ"):
        pybid.override_bid_window(db, year.id, year[initials], *OWN, reason=WHY)
        pybid.clear_bid_window_override(db, year.id, year[initials], reason=WHY)
    assert days(year) == [5, 6, 7, 5, 16]
    assert pybid.find_bid_schedule(db, year.id, area_id=year["NORTH"]) == SCHEDULE
    assert pybid.find_bid_schedule(db, year.id, area_id=year["SOUTH"]) == NOVEMBER


def test_a_bad_reschedule_changes_nothing(db, year, raw_sql):
    good, before = {"schedule": SNOWED, "since": SNOW_DAY, "reason": WHY}, raw_sql.dump()
    for error, words, change in [
        (pybid.InvalidValue, "no time zone", {"since": OWN[0].replace(tzinfo=None)}),
        (pybid.InvalidValue, "since must be", {"since": "2026-10-06"}),
        (pybid.InvalidValue, "BidSchedule", {"schedule": None}),
        (pybid.InvalidOverrideReason, "10 to 2000", {"reason": "snow"}),
        (pybid.AreaNotFound, "999", {"area_id": 999}),
    ]:
        with pytest.raises(error, match=words):
            pybid.reschedule_bid_windows(db, year.id, **good | change)
    assert raw_sql.dump() == before
    year.advance("BiddingClosed")
    with pytest.raises(pybid.OperationNotAllowed, match="BiddingClosed"):
        pybid.reschedule_bid_windows(db, year.id, **good)


def test_window_overrides_outlast_round_1_only(db, year):
    pybid.override_bid_window(db, year.id, year["CD"], *OWN, reason=WHY)
    restart(db, year.id, [year["NORTH"]], NOVEMBER, round_number=1)
    assert days(year) == [16, 25, 18, 5, 6]
    restart(db, year.id, [year["NORTH"]], NOVEMBER, round_number=2)
    assert days(year) == [16, 17, 18, 5, 6]
    assert not pybid.get_effective_bid_windows(db, year.id, year["CD"]).is_overridden
    assert story(year, "CD") == (
        "opened round 2, which changed their window from Fri 2026-12-25 14:00-15:00 UTC"
        " to Tue 2026-11-17 14:00 UTC until Wed 2026-11-18 00:00 UTC. Their override lapsed."
    )
    assert pybid.describe_event(year.events()[-1]) == "1 user in NORTH, for round 2."


def test_a_round_with_no_schedule_has_no_windows_and_keeps_the_zone(db, year, raw_sql):
    restart(db, year.id, [year["NORTH"]], None, round_number=2)
    pybid.override_bid_window(db, year.id, year["AB"], *OWN, reason=WHY)
    pybid.clear_bid_window_override(db, year.id, year["AB"], reason=WHY)
    assert days(year) == [None, None, None, 5, 6]
    assert pybid.check_readiness(db, year.id) == []
    assert pybid.find_bid_schedule(db, year.id, area_id=year["NORTH"]) == SCHEDULE
    before = raw_sql.dump()
    restart(db, year.id, [year["NORTH"]], None, round_number=3)
    restart(db, year.id, [year["SOUTH"]], SCHEDULE, round_number=1)
    assert raw_sql.dump() == before


def test_a_night_belongs_to_the_date_on_which_it_starts(db, year):
    friday = date(2026, 10, 9)
    night = pybid.BidSchedule(friday, "America/New_York", time(22), time(2), turn_minutes=120)
    entries = pybid.reschedule_bid_windows(db, year.id, night, since=date(2026, 1, 1), reason=WHY)
    assert [f"{e.window_start.astimezone(night.zone):%a %H}" for e in entries[:3]] == [
        "Fri 22",
        "Sat 00",
        "Mon 22",
    ]


def test_the_command_reschedules_with_since(year, cli):
    line = "windows 2027 --first-day 2026-10-05 --timezone America/New_York --per-day 1"
    assert "--since" in cli(line, status=1).stderr
    assert "--reason" in cli(line, "--since", SNOW_DAY, status=2).stderr
    assert "--since" in cli(line, "--area", "NORTH", status=2).stderr
    cli(line, "--since", SNOW_DAY, "--skip", SNOW_DAY, "--area", "north", "--reason", WHY)
    assert days(year) == [5, 7, 8, 5, 6]
    cli(line, "--since", "2026-10-07T08:01", "--skip", "2026-10-08", "--reason", WHY)
    assert days(year) == [5, 7, 9, 5, 6]
