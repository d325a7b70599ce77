"""What the database refuses of leave bidding when the SQL is typed by hand."""

from contextlib import contextmanager

import pytest

import pybid
from pybid.db.admin.guards import defined_guards
from pybid.generated.catalog import TABLES
from tests.support.bidding import FIVE, make_bidding, rules
from tests.support.engines import on_sqlite
from tests.support.hand_bids import Hand
from tests.support.years import WHY

LEAVE_TABLES = [table for table, columns in TABLES.items() if "event_number" in columns]
MARCH = {"first_day": "2027-03-01", "last_day": "2027-03-28", "holidays": ["2027-03-17"]}
WEEK = "2027-03-08..2027-03-12"


def march(**limits):
    return rules(
        per_day=2,
        top=MARCH | {"pools": {"Trainee": ["Dev-R"]}},
        slots=[
            {"weekdays": "tue", "per_day": 2, "per_crew": 1},
            {"to": "2027-03-01", "per_day": 1},
        ],
        lines=[{"code": code, "off": "mon,tue", "seats": 1} for code in ("MT", "M2")],
        **{"awards": "both"} | limits,
    )


@pytest.fixture
def scene(db):
    """A row in every leave table. In N, AA has won MT, and it is the turn of BB, who works SS.

    DD has been skipped. Round 1 has not opened in S, where EE has no service date.
    """
    year = make_bidding(db, march(), people=[*FIVE[:4], FIVE[4] | {"scd_date": None}])
    year.open(area_id=year["N"])
    year.grant("AA", "2027-03-01..2027-03-03")
    year.cancel("AA", "2027-03-03")
    year.grant("BB", "2027-03-24")
    year.bid("AA", line="MT")
    year.skip("DD")
    year.wish("CC", "2027-03-22")
    year.do(pybid.override_pool, "EE", "Trainee", reason=WHY)
    year.do(pybid.set_leave_balance, "BB", accrued=20, carried=4)
    return year


def new_rules(hand, first_day="2027-03-01", rounds=True, lines=True):
    """Seal a copy of the rules' rounds and lines, or leave one out."""
    hand.event("LeaveRulesSet")
    for table, wanted in (("leave_rounds", rounds), ("leave_lines", lines)):
        names = ", ".join(TABLES[table][3:])
        hand.raw.execute(
            f"INSERT INTO {table} (bid_year_id, event_number, {names})"
            f" SELECT bid_year_id, {hand.number}, {names} FROM {table} WHERE {wanted}"
            " AND event_number = (SELECT max(event_number) FROM leave_rules)"
        )
    hand.insert(
        "leave_rules", first_day=first_day, last_day="2027-03-28", pay_periods=2, in_lieu="none"
    )


def close_year(hand):
    hand.event("BidYearTransitionedToBiddingClosed")
    hand.raw.execute("UPDATE bid_years SET lifecycle_state = 'BiddingClosed'")


def cancel(hand, day):
    award = hand.raw.value("SELECT min(event_number) FROM leave_awards")
    hand.event("LeaveCancelled", "AA")
    hand.insert(
        "leave_cancellations", user_id=hand.year["AA"], award_number=award, day=day, reason=WHY
    )


def file_wishes(hand, who):
    hand.event("WishesFiled").insert(
        "wish_lists", user_id=hand.year[who], round_number=1, is_spent=0
    )


def skip(hand, who, **values):
    return hand.event("TurnSkipped", who).turn(who, "skipped", reason=WHY, **values)


def sealed(hand, **values):
    hand.event("BidPlaced", "BB").turn("BB").days("BB", WEEK).seal("BB", **values)


def late(hand):
    hand.event("TurnPassed", "BB").turn("BB", "passed").event("TurnPassed", "CC").turn(
        "CC", "passed"
    )
    return hand.bid("DD", WEEK)


