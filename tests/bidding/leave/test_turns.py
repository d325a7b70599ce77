"""A bidder may bid when nobody ahead of them is waiting."""

import pytest

import pybid
from tests.support.engines import on_sqlite
from tests.support.july import (
    FUTURE,
    MIDWEEK,
    PAST,
    backdate,
    give_window,
    july,
    opened,
    override,
    ready,
    refused,
    story,
)


def may_bid(year):
    """Who may bid in N, which a dry run of each bid must bear out."""
    found = []
    for turn in pybid.list_turns(year.db, year.id, area_id=year["N"]):
        try:
            year.bid(turn.initials, july("30"), dry_run=True)
        except pybid.NotYourTurn:
            assert not turn.may_bid, turn
        else:
            assert turn.may_bid, turn
            found.append(turn.initials)
    return " ".join(found)


def states(year):
    return " ".join(t.state for t in pybid.list_turns(year.db, year.id, area_id=year["N"]))


def overdue(db, raw_sql, **options):
    """A round that opened in time, and whose windows have all ended."""
    year = ready(db, **options).open(schedule=PAST)
    backdate(raw_sql)
    return year


def test_a_turn_is_taken_once_in_order_and_may_run_ahead_of_its_window(db):
    year = ready(db).open(schedule=FUTURE)
    assert may_bid(year) == "AA"
    with refused(pybid.NotYourTurn, "Still waiting ahead of them: AA, BB.", "not_your_turn"):
        year.bid("CC", july("5"))
    year.bid("AA", july("5"))
    year.pass_("BB")
    assert (states(year), may_bid(year)) == ("bid passed waiting waiting", "CC")
    for who, did in (("AA", "has already bid"), ("BB", "has passed")):
        for act in (lambda w: year.bid(w, july("6")), year.pass_, year.skip):
            with refused(pybid.NotYourTurn, f"{who} {did} in round 1."):
                act(who)


@on_sqlite
def test_a_skip_may_be_out_of_turn_but_a_pass_or_a_late_bid_may_not(db):
    year = opened(db)
    with refused(pybid.NotYourTurn, "It is not BB's turn."):
        year.pass_("BB")
    assert not year.skip("BB").may_bid
    with refused(pybid.NotYourTurn, "Still waiting ahead of them: AA."):
        year.bid("BB", july("5"))
    year.pass_("AA")
    assert may_bid(year) == "BB CC"
    year.bid("CC", july("5"))
    with refused(pybid.SlotsFull, "held by CC"):
        year.bid("BB", july("5"))
    year.bid("BB", july("6"))
    assert (states(year), may_bid(year)) == ("passed bid bid waiting", "DD")
    assert year.problems() == []


@on_sqlite
def test_there_is_no_late_bid_if_the_round_forbids_it_or_has_closed(db):
    year = opened(db, top={"rounds": [{"name": "One", "late_bids": False}, {"name": "Two"}]})
    year.skip("AA")
    assert may_bid(year) == "BB"
    with refused(pybid.NotYourTurn, "AA was skipped in round 1, which allows no late bids."):
        year.bid("AA", july("5"))
    assert set(year.close().open().close().turns().values()) == {("skipped", False)}
    with pytest.raises(pybid.NoOpenRound):
        year.bid("AA", july("5"))


@on_sqlite
def test_the_order_is_the_live_one(db):
    year = opened(db)
    year.pass_("AA")
    override(year, "bid_order", "DD", 1)
    assert may_bid(year) == "DD"
    override(year, "eligibility", "DD", False)
    assert may_bid(year) == "BB"
    with refused(pybid.NotYourTurn, "DD is not eligible to bid."):
        year.bid("DD", july("5"))
    year.bid("BB", july("5"))
    assert year.problems() == []


def test_moving_on_skips_those_out_of_time_and_stands_when_the_bid_is_refused(db, raw_sql):
    year = overdue(db, raw_sql, max_days=1)
    give_window(year, "CC", "2199-01-07")
    before = raw_sql.dump()
    assert (may_bid(year), raw_sql.dump()) == ("AA BB CC", before)
    with pytest.raises(pybid.BidOverLimit):
        year.bid("CC", july("5..6"))
    assert states(year) == "skipped skipped waiting waiting"
    assert story(year, "BB")[-1].endswith('Reason: "Their window ended without a bid."')
    assert year.problems() == []


