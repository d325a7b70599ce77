"""Across nodes, where row locks mean nothing."""

import threading
from contextlib import suppress

import pytest

import pybid
from tests.support import races
from tests.support.processes import ROUNDS
from tests.support.years import WHY, crowd, make_year

pytestmark = pytest.mark.cluster


@pytest.fixture(scope="module")
def urls(nodes):
    """One migrated database, through each node."""
    nodes[0].execute("CREATE DATABASE bids")
    pybid.migrate(nodes[0].url("bids"))
    return [node.url("bids") for node in nodes]


@pytest.fixture(scope="module")
def lag(nodes, urls):
    """Makes the first two nodes fall behind, which opens the races wide."""
    nodes[2].execute("CREATE DATABASE ballast")
    nodes[2].execute("CREATE TABLE ballast.rows (id INT PRIMARY KEY, n INT)")
    nodes[2].execute("INSERT INTO ballast.rows SELECT seq, 0 FROM ballast.seq_1_to_40000")
    return lambda: nodes[2].execute("UPDATE ballast.rows SET n = n + 1")


def test_no_user_slips_into_a_year_being_locked_on_another_node(urls, lag):
    for n in range(ROUNDS):
        races.lock_against_insert(urls[:2], 1900 + n, by_hand=bool(n % 2), before=lag)


def test_of_two_activations_on_two_nodes_one_wins(urls, lag):
    for n in range(ROUNDS):
        races.two_activations(urls[:2], 2000 + 2 * n, before=lag)


@pytest.mark.parametrize(("prize", "number"), [("slot", 2190), ("seat", 2191)])
def test_of_three_bids_on_three_nodes_one_wins_the_last(urls, lag, prize, number):
    year = races.make_scramble(urls[0], ROUNDS, number)
    bidders = [(races.on(url), races.bid_by_api) for url in urls]
    races.scramble(year, urls[0], prize, ROUNDS, bidders, before=lag)
    with pybid.connect(urls[1]) as db:
        pybid.close_round(db, year.id)
        pybid.transition_to_bidding_closed(db, year.id)
        assert pybid.verify(db, year.id) == []


def test_a_writer_carries_on_when_its_node_is_killed(nodes, urls):
    hosts = ",".join(f"127.0.0.1:{node.port}" for node in nodes)
    with pybid.connect(f"mysql://root@{hosts}/bids") as db:
        year = make_year(db, 2200, crowd(20)).schedule()
        killer, acknowledged = threading.Timer(0.05, nodes[0].kill), []
        for crew in range(100, 300):
            if crew == 200:
                killer.start()
            for _ in range(20):  # what a caller does: send it again, under the same id
                with suppress(
                    pybid.DatabaseUnavailable, pybid.DatabaseBusy, pybid.CommitOutcomeUnknown
                ):
                    pybid.override_crew(
                        db, year.id, year["U0"], crew, reason=WHY, request_id=str(crew)
                    )
                    acknowledged.append(crew)
                    break
        killer.join()
        assert db._session.engine.connection.port != nodes[0].port
    assert acknowledged == list(range(100, 300))
    for survivor in urls[1:]:
        with pybid.connect(survivor) as db:
            events = pybid.list_audit_events(db, year.id, event_type="UserCrewOverridden")
            assert [event.payload["after"]["crew"] for event in events] == acknowledged
            assert pybid.verify(db, year.id) == []