# For each guard: the round's limits, what is typed, and words of the refusal.
# fmt: off
REFUSED = {
    "leave_turns_in_turn": [
        ({}, lambda h: h.bid("CC", WEEK), "a senior is waiting"),
        ({}, lambda h: h.bid("DD", WEEK), "a senior is waiting"),
        ({}, lambda h: h.event("TurnPassed", "CC").turn("CC", "passed"), "a senior is waiting"),
        ({}, lambda h: h.bid("AA", "2027-03-10"), "have had their turn"),
        ({}, lambda h: h.event("BidPlaced", "CC").turn("CC", bid_order=2), "that position"),
        ({}, lambda h: h.event("BidPlaced", "EE").turn("EE", area_id=h.year["N"]), "that position"),
        ({}, lambda h: skip(h, "CC", in_turn=1), "a senior is waiting"),
        ({}, lambda h: skip(h, "CC", in_turn=0).bid("DD", WEEK), "a senior is waiting"),
        ({}, lambda h: h.bid("EE", WEEK), "NoOpenRound"),
        ({}, lambda h: h.event("BidPlaced", "BB").turn("BB", round_number=2), "NoOpenRound"),
        ({"late_bids": False}, late, "have had their turn"),
    ],
    "leave_awards_within_slots": [
        ({}, lambda h: h.bid("BB", "2027-03-01"), "(slots_full)"),
        ({}, lambda h: h.grant("CC", "2027-03-01"), "(slots_full)"),
        ({}, lambda h: h.bid("BB", "2027-03-02"), "(crew_full)"),
    ],
    "leave_awards_are_true": [
        ({}, lambda h: h.bid("BB"), "(no_workday)"),
        ({}, lambda h: h.bid("BB", "2027-03-06"), "not a workday"),
        ({}, lambda h: h.bid("BB", "2027-03-29"), "not a workday"),
        ({}, lambda h: h.bid("BB", WEEK, hours=0), "not true"),
        ({}, lambda h: h.bid("BB", WEEK, pool="Trainee"), "not true"),
        ({}, lambda h: h.bid("BB", WEEK, pool="Main "), "not true"),
        ({}, lambda h: h.bid("BB", WEEK, crew=None), "not true"),
        ({}, lambda h: h.bid("BB", WEEK, area_id=h.year["S"]), "not true"),
        ({}, lambda h: h.bid("BB", "2027-03-17"), "not true"),
        ({}, lambda h: sealed(h, rules_number=1), "rules, area, round"),
        ({}, lambda h: sealed(h, area_id=h.year["S"]), "rules, area, round"),
        ({}, lambda h: sealed(h, area_round=2), "rules, area, round"),
        ({}, lambda h: sealed(h, pool="Trainee"), "rules, area, round"),
        ({}, lambda h: sealed(h, crew=2), "rules, area, round"),
        ({}, lambda h: sealed(h, line_number=0), "rules, area, round"),
        ({}, lambda h: h.bid("BB", "2027-03-24"), "already hold"),
        ({}, lambda h: h.event("BidPlaced", "CC").days("CC", WEEK).seal("CC"), "won in a turn"),
        ({"awards": "line"}, lambda h: h.bid("BB", WEEK), "a round that awards it"),
    ],
    "leave_awards_within_limits": [
        ({"max_days": 4}, lambda h: h.bid("BB", WEEK), "(max_days)"),
        ({"max_hours": 39.75}, lambda h: h.bid("BB", WEEK), "(max_hours)"),
        ({"max_holidays": 0}, lambda h: h.bid("BB", "2027-03-17", is_holiday=1), "(max_holidays)"),
        ({"max_groups": 1}, lambda h: h.bid("BB", "2027-03-08", "2027-03-10"), "(max_groups)"),
    ],
    "leave_awards_in_true_groups": [
        ({"max_groups": 1}, lambda h: h.bid("BB", "2027-03-08 2027-03-10"), "has a gap"),
        ({"max_groups": 1, "max_run": 4}, lambda h: h.bid("BB", WEEK), "too long"),
        ({"min_run": 2}, lambda h: h.bid("BB", "2027-03-08 2027-03-10"), "has a gap"),
        ({"min_run": 2}, lambda h: h.bid("BB", "2027-03-08"), "(min_run)"),
        ({"group": "week"}, lambda h: h.bid("BB", "2027-03-08 2027-03-15"), "seven days"),
    ],
    "leave_awards_within_balance": [
        ({"balance": "accrued"}, lambda h: h.bid("BB", "2027-03-08..2027-03-09"), "(balance)"),
    ],
    "line_changes_within_seats": [({}, lambda h: h.win("BB", "MT"), "(line_full)")],
    "line_changes_are_true": [
        ({}, lambda h: h.win("BB", "MT", takes_seat=0), "not true"),
        ({}, lambda h: h.win("BB", "MT", area_id=h.year["S"]), "not true"),
        ({}, lambda h: h.win("BB", "XX"), "no such line"),
        ({}, lambda h: h.event("BidPlaced", "CC").line("CC", "M2"), "won in a turn"),
        ({"awards": "leave"}, lambda h: h.win("BB", "M2"), "a round that awards it"),
    ],
    "round_steps_in_order": [
        ({}, lambda h: h.step("N", 2, "opened"), "in order"),
        ({}, lambda h: h.step("S", 2, "opened"), "in order"),
        ({}, lambda h: h.step("S", 1, "closed"), "in order"),
        ({}, lambda h: h.step("NO BID", 1, "opened"), "in order"),
    ],
    "round_steps_open_needs_balances": [
        ({"balance": "accrued"}, lambda h: h.step("S", 1, "opened"), "needs a balance"),
    ],
    "round_steps_close_needs_everyone": [({}, lambda h: h.step("N", 1, "closed"), "still waiting")],
    "bid_years_close_needs_rounds_closed": [({}, close_year, "still open")],
    "leave_rules_keep_what_is_used": [
        ({}, lambda h: new_rules(h, rounds=False), "a round that has opened"),
        ({}, lambda h: new_rules(h, lines=False), "a line that was won"),
        ({}, lambda h: new_rules(h, first_day="2027-03-02"), "a day that is held"),
    ],
    "leave_cancellations_of_held_days": [({}, lambda h: cancel(h, "2027-03-03"), "do not hold")],
    "wish_lists_before_turn": [({}, lambda h: file_wishes(h, "AA"), "is over")],
    "leave_days_insert_needs_event": [
        ({}, lambda h: h.bid("BB", WEEK).days("BB", "2027-03-15"), "needs a new event"),
        ({}, lambda h: h.event("BidPlaced", "BB").days("CC", WEEK), "needs a new event"),
    ],
    "line_changes_insert_needs_event": [
        ({}, lambda h: h.bid("BB", WEEK).line("BB", "M2"), "needs a new event"),
    ],
}
# fmt: on
LEAVE_GUARDS = REFUSED.keys() | {
    f"{table}_{guard}"
    for table in LEAVE_TABLES
    for guard in ("no_update", "no_delete", "insert_needs_event")
}


