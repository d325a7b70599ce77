"""What someone with every right can do."""

import json
from contextlib import contextmanager

from pybid.bidding.years.canonicalize import SINCE_FORMAT_2
from pybid.db.admin.guards import defined_guards


@contextmanager
def behind_the_guard(raw_sql, guard):
    """Drop a trigger, and put it back after."""
    raw_sql.execute(f"DROP TRIGGER {guard}")
    yield
    raw_sql.execute(defined_guards("sqlite" if raw_sql.is_sqlite else "mysql")[guard])


def rewrite(raw_sql, event, payload):
    with behind_the_guard(raw_sql, "audit_events_no_update"):
        update = "UPDATE audit_events SET payload = ? WHERE id = ?"
        raw_sql.execute(update, json.dumps(payload), event.id)


def as_format_1(raw_sql, year):
    """Give a locked year the snapshot that format 1 would have taken."""
    (event,) = year.events(event_type="BidYearCanonicalized")
    del event.payload["format"]
    for entry in event.payload["users"]:
        for field in SINCE_FORMAT_2:
            entry.pop(field, None)
    rewrite(raw_sql, event, event.payload)
