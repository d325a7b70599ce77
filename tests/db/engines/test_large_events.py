"""One event can be larger than MySQL's sort buffer, so no query may sort a payload."""

import json

from tests.support.engines import on_mysql

pytestmark = on_mysql


def test_a_large_event_is_read_even_when_the_plan_must_sort(db, year, raw_sql):
    count = len(year.events())
    payload = {"users": [{"user_id": year["AB"]}], "padding": "x" * 1_000_000}
    raw_sql.execute(
        "INSERT INTO audit_events (bid_year_id, sequence_number, event_type, actor, payload)"
        " VALUES (?, ?, 'RosterImported', 'dba', ?)",
        *(year.id, count + 1, json.dumps(payload)),
    )
    raw_sql.execute(
        "ALTER TABLE audit_events ALTER INDEX audit_events_sequence_unique INVISIBLE,"
        " ALTER INDEX idx_audit_events_type INVISIBLE"
    )
    for filters in ({}, {"user_id": year["AB"]}, {"event_type": "RosterImported"}):
        assert year.events(**filters)[-1].payload == payload
    latest = db.queries.find_latest_audit_event(bid_year_id=year.id, event_type="RosterImported")
    assert latest.payload == payload
