"""When rules may be set, and what a change does to the bidding."""

import pytest

import pybid
from tests.support.bidding import Bidding
from tests.support.engines import on_sqlite
from tests.support.july import (
    MIDWEEK,
    TRAINEES,
    july,
    opened,
    override,
    ready,
    refused,
    short,
)
from tests.support.years import WHY


def review(year):
    problems = pybid.check_readiness(year.db, year.id)
    assert not any(problem.blocking for problem in problems)
    return [p.message.partition(". ")[0] for p in problems if p.code == "leave_needs_review"]


@on_sqlite
def test_rules_are_set_once_locked_and_a_dry_run_works_in_any_state(db, year, raw_sql):
    year = Bidding(db, year.id, year.ids)
    for per_day, state in enumerate(pybid.BidYearLifecycle):
        before = year.advance(state) and raw_sql.dump()
        assert year.set_rules(short(per_day=per_day), dry_run=True).slots[0].per_day == per_day
        assert raw_sql.dump() == before
        if state in ("Canonicalized", "BiddingActive"):
            assert year.set_rules(short(per_day=per_day)) == pybid.get_leave_rules(db, year.id)
        else:
            way_out = "can still change" if state == "BiddingClosed" else "with --dry-run"
            with refused(pybid.OperationNotAllowed, way_out):
                year.set_rules(short(per_day=per_day))


def test_the_rules_are_rows_and_read_back_as_they_were_set(db, raw_sql):
    schedule = {"first_day": "2026-10-05", "timezone": "UTC", "turn_minutes": 30}
    top = {"holidays": ["2027-07-04"], "pools": {"Trainee": ["Dev-R"], "Émérite": ["CPC"]}}
    row = {"area": "s", "pool": "trainee", "weekdays": "fri-mon", "per_day": 3}
    given = short(top, slots=[row], lines=[MIDWEEK], max_hours=7.75, schedule=schedule)
    year = ready(db)
    rules = year.set_rules(given)
    assert pybid.get_leave_rules(db, year.id) == rules
    assert raw_sql.execute("SELECT area_id, pool, weekdays FROM leave_slots WHERE per_day = 3") == [
        (year["S"], "Trainee", "mon,fri,sat,sun")
    ]
    assert raw_sql.execute("SELECT max_hours FROM round_limits") == [(7.75,), (7.75,)]
    events = year.events()
    year.set_rules(given)
    year.set_rules(rules)
    assert (year.events(), year.problems()) == (events, [])


@on_sqlite
def test_once_a_round_has_opened_a_change_needs_a_reason_and_holds_from_then_on(db):
    year = opened(db)
    year.bid("AA", july("5"))
    year.set_rules(short())
    year.set_rules(short(per_day=2), dry_run=True)
    with refused(pybid.InvalidOverrideReason, "a change of the rules needs a reason"):
        year.set_rules(short(per_day=2))
    with pytest.raises(pybid.SlotsFull):
        year.bid("BB", july("5"))
    year.set_rules(short(per_day=2), reason=WHY)
    assert year.events()[-1].payload["reason"] == WHY
    year.bid("BB", july("5"))
    year.set_rules(short(per_day=0), reason=WHY)
    assert (year.held(), year.problems()) == ({"AA": july("5"), "BB": july("5")}, [])


def test_a_change_cannot_drop_an_opened_round_a_won_line_or_a_held_day(db):
    def changed(top=None, line=MIDWEEK):
        return short(top, awards="both", lines=[line])

    year = opened(db, awards="both", lines=[MIDWEEK])
    year.bid("AA", july("29..30"), line="TW")
    year.close().open()
    rules = pybid.get_leave_rules(db, year.id)
    for given, dropped in (
        (changed({"rounds": [{"name": "One"}]}), "round 2"),
        (changed(line=MIDWEEK | {"code": "X"}), "the line TW"),
        (changed(line=MIDWEEK | {"area": "S"}), "the line TW"),
        (changed({"last_day": "2027-07-29"}), "2027-07-30"),
    ):
        for dry_run in (True, False):
            with refused(pybid.OperationNotAllowed, f"These would drop {dropped}."):
                year.set_rules(given, reason=WHY, dry_run=dry_run)
    assert pybid.get_leave_rules(db, year.id) == rules
    year.cancel("AA", july("30"))
    year.set_rules(changed({"last_day": "2027-07-29"}), reason=WHY)


def test_no_change_moves_reprices_or_removes_leave_and_each_draws_a_warning(db):
    year = opened(db, per_day=5, lines=[MIDWEEK], top=TRAINEES)
    for who in ("AA", "BB", "CC", "DD", "EE"):
        year.bid(who, july("5..6"))
    held = pybid.list_leave(db, year.id)
    assert review(year) == []
    year.transfer("AA", "S")
    override(year, "pool", "BB", "Trainee")
    override(year, "line", "CC", "TW")
    override(year, "eligibility", "DD", False)
    top = TRAINEES | {"holidays": [july("5")]}
    year.set_rules(short(top, lines=[MIDWEEK], holidays="free"), reason=WHY)
    assert pybid.list_leave(db, year.id) == held
    assert review(year) == [
        f"The leave of AA on {july('5..6')} no longer fits their area",
        f"The leave of BB on {july('5..6')} no longer fits their pool",
        f"The leave of CC on {july('5..6')} no longer fits their line",
        f"The leave of DD on {july('5..6')} no longer fits their eligibility",
        f"The leave of EE on {july('5')} no longer fits their holidays",
    ]
    year.cancel("EE", july("5"))
    year.grant("EE", july("5"), over_capacity=True)
    assert (len(review(year)), year.problems()) == (4, [])


@on_sqlite
def test_leave_granted_before_the_order_is_reviewed_too(db, locked_year):
    year = Bidding(db, locked_year.id, locked_year.ids)
    year.set_rules(short())
    year.grant("AB", july("5"))
    year.transfer("AB", "SOUTH")
    assert review(year) == [f"The leave of AB on {july('5')} no longer fits their area"]


@on_sqlite
def test_a_pool_keeps_its_spelling_and_so_its_leave(db):
    year = ready(db, top=TRAINEES)
    year.grant("DD", july("5"))
    rules = year.set_rules(short({"pools": {"TRAINEE": ["Dev-R", "CPC"]}}))
    assert list(rules.pools) == ["Main", "Trainee"]
    with refused(pybid.SlotsFull, "N, pool Trainee, has no slot left on 2027-07-05 (held by DD)."):
        year.grant("AA", july("5"))
