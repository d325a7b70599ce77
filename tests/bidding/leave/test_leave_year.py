"""Leave over the life of a year: its status, its record, its close, and its copies."""

from datetime import UTC, datetime

import pytest

import pybid
from tests.support.bidding import Bidding, days
from tests.support.engines import on_sqlite
from tests.support.july import (
    backdate,
    everything,
    july,
    opened,
    override,
    ready,
    refused,
    short,
    story,
)
from tests.support.years import WHY

WRITES = {
    "set_leave_balance": lambda year, who: year.do(pybid.set_leave_balance, who, carried=8),
    "set_wishes": lambda year, who: year.wish(who, july("5"), number=2),
    "open_round": lambda year, who: year.open(),
    "close_round": lambda year, who: pybid.close_round(year.db, year.id),
    "place_bid": lambda year, who: year.bid(who, july("5")),
    "pass_turn": lambda year, who: year.pass_(who),
    "skip_turn": lambda year, who: year.skip(who),
    "award_wishes": lambda year, who: year.award(),
    "override_line": lambda year, who: override(year, "line", who, None),
    "override_pool": lambda year, who: override(year, "pool", who, None),
    "grant_leave": lambda year, who: year.grant(who, july("26..27")),
    "cancel_leave": lambda year, who: year.cancel(who, july("26")),
}


@on_sqlite
def test_a_year_with_no_rules_offers_no_leave_and_says_how_to_set_them(db, scheduled_year):
    year = Bidding(db, scheduled_year.id, scheduled_year.ids).advance("BiddingActive")
    for write in WRITES.values():
        with refused(pybid.OperationNotAllowed, "2027 has no leave rules. Set them with: pybid"):
            write(year, "AB")
    with pytest.raises(pybid.LeaveRulesNotFound):
        pybid.get_leave_rules(db, year.id)
    for name in ("leave", "turns", "rounds", "balances", "wishes", "availability"):
        assert getattr(pybid, f"list_{name}")(db, year.id) == []
    assert pybid.get_status(db, year.id).next_command == "pybid close 2027"
    before = set(pybid.allowed_operations(db, year.id))
    year.set_rules(short())
    new = {"set_leave_rules", *WRITES} - {"override_line", "override_pool"}
    assert set(pybid.allowed_operations(db, year.id)) - before == new


def test_a_closed_year_takes_grants_and_cancellations_and_no_other_write(db):
    year = opened(db).close().advance("BiddingClosed")
    for name, write in WRITES.items():
        if name in ("grant_leave", "cancel_leave"):
            write(year, "AA")
        else:
            with refused(pybid.OperationNotAllowed, "2027 is BiddingClosed."):
                write(year, "AA")
    assert (year.held(), year.problems()) == ({"AA": july("27")}, [])


@on_sqlite
def test_status_gives_the_next_command_and_whose_turn_it_is(db):
    rounds = [{"name": "Lines", "awards": "line"}, {"name": "Leave"}]
    year = ready(db, state="Canonicalized", top={"rounds": rounds})

    def status():
        found = pybid.get_status(db, year.id)
        assert found.problems == []
        return found.next_command, [(each.turn, each.waiting) for each in found.rounds]

    assert status() == ("pybid start 2027", [])
    year.advance("BiddingActive")
    assert status() == ("pybid round open 2027", [])
    year.open().pass_("AA")
    assert status() == ("pybid bid 2027 BB --line CODE", [("BB", 3), ("EE", 1)])
    year.close().open()
    assert status()[0] == "pybid bid 2027 AA DAYS"
    year.wish("EE", july("5"), number=2)
    assert status()[0] == "pybid award 2027"
    year.award(skip_absent=True)
    assert status() == ("pybid round close 2027", [(None, 0), (None, 0)])
    year.close()
    assert status()[0] == "pybid close 2027"


