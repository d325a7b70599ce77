"""Lost and altered guards, views, keys and checks."""

import re

import sqlparse

from pybid.db.admin.definitions import Name, defined, read_statements
from pybid.db.admin.guards import defined_guards, find_schema_faults
from pybid.db.admin.installed import is_same, read_installed
from pybid.db.admin.sqltext import split, tokens
from pybid.db.resources import migration_files
from tests.support.catalogs import read_schema
from tests.support.engines import on_mysql, on_servers


def faults(db):
    """Each fault's code, and what its message names."""
    found = find_schema_faults(db)
    return {(code, re.match("The (.*) (is missing|has been)", text)[1]) for code, text in found}


def test_every_object_that_the_engine_lists_is_watched(db, url, raw_sql, dialect):
    assert faults(db) == set()
    watched, schema = defined(dialect), read_schema(url)
    assert set(defined_guards(dialect)) == {name for _, name in schema["triggers"]}
    relations = {name.name for name in watched if name.kind in ("table", "view")}
    assert relations == {table for table, *_ in schema["columns"]}
    constraints = {(name.table, name.name) for name in watched if name.table}
    if raw_sql.is_sqlite:
        tables = raw_sql.execute("SELECT tbl_name, sql FROM sqlite_master WHERE sql IS NOT NULL")
        words = [word for table, sql in tables if table in relations for word in tokens(sql)]
        rules = ("check", "unique", "primary", "references")
        assert len(constraints) == sum(map(words.count, rules))
    else:
        listed = raw_sql.execute(
            "SELECT table_name, constraint_name FROM information_schema.table_constraints"
            " WHERE table_schema = database()"
        )
        # MariaDB's JSON type is a check with the name of its column.
        ours = {(t, n) for t, n in listed if t in relations and (t, n, 1) not in schema["columns"]}
        assert constraints == ours


def test_what_a_site_adds_is_no_fault(db, raw_sql):
    raw_sql.execute("CREATE TABLE notes (id INT PRIMARY KEY, CONSTRAINT positive CHECK (id > 0))")
    raw_sql.execute("CREATE VIEW all_notes AS SELECT id FROM notes")
    raw_sql.execute("ALTER TABLE users ADD COLUMN shoe INTEGER CHECK (shoe > 0)")
    raw_sql.execute("CREATE UNIQUE INDEX users_shoe ON users (shoe)")
    raw_sql.execute(
        "CREATE TRIGGER tidy AFTER INSERT ON users FOR EACH ROW BEGIN DELETE FROM notes; END"
    )
    assert faults(db) == set()


def test_a_lost_or_replaced_view_guard_or_table_is_named(db, raw_sql, dialect):
    view = defined(dialect)[Name("view", "effective_users")]
    guard = defined_guards(dialect)["audit_events_no_delete"]
    for sql in (
        "DROP VIEW effective_crew",
        "DROP VIEW effective_users",
        view.replace("'Draft'", "'draft'"),
        "DROP TRIGGER audit_events_no_update",
        "DROP TRIGGER audit_events_no_delete",
        guard.replace("ImmutableRecord", "IMMUTABLERECORD"),
    ):
        raw_sql.execute(sql)
    assert faults(db) == {
        ("view_missing", "view effective_crew"),
        ("view_altered", "view effective_users"),
        ("guard_missing", "guard audit_events_no_update"),
        ("guard_altered", "guard audit_events_no_delete"),
    }
    raw_sql.execute("DROP TABLE staged_changes")
    assert ("table_missing", "table staged_changes") in faults(db)


def test_a_dropped_or_altered_key_or_check_is_named(db, raw_sql):
    if raw_sql.is_sqlite:  # it has no ALTER for these
        raw_sql.execute("PRAGMA writable_schema = ON")
        for old, new in {
            "CONSTRAINT users_lottery_valid": "CONSTRAINT renamed_check",
            "CONSTRAINT users_type_fk": "CONSTRAINT renamed_key",
            "crew BETWEEN 1": "crew BETWEEN 0",
            "UNIQUE (bid_year_id, initials)": "UNIQUE (bid_year_id, initials, name)",
            "REFERENCES bid_years (id)": "REFERENCES bid_years (id) ON DELETE CASCADE",
        }.items():
            edit = "UPDATE sqlite_master SET sql = replace(sql, ?, ?) WHERE name = 'users'"
            raw_sql.execute(edit, old, new)
    else:
        for change in (
            "DROP CONSTRAINT users_lottery_valid, DROP CONSTRAINT users_crew_valid",
            "DROP FOREIGN KEY users_type_fk, DROP FOREIGN KEY users_year_fk",
            "DROP KEY users_initials_unique",
            "ADD CONSTRAINT users_crew_valid CHECK (crew >= 0)",
            "ADD CONSTRAINT users_initials_unique UNIQUE (bid_year_id, initials, name)",
            "ADD CONSTRAINT users_year_fk FOREIGN KEY (bid_year_id) REFERENCES bid_years (id)"
            " ON DELETE CASCADE",
        ):
            raw_sql.execute(f"ALTER TABLE users {change}")
    assert faults(db) == {
        ("check_missing", "check users_lottery_valid of users"),
        ("key_missing", "key users_type_fk of users"),
        ("check_altered", "check users_crew_valid of users"),
        ("key_altered", "key users_initials_unique of users"),
        ("key_altered", "key users_year_fk of users"),
    }


@on_mysql
def test_a_check_that_is_switched_off_is_named(db, raw_sql):
    raw_sql.execute("ALTER TABLE users ALTER CHECK users_crew_valid NOT ENFORCED")
    assert faults(db) == {("check_altered", "check users_crew_valid of users")}


@on_servers
def test_one_changed_word_shows_in_every_view_and_check_of_an_empty_database(db):
    """The server puts these in its own words, which must lose nothing that matters."""
    engine, tried = db._session.engine, 0
    installed = read_installed(engine)
    for name in (name for name in defined("mysql") if name.kind in ("view", "check")):
        before, equals, after = installed[name].rpartition(" = ")
        if equals:
            tried += 1
            assert not is_same(engine, name, f"{before} <> {after}"), name
    assert tried > 20


def test_the_migrations_are_split_as_yoyo_splits_them():
    for path in migration_files("mysql").values():
        text = path.read_text()
        assert list(map(tokens, split(text, ";"))) == list(map(tokens, sqlparse.split(text)))


def test_later_statements_replace_and_drop_what_earlier_ones_made():
    script = """
        CREATE TABLE a (id INT, CONSTRAINT a_ok CHECK (id > 0), CONSTRAINT a_one UNIQUE (id));
        CREATE TABLE b (id INT, PRIMARY KEY (id));
        CREATE TRIGGER t BEFORE DELETE ON b FOR EACH ROW BEGIN DO 0;

        END; CREATE VIEW v AS SELECT ';' AS x; CREATE OR REPLACE VIEW v AS SELECT 2 AS x;
        ALTER TABLE a DROP CONSTRAINT a_ok, ADD CONSTRAINT a_ok CHECK (id IN (1, 2)),
        DROP INDEX a_one; CREATE UNIQUE INDEX a_two ON a (id); DROP TABLE IF EXISTS b;
    """
    found = read_statements(split(script, ";"))
    assert {name.name: sql for name, sql in found.items() if name.kind != "table"} == {
        "v": "CREATE OR REPLACE VIEW v AS SELECT 2 AS x",
        "a_ok": "CHECK (id IN (1, 2))",
        "a_two": "UNIQUE  (id)",
    }
