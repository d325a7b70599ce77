"""docs/schema/ shows the schema as it is, whatever later migrations do to it."""

import re
from contextlib import closing

import pytest
import sqlparse

from pybid_codegen.__main__ import generate
from tests.support.catalogs import read_schema
from tests.support.raw import RawSql


def guarded(ddl):
    return f"""
SET @ddl = (
    SELECT if(count(*) > 0, '
        {ddl}
    ', 'DO 0')
    FROM information_schema.tables WHERE table_schema = database()
);
PREPARE ddl FROM @ddl;
EXECUTE ddl;
"""


FIRST = """
CREATE TABLE shifts (
    id INTEGER NOT NULL PRIMARY KEY,
    -- Commas, and (brackets, may stand in a comment.
    code VARCHAR(8) NOT NULL DEFAULT 'a,)',
    doomed INTEGER,
    CONSTRAINT shifts_code_unique UNIQUE (code)
);
CREATE TABLE swaps (
    id INTEGER NOT NULL PRIMARY KEY,
    shift_id INTEGER NOT NULL,
    CONSTRAINT swaps_shift_fk FOREIGN KEY (shift_id) REFERENCES shifts (id)
);
CREATE TABLE teams (id INTEGER NOT NULL PRIMARY KEY);
CREATE TABLE scrap (id INTEGER NOT NULL PRIMARY KEY);
CREATE INDEX idx_shifts_old ON shifts (code, id);
CREATE VIEW outer_view AS SELECT id FROM shifts;
CREATE VIEW inner_view AS SELECT id, code FROM shifts;
CREATE VIEW scrap_view AS SELECT id FROM scrap;
INSERT INTO user_types (code, name) VALUES ('NEW', 'It''s new'), ('GONE', 'Gone');
DELETE FROM user_types WHERE code = 'GONE';
DROP VIEW scrap_view;
DROP TABLE scrap;
DROP TRIGGER bid_years_no_delete;
"""
MYSQL = f"""
CREATE TRIGGER shifts_guard BEFORE DELETE ON shifts FOR EACH ROW SET @said = 'outdated';
DROP TRIGGER IF EXISTS shifts_guard;
DROP INDEX idx_shifts_old ON shifts;
{guarded("ALTER TABLE shifts ADD COLUMN hours DOUBLE NOT NULL DEFAULT ''8'' AFTER id, DROP doomed")}
{guarded("ALTER TABLE shifts DROP KEY shifts_code_unique, ADD UNIQUE KEY shifts_key (code, hours)")}
{guarded("ALTER TABLE shifts ADD team_id INTEGER, MODIFY COLUMN code VARCHAR(9) NOT NULL")}
{guarded("ALTER TABLE shifts ADD CONSTRAINT team_fk FOREIGN KEY (team_id) REFERENCES teams (id)")}
CREATE FUNCTION IF NOT EXISTS list_codes() RETURNS TEXT READS SQL DATA SQL SECURITY DEFINER
BEGIN
    RETURN '[{{"code": "A"}}]';
END;

CREATE OR REPLACE VIEW inner_view AS
SELECT j.code FROM json_table(list_codes(), '$[*]' COLUMNS (code VARCHAR(9) PATH '$.code')) AS j;
CREATE OR REPLACE VIEW outer_view AS SELECT code FROM inner_view;
CREATE TRIGGER shifts_guard BEFORE DELETE ON shifts FOR EACH ROW SET @said = 'replacement';
"""
SQLITE = """
CREATE TRIGGER shifts_guard BEFORE DELETE ON shifts BEGIN SELECT 'outdated'; END;
ALTER TABLE shifts DROP COLUMN doomed;
PRAGMA legacy_alter_table = ON;
CREATE TABLE shifts_new (
    id INTEGER NOT NULL PRIMARY KEY,
    hours REAL NOT NULL,
    code TEXT NOT NULL,
    CONSTRAINT shifts_key UNIQUE (code, hours)
) STRICT;
INSERT INTO shifts_new (id, hours, code) SELECT id, 8, code FROM shifts;
DROP TABLE shifts;
ALTER TABLE shifts_new RENAME TO shifts;
PRAGMA legacy_alter_table = OFF;
ALTER TABLE shifts ADD COLUMN team_id INTEGER REFERENCES teams (id);
DROP VIEW outer_view;
CREATE VIEW outer_view AS SELECT code FROM inner_view;
CREATE TRIGGER shifts_guard BEFORE DELETE ON shifts BEGIN SELECT 'replacement'; END;
"""
QUERY = """
-- name: list_shifts()
-- record: Shift
-- What the later migrations made.
SELECT s.hours, s.team_id FROM shifts AS s INNER JOIN outer_view AS v ON s.code = v.code;
"""


@pytest.fixture(scope="module")
def project(copy_project, tmp_path_factory):
    additions = {
        "migrations/mysql/9000_later.sql": FIRST + MYSQL,
        "migrations/sqlite/9000_later.sql": FIRST + SQLITE,
        "sql/later.sql": QUERY,
    }
    folder = copy_project(tmp_path_factory.mktemp("later"), additions)
    return folder, generate(folder)


def load(url, scripts):
    with closing(RawSql(url)) as raw:
        for script in scripts:
            for statement in sqlparse.split(script):
                raw.execute(statement)
        return [
            sorted(raw.execute(f"SELECT {columns}"), key=repr)
            for columns in (
                "code, name FROM user_types",
                "code, operation FROM audit_event_types",
                "operation, lifecycle_state, verdict FROM lifecycle_permissions",
            )
        ]


def test_the_script_makes_what_the_migrations_make(project, engine, dialect, new_url):
    folder, files = project
    paths = sorted(folder.glob(f"migrations/{dialect}/*.sql"))
    migrations = [path.read_text() for path in paths if ".rollback" not in path.name]
    script = files[f"docs/schema/{dialect}.sql"]
    migrated, scripted = new_url(engine), new_url(engine)
    rows = load(scripted, [script])
    assert rows == load(migrated, migrations)
    assert ("NEW", "It's new") in rows[0]
    assert read_schema(scripted) == read_schema(migrated)
    assert "'replacement'" in script
    assert not re.search(r"^(ALTER|DROP|UPDATE|DELETE)|'outdated'|shifts_new", script, re.MULTILINE)


def test_the_catalog_the_diagram_and_the_types_follow_too(project):
    _, files = project
    catalog = {}
    exec(files["pybid/generated/catalog.py"], catalog)
    assert list(catalog["TABLES"])[-3:] == ["teams", "shifts", "swaps"]
    assert catalog["TABLES"]["shifts"] == ("id", "hours", "code", "team_id")
    assert "teams ||--o{ shifts : team_id" in files["docs/schema/diagram.md"]
    assert "scrap" not in files["docs/schema/diagram.md"]
    assert (
        "    hours: float\n    team_id: int | None = None\n" in files["pybid/generated/models.py"]
    )
