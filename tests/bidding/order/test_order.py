"""Seniority order, ties, and windows."""

import json
from dataclasses import replace
from datetime import UTC, date, datetime, time
from pathlib import Path

import pytest

import pybid
from tests.support.engines import on_sqlite
from tests.support.years import SCHEDULE, WHY, crowd, make_year


def cases(name):
    loaded = json.loads((Path(__file__).parent / "cases" / f"{name}.json").read_text())
    return pytest.mark.parametrize("case", loaded, ids=[case["case"] for case in loaded])


def year_of(db, case):
    rows = [
        {"name": "Invented Person"}
        | {k: date.fromisoformat(v) if v and k.endswith("_date") else v for k, v in user.items()}
        for user in case["users"]
    ]
    return make_year(db, rows=rows)


@cases("bid-order")
def test_the_order_follows_seniority(db, raw_sql, case):
    year = year_of(db, case)
    preview = pybid.preview_bid_order(db, year.id)
    year.advance("Canonicalized")
    if "conflict" in case:
        before = raw_sql.dump()
        with pytest.raises(pybid.SeniorityConflict, match="AA, BB in N; DD, EE in S") as refused:
            pybid.compute_bid_order(db, year.id)
        assert list(map(list, refused.value.groups)) == case["conflict"]
        assert [b.initials for b in preview if b.is_tied] == ["AA", "BB", "DD", "EE"]
        assert raw_sql.dump() == before
        return
    computed = pybid.compute_bid_order(db, year.id)
    assert year.order() == case["order"]
    assert [(b.user_id, b.bid_order) for b in preview] == [
        (e.user_id, e.bid_order) for e in computed
    ]


@cases("overrides")
def test_overrides_keep_the_order_whole(db, case):
    year = year_of(db, case).schedule()
    for kind, initials, value in case["overrides"]:
        function, value = {
            "order": (pybid.override_bid_order, value),
            "eligibility": (pybid.override_eligibility, value),
            "area": (pybid.override_area_membership, year.ids.get(value)),
        }[kind]
        function(db, year.id, year[initials], value, reason=WHY)
    assert year.order() == case["order"]
    assert pybid.verify(db, year.id) == []


@on_sqlite
@cases("bid-windows")
def test_windows_follow_the_schedule(db, case):
    readers = {
        "first_day": date.fromisoformat,
        "day_start": time.fromisoformat,
        "day_end": time.fromisoformat,
        "skip_dates": lambda days: [date.fromisoformat(day) for day in days],
    }
    fields = {k: readers[k](v) if k in readers else v for k, v in case["schedule"].items()}
    year = make_year(db, rows=crowd(62, areas=2)).schedule()
    pybid.compute_bid_windows(db, year.id, pybid.BidSchedule(**fields))
    roster = pybid.get_roster(db, year.id)
    for position, ends in case["windows"].items():
        found = [[e.window_start, e.window_end] for e in roster if e.bid_order == int(position)]
        assert found == [list(map(datetime.fromisoformat, ends))] * 2  # areas run side by side


@pytest.fixture
def tied_year(db):
    rows = [{"initials": i, "name": "Invented Person", "area": "N"} for i in ("AA", "BB", "CC")]
    return make_year(db, rows=[*rows, *crowd(1)]).advance("Canonicalized")


def test_a_tie_break_settles_a_tie_and_goes_on_the_record(db, tied_year):
    year = tied_year
    named = [year["CC"], year["U0"], year["AA"]]
    pybid.compute_bid_order(db, year.id, tie_break=named)
    assert year.order() == {"A0": ["U0"], "N": ["CC", "AA", "BB"]}
    payload = year.events()[-1].payload
    assert payload["tie_break"] == named
    assert payload["users"][0] == {
        "user_id": year["U0"],
        "initials": "U0",
        "area": "A0",
        "bid_order": 1,
        "cumulative_bu_date": "1990-01-01",
        "lottery": 0,
        **dict.fromkeys(("bu_date", "eod_date", "scd_date")),
    }


def test_a_tie_break_that_is_wrong_or_leaves_a_tie_changes_nothing(db, tied_year, raw_sql):
    year, before = tied_year, raw_sql.dump()
    for error, words, named in [
        (pybid.SeniorityConflict, "AA, CC in N", [year["BB"]]),
        (pybid.InvalidValue, "twice", [year["AA"], year["AA"], year["BB"]]),
        (pybid.InvalidValue, "whole number", ["AA", "BB"]),
        (pybid.InvalidValue, "list of user ids", None),
        (pybid.UserNotFound, "999", [year["AA"], year["BB"], 999]),
    ]:
        with pytest.raises(error, match=words):
            pybid.compute_bid_order(db, year.id, tie_break=named)
    assert raw_sql.dump() == before


