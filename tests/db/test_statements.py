"""`db.execute`: an application's own SQL, beside pybid's."""

from concurrent.futures import ThreadPoolExecutor
from datetime import UTC, date, datetime, time, timedelta, timezone
from decimal import Decimal

import pytest

import pybid
from tests.support.engines import on, on_servers, on_sqlite

TABLE = """
CREATE TABLE notes (
    id {} PRIMARY KEY {}, name VARCHAR(40) NOT NULL UNIQUE, hours DOUBLE, price DECIMAL(6, 2),
    done BOOLEAN, day DATE, moment DATETIME(6), starts TIME, scan BLOB
)"""
ADD = "INSERT INTO notes (name) VALUES (:name)"


@pytest.fixture
def db(db):
    kinds = ("INTEGER", "AUTOINCREMENT") if db.dialect == "sqlite" else ("BIGINT", "AUTO_INCREMENT")
    db.execute(TABLE.format(*kinds))
    yield db
    db.execute("DROP TABLE notes")


def names(raw_sql):
    return [name for (name,) in raw_sql.execute("SELECT name FROM notes ORDER BY name")]


def test_rows_are_tuples_with_their_columns(db, year):
    sql = "SELECT initials, id FROM users WHERE id IN (:a, :a, :b) ORDER BY initials;"
    rows = db.execute(sql, {"b": -1, "a": year["AB"], "unused": object()})
    assert rows == [("AB", year["AB"])]
    assert (rows.columns, rows.row_count, rows.new_id) == (("initials", "id"), 1, None)


def test_percents_and_colons_in_texts_and_comments_stay_text(db):
    sql = """-- it's :not a 100% parameter
        SELECT '100% :a %s ? \\', 'it''s -- :b', 7 % 4 /* :c ' */, {} AS `:d%` # :e"""
    texts = ("100% :a %s ? \\", "it's -- :b", 3)
    assert db.execute(sql.format("'%'")) == [(*texts, "%")]
    assert db.execute(sql.format(":x"), {"x": "%s ' :x \\ 🛫"}) == [(*texts, "%s ' :x \\ 🛫")]


def test_values_come_back_equal_on_every_engine(db):
    values = {
        "name": pybid.BidYearLifecycle.DRAFT,
        "hours": 0.1 + 0.2,
        "price": Decimal("7.25"),
        "done": True,
        "day": date(2027, 1, 10),
        "moment": datetime(2027, 1, 10, 7, 0, 0, 5, timezone(timedelta(hours=-5))),
        "starts": time(6, 30),
        "scan": b"\0\xff'\\%",
    }
    db.execute(f"INSERT INTO notes ({', '.join(values)}) VALUES (:{', :'.join(values)})", values)
    stored = ("Draft", 0.1 + 0.2, 7.25, 1, "2027-01-10", "2027-01-10 12:00:00.000005", "06:30:00")
    same = " AND ".join(f"{name} = :{name}" for name in values)
    rows = db.execute(f"SELECT {', '.join(values)} FROM notes WHERE {same}", values)
    assert repr(rows) == repr([(*stored, values["scan"])])
    assert repr(db.execute("SELECT sum(done), sum(price), avg(done) FROM notes")) == (
        "[(1, 7.25, 1.0)]"
    )


def test_a_write_tells_its_count_and_its_new_id(db):
    first, second = (db.execute(ADD, {"name": name}) for name in "ab")
    assert (first, first.row_count, first.new_id, second.new_id) == ([], 1, 1, 2)
    unchanged = db.execute("UPDATE notes SET name = name WHERE id = 1")
    assert (unchanged.row_count, unchanged.new_id) == (1, None)
    none = db.execute("INSERT INTO notes (name) SELECT code FROM areas WHERE id < 0")
    assert (none.row_count, none.new_id) == (0, None)


@on("sqlite", "mysql")  # MariaDB has no such form
def test_a_write_after_with_is_counted_and_kept(db, raw_sql):
    db.execute(ADD, [{"name": "a"}, {"name": "b"}])
    sql = "WITH low AS (SELECT 1 AS n) DELETE FROM notes WHERE id IN (SELECT n FROM low)"
    assert (db.execute(sql).row_count, names(raw_sql)) == (1, ["b"])


def test_a_batch_is_whole_or_absent(db, raw_sql):
    assert db.execute(ADD, ({"name": name} for name in "a%")).row_count == 2
    assert db.execute(ADD, []).row_count == 0
    rename = "UPDATE notes SET name = :new WHERE name = :old AND name LIKE '%'"
    assert db.execute(rename, [{"old": "a", "new": "b"}, {"old": "%", "new": "c"}]).row_count == 2
    with pytest.raises(pybid.InvalidValue, match="refused a value"):
        db.execute(rename, [{"old": "b", "new": "d"}, {"old": "c", "new": "d"}])
    with pytest.raises(pybid.InvalidValue, match="refused a value"):  # not the rule of users.name
        db.execute(ADD, [{"name": "e"}, {"name": None}])
    assert names(raw_sql) == ["b", "c"]


def test_a_write_joins_the_transaction(db, year, raw_sql):
    with pytest.raises(pybid.DuplicateArea), db.transaction():  # noqa: PT012
        db.execute(ADD, {"name": "undone"})
        pybid.create_area(db, year.id, "NORTH")
    with db.transaction():
        db.execute(ADD, {"name": "kept"})
        with pytest.raises(pybid.InvalidValue):
            db.execute(ADD, {"name": "kept"})
        assert db.execute("SELECT name FROM notes") == [("kept",)]
        assert names(raw_sql) == []
    assert names(raw_sql) == ["kept"]


