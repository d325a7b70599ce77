"""No named query reads the whole of a table that grows with users or events."""

import re
from collections import defaultdict

import pybid
from pybid.db.engines.base import named_queries
from pybid.generated.catalog import TABLES
from tests.support.years import WHY, crowd, make_year

# The tables that do not grow with users or events, and what a plan calls their stand-ins.
# `k` is audit_event_types, in the views cleared_turns and allowed_operations.
SMALL = re.compile(
    r"bid_years|user_types|lifecycle_permissions|audit_event_types|sqlite_master|triggers"
    r"|json_each|k|CONSTANT|(canonical|void)_addresses|\(subquery.*|<(derived|union|subquery).*"
)


def fill(db, raw_sql):
    """A dozen years with users, events and aliases. Returns a fitting value for each parameter."""
    for number in range(2000, 2012):
        year = make_year(db, number + 100, crowd(60))
        pybid.update_bid_year(db, year.id, year=number)
        year.schedule()
        for crew in range(10, 16):
            pybid.override_crew(db, year.id, year["U0"], crew, reason=WHY)
        # Scratch rows of other years, as if their transactions were under way.
        raw_sql.execute(
            "INSERT INTO staged_changes (bid_year_id, user_id)"
            " SELECT bid_year_id, id FROM users WHERE bid_year_id = ?",
            year.id,
        )
    if not raw_sql.is_sqlite:  # pybid never runs ANALYZE on SQLite, so neither does this
        raw_sql.execute(f"ANALYZE TABLE {', '.join(TABLES)}")
    texts = {"initials": "U0", "code": "U0", "kind": "user", "target_kind": "user"}
    texts |= dict.fromkeys(("alias_text", "idempotency_key", "event_type"), "UserCrewOverridden")
    return texts | {
        "bid_year_id": year.id,
        "area_id": year["A0"],
        "year": 2011,
        "moment": "2030-01-01 00:00:00.000000",
        **dict.fromkeys(("user_id", "target_id"), year["U0"]),
    }


def full_scans(engine, sql, values):
    cursor = engine.connection.cursor()
    if engine.name == "sqlite":
        steps = [row[3] for row in cursor.execute(f"EXPLAIN QUERY PLAN {sql}", values)]
        scans = [
            step.split()[1] for step in steps if step.startswith("SCAN") or "AUTOMATIC" in step
        ]
    else:
        cursor.execute(f"EXPLAIN /*!80000 FORMAT = TRADITIONAL */ {sql}", values)
        # A view hides its tables' names, and a scan can start from bid_years. So count the rows
        # that each join reaches: a year has 60 users, and the database 720.
        scans, reached = [], defaultdict(lambda: 1)
        names = [column[0] for column in cursor.description]  # MySQL has more than MariaDB
        for step in (dict(zip(names, row, strict=True)) for row in cursor.fetchall()):
            rows = int(str(step["rows"] or 1).split()[0])  # MariaDB may add a filter, as "1 (9%)"
            reached[step["id"]] *= 1 if step["select_type"] == "INSERT" else rows
            scans += [step["table"]] if reached[step["id"]] > 150 else []
    return [table for table in scans if not SMALL.fullmatch(table)]


def test_no_named_query_scans_a_table_that_grows(db, raw_sql):
    values, engine = fill(db, raw_sql), db._session.engine
    queries = named_queries(type(engine))
    scans = {}
    for name in queries.texts:
        query = getattr(queries, name)
        given = {parameter: values.get(parameter, 1) for parameter in query.parameters}
        scans[name] = full_scans(engine, query.sql, given)
    del scans["list_installed_guards"]  # it reads the engine's own catalog
    assert len(scans) > 60
    assert {name: tables for name, tables in scans.items() if tables} == {}
    for unindexed in ("users WHERE name = 'x'", "effective_crew WHERE crew = 2"):
        assert full_scans(engine, f"SELECT * FROM {unindexed}", {})
