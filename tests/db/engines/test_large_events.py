"""One event can be larger than MySQL's sort buffer, so no query may sort a payload."""

import pybid
from pybid.db.engines.base import named_queries
from tests.support.engines import on_mysql
from tests.support.july import PAST, everything
from tests.support.tampering import behind_the_guard

pytestmark = on_mysql
LARGE = 400_000  # the buffer holds 262,144 bytes


def test_every_query_reads_a_large_event_even_when_the_plan_must_sort(db, raw_sql):
    year = everything(db)
    pybid.reschedule_bid_windows(db, year.id, PAST, since=PAST.first_day, reason="A snow day")
    with behind_the_guard(raw_sql, "audit_events_no_update"):
        raw_sql.execute(
            "UPDATE audit_events SET payload = json_set(payload, '$.padding', repeat('x', ?)),"
            " idempotency_key = sequence_number",
            LARGE,
        )
    raw_sql.execute(
        "ALTER TABLE audit_events ALTER INDEX audit_events_sequence_unique INVISIBLE,"
        " ALTER INDEX idx_audit_events_type INVISIBLE"
    )
    values = {
        **{"bid_year_id": year.id, "area_id": year["N"], "user_id": year["BB"]},
        **{"first_day": "2027-07-01", "last_day": "2027-07-31", "round_number": 1},
        **{"event_type": "TurnSkipped", "idempotency_key": "1", "sequence_number": 1},
        **{"after_number": 0, "before_number": 99, "last_number": 99, "max_rows": 99},
    }
    engine = db._session.engine
    queries, cursor = named_queries(type(engine)), engine.connection.cursor()
    reads = {name: getattr(queries, name).sql for name in queries.texts}
    reads = {n: sql for n, sql in reads.items() if "payload" in sql and "INSERT" not in sql}
    assert len(reads) >= 10
    for name, sql in reads.items():
        cursor.execute(sql, values)
        if "payload" in (column[0] for column in cursor.description):
            assert len(str(cursor.fetchall())) > LARGE, name
    assert all(len(event.payload["padding"]) == LARGE for event in year.events())
