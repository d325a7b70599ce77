"""Three processes bid for the last slot of a day, or the last seat of a line."""

import random
import time

import pytest

import pybid
from tests.support import races
from tests.support.hand_bids import Hand
from tests.support.processes import ROUNDS, refusal
from tests.support.raw import RawSql

each_prize = pytest.mark.parametrize("prize", ["slot", "seat"])
LATEST = "SELECT max(sequence_number) FROM audit_events WHERE bid_year_id = ?"
EVENT = (
    "INSERT INTO audit_events (bid_year_id, sequence_number, event_type, actor, user_id, payload)"
    " VALUES (?, ?, 'BidPlaced', 'dba', ?, '{}')"
)


def typist(url, isolation=None):
    def connect():
        raw = RawSql(url)
        if isolation:
            raw.execute(f"SET SESSION TRANSACTION ISOLATION LEVEL {isolation}")
        return raw

    return connect, bid_by_hand


def type_bid(hand, who, day, line):
    """It never takes the year's lock, and its snapshot may be older than a rival's bid."""
    raw, year, chance = hand.raw, hand.year, random.Random(f"{who} {day} {line}")
    raw.execute("BEGIN")
    hand.place(who)
    time.sleep(chance.choice([0, 0, 0.005, 0.03]))
    latest = LATEST if raw.is_sqlite else LATEST + chance.choice(["", *[" FOR UPDATE"] * 3])
    hand.number = raw.value(latest, year.id) + 1
    raw.execute(EVENT, year.id, hand.number, year[who])
    hand.turn(who)
    if line:
        hand.line(who, line)
    else:
        hand.days(who, str(day)).seal(who)
    raw.execute("COMMIT")


def bid_by_hand(year, raw, who, day, line):
    """One who collides with a rival types it all again, until it is taken or found full."""
    for _ in range(200):
        try:
            type_bid(Hand(raw, year), who, day, line)
        except raw.Error as error:
            raw.execute("ROLLBACK")
            if (outcome := refusal(error)) == "SlotsFull":
                break
            time.sleep(0.005)
        else:
            return "won"
    return outcome


@each_prize
def test_of_three_bids_one_wins_the_last(url, prize):
    year = races.make_scramble(url, ROUNDS)
    races.scramble(year, url, prize, ROUNDS, [(races.on(url), races.bid_by_api)] * 3)
    with pybid.connect(url) as db:
        assert pybid.verify(db, year.id) == []


@each_prize
@pytest.mark.parametrize(
    ("engine", "isolation"),
    [
        ("sqlite", None),
        *((engine, level) for engine in ("mariadb", "mysql") for level in (None, "READ COMMITTED")),
    ],
)
def test_of_two_hand_typed_bids_and_one_by_pybid_one_wins_the_last(url, prize, isolation):
    year = races.make_scramble(url, ROUNDS)
    bidders = [typist(url, isolation), typist(url, isolation), (races.on(url), races.bid_by_api)]
    races.scramble(year, url, prize, ROUNDS, bidders)
