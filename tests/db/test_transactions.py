"""One transaction an action, savepoints inside the caller's, and one snapshot a report."""

import threading

import pytest

import pybid
from tests.support.engines import on_servers
from tests.support.spy import before_each_statement, statements
from tests.support.years import make_year


def codes(db, year):
    return [area.code for area in pybid.list_areas(db, year.id) if not area.is_system]


def test_an_action_first_bumps_the_revision(db, year):
    revision = pybid.get_bid_year(db, year.id).revision
    with statements(db) as sent:
        pybid.create_area(db, year.id, "EAST")
    assert sent[0].startswith("BEGIN")
    assert sent[1].startswith("UPDATE bid_years SET revision = revision + 1")
    assert pybid.get_bid_year(db, year.id).revision == revision + 1


def test_actions_in_a_transaction_commit_together(db, year, raw_sql):
    before = raw_sql.dump()
    with db.transaction():
        pybid.create_area(db, year.id, "EAST")
        with pytest.raises(pybid.DuplicateArea):
            pybid.create_area(db, year.id, "EAST")
        with pytest.raises(KeyError), db.transaction():  # noqa: PT012
            pybid.create_area(db, year.id, "UNDONE")
            raise KeyError
        pybid.create_area(db, year.id, "WEST")
        assert raw_sql.dump() == before
    assert codes(db, year) == ["EAST", "NORTH", "SOUTH", "WEST"]
    assert pybid.verify(db) == []


def test_an_error_in_a_transaction_undoes_every_action_in_it(db, year, raw_sql):
    before = raw_sql.dump()
    with pytest.raises(KeyboardInterrupt), db.transaction():  # noqa: PT012
        year.schedule()
        raise KeyboardInterrupt
    assert raw_sql.dump() == before


def test_a_report_reads_one_snapshot(db, year, url):
    def interfere(sql, values):
        if "effective_roster" in sql:
            with pybid.connect(url) as other:
                pybid.delete_user(other, year.id, year["AB"])

    with before_each_statement(db, interfere):
        assert len(pybid.get_roster(db, year.id)) == 6
    assert len(pybid.get_roster(db, year.id)) == 5


def test_a_held_lock_is_retried_and_then_a_typed_error(url, year, raw_sql):
    before = raw_sql.dump()
    raw_sql.execute("BEGIN")
    raw_sql.execute("UPDATE bid_years SET revision = revision + 1")
    with pybid.connect(url, lock_timeout=0.6) as db, statements(db) as sent:
        with pytest.raises(pybid.DatabaseBusy, match="Nothing was written"):
            pybid.create_area(db, year.id, "EAST")
        assert sum(sql.startswith("BEGIN") for sql in sent) > 1
        raw_sql.execute("ROLLBACK")
        assert raw_sql.dump() == before
        assert pybid.create_area(db, year.id, "EAST")


@pytest.fixture
def deadlock(db, year, raw_sql):
    """Has a heavier rival deadlock with the next statement that writes a user."""
    other = make_year(db, 2026)
    rival = threading.Thread(
        target=lambda: [
            raw_sql.execute("UPDATE bid_years SET revision = 0 WHERE id = ?", year.id),
            raw_sql.execute("ROLLBACK"),
        ]
    )

    def hook(sql, values):
        if sql.startswith("UPDATE users") and not rival.ident:
            raw_sql.execute("BEGIN")
            for _ in range(50):  # InnoDB gives up the lighter transaction
                raw_sql.event(other.id, "UserUpdated")
            raw_sql.execute("SELECT 1 FROM users WHERE id = ? FOR UPDATE", year["AB"])
            rival.start()

    with before_each_statement(db, hook):
        yield
    rival.join()


@on_servers
def test_a_deadlock_retries_the_whole_action(db, year, deadlock):
    assert pybid.update_user_name(db, year.id, year["AB"], "Ada Lake").name == "Ada Lake"
    assert len(year.events(event_type="UserUpdated")) == 1


@on_servers
def test_a_transaction_lost_to_a_deadlock_cannot_carry_on(db, year, deadlock):
    with pytest.raises(pybid.DatabaseBusy), db.transaction():  # noqa: PT012
        pybid.create_area(db, year.id, "EAST")
        with pytest.raises(pybid.DatabaseBusy):
            pybid.update_user_name(db, year.id, year["AB"], "Ada Lake")
        with pytest.raises(pybid.DatabaseBusy):
            pybid.create_area(db, year.id, "WEST")
    assert codes(db, year) == ["NORTH", "SOUTH"]


@on_servers
def test_a_named_read_that_loses_a_deadlock_ruins_the_transaction(db, year, raw_sql):
    waiting = "SELECT 1 FROM information_schema.processlist WHERE db = database() AND state LIKE :s"
    db.execute("CREATE TABLE notes (id INT PRIMARY KEY)")
    locking = threading.Thread(
        target=raw_sql.execute, args=["LOCK TABLES areas WRITE, notes WRITE"]
    )
    with pytest.raises(pybid.DatabaseBusy), db.transaction():  # noqa: PT012
        db.execute("INSERT INTO notes VALUES (1)")
        locking.start()
        while not db.execute(waiting, {"s": "%metadata lock"}) and locking.is_alive():
            pass
        with pytest.raises(pybid.DatabaseBusy):
            db.queries.list_areas(bid_year_id=year.id)
        locking.join()
        raw_sql.execute("UNLOCK TABLES")
        with pytest.raises(pybid.DatabaseBusy):
            db.queries.list_bid_years()
        with pytest.raises(pybid.DatabaseBusy):
            pybid.create_area(db, year.id, "WEST")
    assert codes(db, year) == ["NORTH", "SOUTH"]
    assert db.execute("SELECT id FROM notes") == []


def test_a_snapshot_sees_the_moment_it_began_and_holds_up_no_writer(db, year, url):
    with pybid.connect(url, lock_timeout=1) as other, db.snapshot():
        pybid.create_area(other, year.id, "EAST")
        assert codes(db, year) == ["NORTH", "SOUTH"]
        pybid.delete_user(other, year.id, year["AB"])
        with db.snapshot():
            assert len(pybid.get_roster(db, year.id)) == 6
        assert db.execute("SELECT count(*) FROM users") == [(6,)]
    assert codes(db, year) == ["EAST", "NORTH", "SOUTH"]


def test_a_write_in_a_snapshot_is_refused_and_the_snapshot_goes_on(db, year, raw_sql):
    before = raw_sql.dump()
    with db.snapshot():
        for write in (
            lambda: pybid.create_area(db, year.id, "EAST"),
            lambda: db.execute("UPDATE bid_years SET revision = revision + 1"),
            lambda: db.execute("CREATE TABLE notes (id INT)"),
            db.transaction().__enter__,
        ):
            with pytest.raises(pybid.OperationNotAllowed):
                write()
        assert codes(db, year) == ["NORTH", "SOUTH"]
    assert raw_sql.dump() == before


def test_a_snapshot_in_a_transaction_sees_its_writes_and_leaves_it_open(db, year):
    with db.transaction():
        pybid.create_area(db, year.id, "EAST")
        with db.snapshot():
            assert "EAST" in codes(db, year)
            with pytest.raises(pybid.OperationNotAllowed, match="only reads"):
                pybid.create_area(db, year.id, "UNDONE")
        pybid.create_area(db, year.id, "WEST")
    assert codes(db, year) == ["EAST", "NORTH", "SOUTH", "WEST"]