@contextmanager
def undone(raw_sql):
    raw_sql.execute("BEGIN")
    yield
    raw_sql.execute("ROLLBACK")


def refusal(raw_sql, act, *, without=None):
    with undone(raw_sql):
        if without:
            raw_sql.execute(f"DROP TRIGGER {without}")
        try:
            act()
        except raw_sql.Error as error:
            return error.args[-1]
    return ""


def test_each_rule_holds_against_hand_typed_sql(scene, raw_sql, engine, dialect):
    cases = [(guard, *case) for guard, own in REFUSED.items() for case in own]
    for guard, limits, act, words in sorted(cases, key=lambda case: str(case[1])):
        scene.set_rules(march(**limits), reason=WHY)

        def typing(act=act):
            act(Hand(raw_sql, scene))

        message = refusal(raw_sql, typing)
        assert words in message, (guard, words)
        assert f"'{message}'" in defined_guards(dialect)[guard]
        if engine == "sqlite":  # where it is cheap, show that it was this guard that refused
            left = refusal(raw_sql, typing, without=guard)
            assert left != message, (guard, words)


def test_what_keeps_the_rules_can_be_typed_by_hand(scene, raw_sql):
    scene.set_rules(
        march(max_days=4, max_groups=1, min_run=2, balance="accrued and carried"), reason=WHY
    )
    hand = Hand(raw_sql, scene)
    hand.bid("BB", "2027-03-23 2027-03-25")  # the day that they hold between breaks no run
    hand.win("CC", "M2").grant("DD", "2027-03-01", over_capacity=1).step("N", 1, "closed")
    cancel(hand, "2027-03-02")
    file_wishes(hand, "EE")
    new_rules(hand)
    assert scene.held() == {"AA": "2027-03-01", "DD": "2027-03-01", "BB": "2027-03-23..2027-03-25"}