def test_nothing_that_is_typed_commits_the_transaction(db, raw_sql):
    with pytest.raises(KeyError), db.transaction():  # noqa: PT012
        db.execute(ADD, {"name": "a"})
        for sql in (
            "COMMIT",
            "/* why */ commit;",
            "END",
            "ROLLBACK",
            "BEGIN",
            "START TRANSACTION",
            "RELEASE SAVEPOINT pybid_1",
            "SET autocommit = 1",
            "LOCK TABLES notes WRITE",
            "ANALYZE TABLE notes",
            "CALL tidy()",
            "/*!50000 COMMIT */",
            "SELECT 1; COMMIT",
            "CREATE TABLE more (id INTEGER)",
            "alter table notes add more integer",
            "DROP TABLE notes",
        ):
            with pytest.raises((pybid.OperationNotAllowed, pybid.InvalidValue)):
                db.execute(sql)
        assert db.execute("SELECT name FROM notes") == [("a",)]
        raise KeyError
    assert names(raw_sql) == []


@on_sqlite
def test_a_statement_that_rolls_everything_back_fails_the_whole_transaction(db, raw_sql):
    with pytest.raises(pybid.InvalidValue), db.transaction():  # noqa: PT012
        db.execute(ADD, {"name": "a"})
        for sql in ("INSERT OR ROLLBACK INTO notes (name) VALUES ('a')", ADD):
            with pytest.raises(pybid.InvalidValue):
                db.execute(sql, {"name": "b"})
    assert names(raw_sql) == []


def test_the_guards_apply_and_stay(db, locked_year):
    with pytest.raises(pybid.ImmutableRecord):
        db.execute("DELETE FROM audit_events")
    for sql in (
        "TRUNCATE TABLE canonical_crew",
        "DROP TRIGGER IF EXISTS `audit_events_no_delete`",
        "DROP TABLE notes, main.canonical_crew",
        "ALTER TABLE users RENAME TO people",
        "CREATE OR REPLACE VIEW allowed_operations AS SELECT 1",
        "CREATE TEMPORARY TABLE users (id INTEGER)",
        "PRAGMA foreign_keys = OFF",
        "EXPLAIN PRAGMA foreign_keys = OFF",
        "SET foreign_key_checks = 0",
    ):
        with pytest.raises(pybid.OperationNotAllowed):
            db.execute(sql)
    assert pybid.verify(db) == []


def test_a_mistake_is_an_invalid_value_that_says_what_is_wrong(db):
    for message, sql, parameters in (
        ("size", "SELECT size FROM notes", None),
        ("nots", "DELETE FROM nots", None),
        ("syntax", "SELECT FROM WHERE", None),
        ("name", "INSERT INTO notes (hours) VALUES (1)", None),
        ("empty", " -- nothing", None),
        ("is a str", b"SELECT 1", None),
        ("needs a value for :name", ADD, {"nmae": 1}),
        ("a dict by name", ADD, ("a",)),
        ("a dict by name", "SELECT :a", [{"a": 1}, {"a": 2}]),
        ("as :name", "SELECT ?", (1,)),
        ("cannot take this list", ADD, {"name": [1]}),
        ("no time zone", ADD, {"name": datetime.now(UTC).replace(tzinfo=None)}),
        ("finite", ADD, {"name": float("inf")}),
        ("too large", ADD, {"name": 2**63}),
        ("not valid Unicode", ADD, {"name": "\ud800"}),
        ("statement", "DROP TABLE notes; SELECT 1", None),
    ):
        with pytest.raises(pybid.InvalidValue, match=message):
            db.execute(sql, parameters)


@on_servers
def test_a_write_is_not_repeated_on_a_new_connection(db, raw_sql):
    def hang_up():
        raw_sql.execute(f"KILL {db.execute('SELECT connection_id()')[0][0]}")

    hang_up()
    db.execute(ADD, {"name": "after a quiet spell"})
    with pytest.raises(pybid.DatabaseUnavailable), db.transaction():  # noqa: PT012
        db.execute(ADD, {"name": "lost"})
        hang_up()
        with pytest.raises(pybid.DatabaseUnavailable):
            db.execute(ADD, {"name": "not alone"})
    hang_up()
    assert db.execute("SELECT name FROM notes") == [("after a quiet spell",)]


@on_servers
def test_a_read_that_loses_a_deadlock_fails_the_whole_transaction(db, raw_sql):
    waiting = "SELECT 1 FROM information_schema.processlist WHERE state LIKE '%metadata lock'"
    with ThreadPoolExecutor() as pool, pytest.raises(pybid.DatabaseBusy), db.transaction():  # noqa: PT012
        db.execute(ADD, {"name": "lost"})
        locking = pool.submit(raw_sql.execute, "LOCK TABLES areas WRITE, notes WRITE")
        while not db.execute(waiting) and not locking.done():
            pass
        with pytest.raises(pybid.DatabaseBusy):
            db.execute("SELECT id FROM areas")
        locking.result()
        raw_sql.execute("UNLOCK TABLES")
        db.execute(ADD, {"name": "not alone"})
    assert names(raw_sql) == []
