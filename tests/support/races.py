"""The races that must hold on one server and across a cluster. Each rival has its own URL."""

import random
import time
from datetime import date, timedelta
from functools import partial

import pybid
from tests.support.bidding import make_bidding
from tests.support.processes import race, rivals
from tests.support.raw import RawSql
from tests.support.years import crowd, make_year

BUMP = "UPDATE bid_years SET revision = revision + 1 WHERE id = ?"
INSERT = "INSERT INTO users (bid_year_id, initials, name, area_id) VALUES (?, 'Z', 'Z', ?)"

FIRST_DAY = date(2027, 1, 10)


def on(url):
    return lambda: pybid.connect(url)


def lock_against_insert(urls, number, *, by_hand, before=lambda: None):
    """Either the user is in the snapshot, or the insert is refused."""
    with pybid.connect(urls[0]) as db:
        year = make_year(db, number, crowd(30)).advance("BootstrapComplete")
    delay = random.Random(number).uniform(-0.01, 0.03)

    def lock(db):
        time.sleep(max(0, -delay))
        return pybid.canonicalize_bid_year(db, year.id).user_count

    def insert(connection):
        time.sleep(max(0, delay))
        if by_hand:
            connection.execute("BEGIN")
            if urls[0] != urls[1]:  # only a write to the year's row is seen across nodes
                connection.execute(BUMP, year.id)
            connection.execute(INSERT, year.id, year["A0"])
            connection.execute("COMMIT")
        else:
            pybid.create_user(connection, year.id, "Z", "Z", area_id=year["A0"])
        return "inserted"

    with pybid.connect(urls[1]) as db:  # on a cluster, this waits until that node has the year
        pybid.get_bid_year(db, year.id)
    before()
    inserter = (lambda: RawSql(urls[1])) if by_hand else on(urls[1])
    locked, inserted = race((on(urls[0]), lock), (inserter, insert))
    assert inserted in ("inserted", "OperationNotAllowed") or inserted.startswith("Deadlock")
    with pybid.connect(urls[0]) as db:
        assert len(pybid.get_roster(db, year.id)) == locked == 30 + (inserted == "inserted")
        assert pybid.verify(db, year.id) == []


def two_activations(urls, number, *, before=lambda: None):
    """Exactly one of two years becomes active, and the loser leaves no event."""
    with pybid.connect(urls[0]) as db:
        ids = [make_year(db, number + n, crowd(2)).advance("Canonicalized").id for n in (0, 1)]

    def activate(year_id):
        return lambda db: pybid.transition_to_bidding_active(db, year_id).lifecycle_state

    before()
    outcomes = race(*((on(url), activate(i)) for url, i in zip(urls, ids, strict=True)))
    assert sorted(outcomes) == ["AnotherBidYearAlreadyActive", "BiddingActive"]
    with pybid.connect(urls[0]) as db:
        pybid.transition_to_bidding_closed(db, ids[outcomes.index("BiddingActive")])
        assert [pybid.verify(db, year_id) for year_id in ids] == [[], []]


def make_scramble(url, rounds, number=2027):
    """A year in which anyone may bid, as all were skipped.

    Each race has its own day with one slot left, and its own line with one seat left.
    """
    days = [FIRST_DAY + timedelta(days=n) for n in range(max(rounds, 14))]
    rules = {
        "first_day": days[0],
        "last_day": days[-1],
        "slots": [{"per_day": 2}],
        "lines": [{"code": f"L{n}", "cycle": [8], "seats": 1} for n in range(rounds)],
        "rounds": [{"name": "One", "awards": "both"}],
    }
    with pybid.connect(url) as db:
        year = make_bidding(db, rules, people=crowd(rounds + 3, areas=1), number=number).open()
        year.award(skip_absent=True)
        year.grant(f"U{rounds + 2}", pybid.format_days(days))
    return year


def bid_by_api(year, db, who, day, line):
    pybid.place_bid(db, year.id, year[who], [day] if day else [], line=line)
    return "won"


def scramble(year, url, prize, rounds, bidders, *, before=lambda: None):
    """Each `(prepare, bid)` goes for the last "slot", or "seat". Exactly one gets it, each time."""
    hopefuls, winners = [f"U{n}" for n in range(rounds + 2)], []
    with rivals(*((prepare, partial(bid, year)) for prepare, bid in bidders)) as start:
        for n in range(rounds):
            wanted = (FIRST_DAY + timedelta(days=n), None) if prize == "slot" else (None, f"L{n}")
            before()
            outcomes = start(*((who, *wanted) for who in hopefuls[: len(bidders)]))
            assert sorted(outcomes) == ["SlotsFull"] * (len(bidders) - 1) + ["won"], outcomes
            winners.append((hopefuls.pop(outcomes.index("won")), *wanted))
    with pybid.connect(url) as db:
        turns = pybid.list_turns(db, year.id)
        assert {t.initials for t in turns if t.state == "bid"} == {who for who, _, _ in winners}
        held = {(d.initials, d.day, None) for d in pybid.list_leave(db, year.id) if d.round_number}
        lines = ((t.initials, pybid.get_bidder(db, year.id, t.user_id).line_code) for t in turns)
        assert held | {(who, None, line) for who, line in lines if line} == set(winners)