def test_a_cleared_turn_proves_nothing_once_the_order_has_changed(scene, raw_sql):
    scene.do(pybid.override_bid_order, "BB", 1, reason=WHY)  # CC stays third
    scene.do(pybid.override_bid_order, "CC", 2, reason=WHY)  # and now follows AA's old position
    assert "a senior is waiting" in refusal(raw_sql, lambda: Hand(raw_sql, scene).bid("CC", WEEK))


@pytest.mark.parametrize(
    ("override", "still_cleared"),
    [
        (lambda year: year.do(pybid.override_crew, "CC", 1, reason=WHY), 1),
        (lambda year: year.do(pybid.override_bid_order, "CC", 1, reason=WHY), 0),
        (lambda year: year.do(pybid.override_seniority, "CC", lottery=7, reason=WHY), 0),
        (lambda year: year.do(pybid.override_eligibility, "CC", False, reason=WHY), 0),
        (lambda year: year.transfer("EE", "N"), 0),
    ],
    ids=["crew", "order", "seniority", "eligibility", "area"],
)
def test_a_turn_stays_cleared_until_the_order_could_change(scene, raw_sql, override, still_cleared):
    override(scene)
    assert len(raw_sql.execute("SELECT 1 FROM cleared_turns")) == still_cleared


def test_days_that_are_never_sealed_count_for_nothing(scene, raw_sql):
    Hand(raw_sql, scene).event("LeaveGranted", "BB").days("BB", WEEK)
    assert scene.held()["BB"] == "2027-03-24"
    assert scene.bid("BB", WEEK).hours == 40


def test_no_row_is_changed_deleted_replaced_or_added_under_an_old_event(scene, raw_sql, engine):
    assert len(LEAVE_TABLES) > 15
    newest = Hand(raw_sql, scene).event("UserUpdated", "AA").number
    for table in LEAVE_TABLES:
        names = ", ".join(TABLES[table][1:])
        copy = f"INTO {table} ({names}) SELECT {{}} FROM {table} LIMIT 1"
        for guard, sql in (
            ("no_update", f"UPDATE {table} SET id = id + 1000"),
            ("no_delete", f"DELETE FROM {table}"),
            ("insert_needs_event", "REPLACE " + copy.format(names)),
            (
                "insert_needs_event",
                "INSERT " + copy.format(names.replace("event_number", str(newest))),
            ),
        ):
            message = refusal(raw_sql, lambda sql=sql: raw_sql.execute(sql))
            assert message, sql
            if engine == "sqlite" and guard != "insert_needs_event":
                assert not refusal(
                    raw_sql, lambda sql=sql: raw_sql.execute(sql), without=f"{table}_{guard}"
                )
            elif engine != "sqlite":  # SQLite tries a table's newer guards first
                assert message.startswith("ImmutableRecord"), sql


def test_a_void_year_takes_no_row_under_any_event(scene, raw_sql):
    hand = Hand(raw_sql, scene).event("BidPlaced", "BB")  # its rows could follow, until now
    pybid.void_bid_year(scene.db, scene.id, reason=WHY, force=True)
    before = raw_sql.dump()
    assert "is void" in refusal(raw_sql, lambda: Hand(raw_sql, scene).event("BidPlaced", "BB"))
    for act in (lambda: hand.turn("BB"), lambda: hand.days("BB", WEEK)):
        assert "needs a new event" in refusal(raw_sql, act)
    for table in LEAVE_TABLES:
        names = ", ".join(TABLES[table][1:])
        copies = (names.replace("event_number", str(hand.number + n)) for n in (0, 1))
        for sql in (
            f"UPDATE {table} SET event_number = {hand.number}",
            f"DELETE FROM {table}",
            *(f"INSERT INTO {table} ({names}) SELECT {c} FROM {table} LIMIT 1" for c in copies),
        ):
            assert refusal(raw_sql, lambda sql=sql: raw_sql.execute(sql)), sql
    assert raw_sql.dump() == before


@on_sqlite
def test_a_new_row_cannot_take_the_id_of_an_old_one(scene, raw_sql):
    hand = Hand(raw_sql, scene).event("LeaveGranted", "CC")
    with pytest.raises(raw_sql.Error, match="ImmutableRecord"):
        hand.days("CC", "2027-03-10", id=1)