@on_sqlite
def test_a_bidders_year_is_told_in_sentences(db):
    year, why = everything(db), f'Reason: "{WHY}"'
    assert story(year, "AA")[4:] == [
        "placed their bid in round 1: the line TW and 2027-07-05 2027-07-08 (2 days, 20 hours).",
        "recorded their pass in round 2.",
    ]
    assert story(year, "BB")[3:] == [
        "filed their wishes for round 1: 2027-07-05.",
        "found that none of their wishes could be granted in round 1. Wish 1, 2027-07-05: not"
        " granted. N has no slot left on 2027-07-05 (held by AA).",
        'skipped them in round 1. Reason: "None of their wishes could be granted."',
        f"granted them 2027-07-12..2027-07-13 (2 days, 16 hours). {why}",
        f"cancelled their leave on 2027-07-13, which freed 8 hours. {why}",
        f"changed their line from SS to TW, by override. {why}",
        f"changed their pool from Main to Trainee, by override. {why}",
    ]
    summaries = list(map(pybid.describe_event, year.events()[-20:]))
    assert all(summaries)
    assert {"BB was skipped in round 1.", "Round 2 (Two) in N, S"} <= set(summaries)


def test_the_leave_of_any_past_moment_is_what_was_listed_then(db):
    year, seen = opened(db, per_day=2), {}
    for step in (
        lambda: year.grant("CC", july("5")),
        lambda: year.bid("AA", july("5..6")),
        lambda: year.transfer("AA", "S"),
        lambda: year.grant("AA", july("7")),
        lambda: year.cancel("AA", july("6..7")),
        lambda: year.bid("EE", july("6")),
    ):
        step()
        seen[year.events()[-1].sequence_number] = pybid.list_leave(db, year.id)
    assert {number: pybid.list_leave(db, year.id, at=number) for number in seen} == seen
    fourth = list(seen)[3]
    assert year.held(at=fourth, user_id=year["AA"], area_id=year["S"]) == {"AA": july("7")}


@on_sqlite
def test_a_past_moment_may_be_a_time(db, raw_sql):
    year = opened(db)
    year.bid("AA", july("5"))
    backdate(raw_sql)
    year.cancel("AA", july("5"))
    assert year.held(at=datetime(2021, 1, 1, tzinfo=UTC)) == {"AA": july("5")}
    with refused(pybid.InvalidValue, "begin at its lock"):
        year.held(at=datetime(2019, 1, 1, tzinfo=UTC))


@on_sqlite
def test_a_rollover_copies_no_rules_wishes_or_balances(db):
    new = pybid.roll_over_bid_year(db, everything(db).id, 2028)
    year = Bidding(db, new.id, {}).advance("Canonicalized")
    with pytest.raises(pybid.LeaveRulesNotFound):
        pybid.get_leave_rules(db, year.id)
    year.set_rules(short())
    assert (pybid.list_wishes(db, year.id), year.held()) == ([], {})
    assert pybid.list_balances(db, year.id)[0].accrued == 16


def test_voiding_a_year_that_holds_leave_says_how_much_and_needs_force(db):
    year = everything(db)
    with refused(pybid.OperationNotAllowed, "2027 holds 3 days of leave"):
        pybid.void_bid_year(db, year.id, reason=WHY)
    held = year.held()
    pybid.void_bid_year(db, year.id, reason=WHY, force=True)
    for write in WRITES.values():
        with refused(pybid.OperationNotAllowed, "void"):
            write(year, "BB")
    assert not any(may_bid for _, may_bid in year.turns().values())
    assert (year.held(), year.problems()) == (held, [])


def test_a_copy_keeps_the_bidding_and_its_digest_and_the_round_goes_on(
    sqlite_template, tmp_path, empty_url
):
    (source := tmp_path / "source.db").write_bytes(sqlite_template.read_bytes())
    with pybid.connect(source, actor="rep") as db:
        year = everything(db)
        digest, held = pybid.record_digest(db, year.id), pybid.list_leave(db, year.id)
    pybid.copy_database(source, empty_url)
    with pybid.connect(empty_url, actor="rep") as db:
        assert (pybid.record_digest(db, year.id), pybid.list_leave(db, year.id)) == (digest, held)
        pybid.place_bid(db, year.id, year["BB"], days(july("19")))
        assert pybid.record_digest(db, year.id) != digest
        assert pybid.verify(db, year.id, digest=digest) == []
