"""A leave year of five weeks, whose days are written as days of July 2027. The 5th is a Monday."""

import re
from contextlib import contextmanager
from datetime import UTC, date, datetime, time

import pytest

import pybid
from tests.support.bidding import FIVE, make_bidding, rules
from tests.support.tampering import behind_the_guard
from tests.support.years import WHY

TRAINEES = {"pools": {"Trainee": ["Dev-R"]}}
MIDWEEK = {"code": "TW", "off": "tue,wed", "hours": 10, "seats": 1}
# Every turn of this schedule is long over. The first ended at 10:00, and the next at 11:00.
PAST = pybid.BidSchedule(date(2020, 1, 6), "UTC", time(9), turn_minutes=60)
FUTURE = pybid.BidSchedule(date(2199, 1, 7), "UTC", turn_minutes=60)


def july(text):
    """'5..9 12' as '2027-07-05..2027-07-09 2027-07-12'."""
    return re.sub(r"\d+", lambda day: f"2027-07-{day[0]:0>2}", text)


def short(top=None, **options):
    return rules(top={"first_day": "2027-06-27", "last_day": "2027-07-31"} | (top or {}), **options)


def ready(db, people=FIVE, state="BiddingActive", **options):
    return make_bidding(db, short(**options), people=people, state=state)


def opened(db, **options):
    return ready(db, **options).open()


def override(year, what, who, *value, **options):
    return year.do(getattr(pybid, f"override_{what}"), who, *value, reason=WHY, **options)


def everything(db):
    """A year with a row in every table of the bidding."""
    year = opened(db, awards="both", lines=[MIDWEEK], top=TRAINEES | {"holidays": [july("5")]})
    year.do(pybid.set_leave_balance, "AA", accrued=80.25)
    year.bid("AA", july("5..8"), line="TW")
    year.wish("BB", july("5"))
    year.close().open().pass_("AA")
    year.grant("BB", july("12..13"))
    year.cancel("BB", july("13"))
    override(year, "line", "BB", "TW")
    override(year, "pool", "BB", "Trainee")
    return year


def read_leave(db, year_id):
    """What each report of the bidding says. None may be empty."""
    reports = (
        *(pybid.get_leave_rules, pybid.list_rounds, pybid.list_turns, pybid.list_wishes),
        *(pybid.list_leave, pybid.list_availability, pybid.list_balances, pybid.record_digest),
    )
    found = [report(db, year_id) for report in reports]
    assert all(found)
    return found


def give_window(year, who, day):
    """From 08:00 to 18:00 UTC."""
    start, end = (datetime.fromisoformat(day).replace(hour=h, tzinfo=UTC) for h in (8, 18))
    override(year, "bid_window", who, start, end)


def backdate(raw_sql):
    """Make every event so far happen just before the first window of PAST."""
    with behind_the_guard(raw_sql, "audit_events_no_update"):
        raw_sql.execute("UPDATE audit_events SET occurred_at = '2020-01-06 08:00:00.000'")


def story(year, who):
    events = year.events(user_id=year[who])
    return [pybid.describe_event(event, user_id=year[who]) for event in events]


@contextmanager
def refused(kind, message, cause=None):
    """Expect an error with these words in it."""
    with pytest.raises(kind, match=re.escape(message)) as caught:
        yield caught
    assert cause in (None, caught.value.cause)