def test_computing_again_changes_nothing(db, scheduled_year, raw_sql):
    year = scheduled_year
    pybid.override_bid_order(db, year.id, year["EF"], 1, reason=WHY)
    pybid.compute_bid_windows(db, year.id, SCHEDULE)
    before = raw_sql.dump()
    assert pybid.compute_bid_order(db, year.id)[0].initials == "EF"
    pybid.compute_bid_windows(db, year.id, replace(SCHEDULE, weekdays=[4, 3, 2, 1, 0]))
    assert raw_sql.dump() == before


def test_overrides_before_the_order_count_in_it(db, locked_year):
    year = locked_year
    pybid.override_area_membership(db, year.id, year["GH"], year["NORTH"], reason=WHY)
    pybid.override_eligibility(db, year.id, year["CD"], False, reason=WHY)
    assert year.order() == {}
    pybid.compute_bid_order(db, year.id)
    assert year.order() == {"NORTH": ["AB", "GH", "EF"], "SOUTH": ["IJ"]}


def test_windows_and_positions_need_the_order(db, locked_year):
    with pytest.raises(pybid.BidOrderNotComputed, match="pybid order 2027"):
        pybid.compute_bid_windows(db, locked_year.id, SCHEDULE)
    with pytest.raises(pybid.BidOrderNotComputed):
        pybid.override_bid_order(db, locked_year.id, locked_year["AB"], 1, reason=WHY)


def test_a_new_schedule_moves_every_window_but_the_overridden(db, scheduled_year):
    year = scheduled_year
    own = (datetime(2026, 12, 1, 9, tzinfo=UTC), datetime(2026, 12, 1, 10, tzinfo=UTC))
    pybid.override_bid_window(db, year.id, year["CD"], *own, reason=WHY)
    later = replace(SCHEDULE, first_day=date(2026, 10, 12))
    entries = pybid.compute_bid_windows(db, year.id, later)
    assert entries == [entry for entry in pybid.get_roster(db, year.id) if entry.can_bid]
    assert [entry.window_start.day for entry in entries] == [12, 1, 14, 12, 13]
    assert year.events()[-1].payload["schedule"]["first_day"] == "2026-10-12"
    cleared = pybid.clear_bid_window_override(db, year.id, year["CD"], reason=WHY)
    assert (cleared.window_start.day, cleared.is_overridden) == (13, False)


def test_a_day_that_the_clocks_cut_too_short_is_passed_over(db, scheduled_year):
    night = pybid.BidSchedule(
        date(2026, 3, 8), "America/New_York", time(1), time(3), turn_minutes=120, weekdays=range(7)
    )
    first = pybid.compute_bid_windows(db, scheduled_year.id, night)[0]
    assert first.window_start == datetime(2026, 3, 9, 5, tzinfo=UTC)


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"timezone": "Mars/Olympus"}, "not a known time zone"),
        ({"timezone": "../etc/passwd"}, "not a known time zone"),
        ({"timezone": "America"}, "not a known time zone"),
        ({"weekdays": ()}, "needs a bidding day"),
        ({"weekdays": (7,)}, "needs a bidding day"),
        ({"bidders_per_day": None, "turn_minutes": 601}, "no room for one turn"),
        ({"turn_minutes": 20}, "either"),
        ({"bidders_per_day": None}, "either"),
        ({"bidders_per_day": 0}, "1 or more"),
        ({"day_end": time(8)}, "must end after"),
        ({"day_start": time(8, tzinfo=UTC)}, "plain local times"),
        ({"first_day": "2026-10-05"}, "datetime.date"),
        ({"skip_dates": date(2026, 10, 6)}, "lists"),
    ],
)
def test_an_impossible_schedule_is_refused(change, words):
    with pytest.raises(pybid.InvalidValue, match=words):
        replace(SCHEDULE, **change)


def test_readiness_names_what_stands_before_each_step(db):
    def codes():
        return [problem.code for problem in pybid.check_readiness(db, year.id)]

    year = make_year(db, rows=[])
    assert codes() == ["empty_roster"]
    ids = [pybid.create_user(db, year.id, initials, "Invented Person").id for initials in "AB"]
    assert codes() == ["users_in_no_bid"]
    north = pybid.create_area(db, year.id, "NORTH")
    for user_id in ids:
        pybid.assign_user_to_area(db, year.id, user_id, north.id)
    assert codes() == ["seniority_tie", "no_seniority"]
    year.advance("Canonicalized")
    assert codes() == [
        "order_not_computed",
        "seniority_tie",
        "no_seniority",
        "windows_not_computed",
    ]
    pybid.compute_bid_order(db, year.id, tie_break=ids)
    pybid.compute_bid_windows(db, year.id, SCHEDULE)
    assert codes() == []
    pybid.override_bid_order(db, year.id, ids[1], 1, reason=WHY)
    assert "A before B in NORTH" in str(*pybid.check_readiness(db, year.id))
    pybid.override_bid_window(db, year.id, ids[1], None, None, reason=WHY)
    make_year(db, 2026).advance("BiddingActive")
    assert codes() == ["another_year_active", "no_window"]
