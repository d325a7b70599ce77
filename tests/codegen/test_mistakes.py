"""Every mistake is reported with its file and its line, which each case marks with @@."""

import re

import pytest

from pybid_codegen.migrations import read_migrations
from pybid_codegen.project import check_project
from pybid_codegen.signatures import group_by_record
from pybid_codegen.text import ENGINES, GenerationError

SCHEMA = "CREATE TABLE notes (id INTEGER PRIMARY KEY, body TEXT NOT NULL, day DATE);\n"
GOOD = "-- name: probe(id)^\n-- record: Probe\n-- A.\nSELECT id, body FROM notes WHERE id = :id;\n"
SOUND = {"sqlite/1.sql": SCHEMA, "mysql/1.sql": SCHEMA, "sql/a.sql": GOOD.replace("robe", "rior")}


def query(header, sql="SELECT id FROM notes"):
    return f"-- Über: a heading.\n\n{GOOD.replace('robe', 'ast')}\n{header}\n-- A.\n{sql};\n"


PLAIN, MARKED = "-- name: probe()", "@@-- name: probe()"
MISTAKES = {
    "no such column: size": query(PLAIN, "SELECT\n-- size\n@@size FROM notes"),
    "no such column: n.size": query(PLAIN, "SELECT id FROM notes AS n\n@@ORDER BY n.size"),
    "no column named size": query(f"{PLAIN}!", "INSERT INTO notes\n@@(size) VALUES (1)"),
    "no such table: nots": query(PLAIN, "SELECT id\n@@FROM nots"),
    'near "notes": syntax error': query(PLAIN, "SELECT id\n@@FORM notes"),
    "sqlc, for mysql": query(PLAIN, "SELECT id FROM notes\n@@WHERE body GLOB 'a*'"),
    '"id flaot" is not a name and a type': query(f"{PLAIN}\n@@-- types: id flaot"),
    '"id" is not a name and a type': query(f"{PLAIN}\n@@-- types: id"),
    "\"id 'a'|b\" is not a name": query(f"{PLAIN}\n@@-- types: id 'a'|b"),
    "has no column or parameter idd": query(f"{PLAIN}\n@@-- types: idd int"),
    "cannot type guess": query(PLAIN, "SELECT max(id)\n@@AS guess FROM notes"),
    "cannot type half": query(PLAIN, "@@SELECT id * 0.5 AS half FROM notes"),
    "needs a parameter list and a comment": query("@@-- name: probe"),
    "must list exactly the parameters": query("@@-- name: probe(id)"),
    "write each parameter as :name": query(PLAIN, "SELECT id FROM notes\n@@WHERE id = ?"),
    "writes, and so needs '!'": query(MARKED, "with x as (select 1) delete from notes"),
    "only reads": query(f"{MARKED}!"),
    "inserts nothing": query(f"{MARKED}<!", "DELETE FROM notes"),
    "must be one SELECT": query(MARKED, "SELECT 1; SELECT 2"),
    "must be one SELECT, INSERT": query(f"{MARKED}!", "DROP TABLE notes"),
    "has several columns": query(f"{MARKED}$", "SELECT id, body FROM notes"),
    "takes no record": query(f"{MARKED}$\n-- record: Probe"),
    "needs a '-- record:' line": query(MARKED, "SELECT id, body FROM notes"),
    "needs a class's name": query(f"{MARKED}\n-- record: a b"),
    'cannot use "class"': query(f"{PLAIN}\n-- record: P", "@@SELECT id AS class FROM notes"),
    "two columns named id": query(f"{PLAIN}\n-- record: P", "@@SELECT id, id FROM notes"),
    "give Prior different columns": query(f"{MARKED}\n-- record: Prior"),
    "which is OR on MySQL": query(PLAIN, "SELECT id FROM notes\n@@WHERE body || 'a' = 'b'"),
    "a query starts with a line": "\n@@SELECT 1;\n",
    "is missing for mysql": {"sql/sqlite/q.sql": f"\n@@{GOOD}"},
    "is defined twice": {"sql/q.sql": GOOD, "sql/mysql/q.sql": f"@@{GOOD}"},
    "differs between the engines": {
        "sql/mysql/q.sql": GOOD,
        "sql/sqlite/q.sql": "@@" + GOOD.replace("body", "day"),
    },
    "differs between the engines in parameters": {
        "sql/mysql/q.sql": GOOD,
        "sql/sqlite/q.sql": "@@" + GOOD.replace("(id)", "(n)").replace(":id", ":n"),
    },
    'column "size" does not exist': {
        "sql/mysql/q.sql": GOOD.replace("body", "\n@@size"),
        "sql/sqlite/q.sql": GOOD,
    },
    "SQLite refuses this": {"sqlite/2.sql": "-- Why.\nCREATE TABLE t (\n@@a INT DEFAULT FROM);"},
    "there is no table nots": {"mysql/2.sql": "\n-- Why.\n@@ALTER TABLE nots ADD a INT;"},
    "notes has no column size": {"mysql/2.sql": "ALTER TABLE notes\nADD a INT,\n@@DROP size;"},
    "t: syntax error": {"mysql/2.sql": "CREATE TABLE t (\na INT,\n-- Why.\n@@b INTT\n);"},
    'v: column "size"': {
        "mysql/2.sql": "CREATE VIEW v AS SELECT id,\n@@size FROM notes;",
    },
}


@pytest.mark.parametrize("message", MISTAKES)
def test_a_mistake_names_its_file_and_line(message, tmp_path, monkeypatch):
    case = MISTAKES[message]
    files = {"sql/q.sql": case} if isinstance(case, str) else case
    for name, text in (SOUND | files).items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text.replace("@@", ""), "utf-8")
        if "@@" in text:
            place = f"{name}:{len(text[: text.index('@@') + 1].splitlines())}: "
    monkeypatch.chdir(tmp_path)

    def check():
        migrations = {engine: read_migrations(tmp_path / engine) for engine in ENGINES}
        with check_project(tmp_path / "sql", migrations) as project:
            group_by_record(project.signatures)

    with pytest.raises(GenerationError, match=f"^{place}.*{re.escape(message)}"):
        check()