@on_sqlite
def test_moving_on_goes_no_further_than_the_one_who_is_acting(db, raw_sql):
    year = overdue(db, raw_sql)
    year.bid("BB", july("5"))
    assert states(year) == "skipped bid waiting waiting"
    pybid.close_round(db, year.id)
    assert states(year) == "skipped bid skipped skipped"


@on_sqlite
def test_one_who_ran_out_of_time_cannot_bid_where_there_are_no_late_bids(db, raw_sql):
    year = overdue(db, raw_sql, late_bids=False)
    give_window(year, "BB", "2199-01-07")
    assert may_bid(year) == "BB"
    with refused(pybid.NotYourTurn, "AA was skipped in round 1, which allows no late bids."):
        year.bid("AA", july("5"))
    with refused(pybid.RoundNotFinished, "BB, CC, DD in N"):
        pybid.close_round(db, year.id)
    assert year.turns()["EE"] == ("skipped", False)


@on_sqlite
def test_skipping_one_who_ran_out_of_time_gives_their_juniors_no_more(db, raw_sql):
    year = overdue(db, raw_sql)
    give_window(year, "CC", "2199-01-07")
    year.skip("AA")
    assert (may_bid(year), year.problems()) == ("AA BB CC", [])


@on_sqlite
def test_a_live_bid_in_place_of_wishes_gives_the_juniors_no_more_time(db, raw_sql):
    year = ready(db, late_bids=False).open(schedule=PAST)
    year.wish("AA", july("5"))
    backdate(raw_sql)
    give_window(year, "CC", "2199-01-07")
    assert may_bid(year) == "AA CC"
    year.bid("AA", july("6"))
    assert may_bid(year) == "CC"


@on_sqlite
def test_one_held_up_by_a_senior_keeps_waiting(db, raw_sql):
    year = overdue(db, raw_sql)
    give_window(year, "AA", "2199-01-07")
    year.bid("AA", july("5"))
    assert may_bid(year) == "BB"
    year.pass_("BB")
    assert may_bid(year) == "CC"


@on_sqlite
def test_one_held_up_by_a_round_that_opened_late_keeps_waiting(db):
    year = ready(db).open(schedule=PAST)
    assert may_bid(year) == "AA"


def test_one_held_up_by_a_transfer_keeps_waiting(db, raw_sql):
    year = overdue(db, raw_sql)
    year.transfer("EE", "N")
    assert year.order()["N"] == ["AA", "EE", "BB", "CC", "DD"]
    assert may_bid(year) == "AA EE"
    year.pass_("EE")  # BB's window ended before EE came, with nobody in the way
    assert may_bid(year) == "AA BB CC DD"


@on_sqlite
def test_one_held_up_by_a_senior_who_has_since_left_keeps_waiting(db, raw_sql):
    year = overdue(db, raw_sql)
    give_window(year, "AA", "2199-01-07")
    year.transfer("AA", "S")
    assert may_bid(year) == "BB"


@on_sqlite
def test_wishes_stand_in_for_a_bidder_but_cannot_be_filed_once_out_of_time(db, raw_sql):
    year = ready(db, late_bids=False).open(schedule=PAST)
    year.wish("AA", july("5"))
    backdate(raw_sql)
    for who in ("AA", "BB"):
        with refused(pybid.OperationNotAllowed, f"{who}: They have run out of time in round 1."):
            year.wish(who, july("6"))
    pybid.close_round(db, year.id)
    assert (states(year), year.held()) == ("bid skipped skipped skipped", {"AA": july("5")})


def test_a_turn_follows_a_transfer_but_leave_keeps_its_slots_and_a_won_line_lapses(db):
    year = opened(db, awards="both", lines=[MIDWEEK])
    year.bid("AA", july("5"), line="TW")
    year.transfer("AA", "S")
    year.transfer("DD", "S")
    assert year.do(pybid.get_bidder, "AA").line_code == "SS"
    with refused(pybid.NotYourTurn, "AA has already bid in round 1."):
        year.bid("AA", july("6"))
    with refused(pybid.SlotsFull, "N has no slot left on 2027-07-05 (held by AA)."):
        year.bid("BB", july("5"))
    with refused(pybid.NotYourTurn, "Still waiting ahead of them: EE."):
        year.bid("DD", july("6"))
    year.bid("EE", july("5"))
    year.bid("DD", july("6"))
    assert year.held(area_id=year["N"]) == {"AA": july("5")}
    assert year.problems() == []
