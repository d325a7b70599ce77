"""A short text that commits to a year's events. Its method is published, so it never changes."""

import hashlib
import json
import re
from collections.abc import Iterable
from itertools import takewhile

from pybid.bidding.core import values
from pybid.bidding.core.action import report
from pybid.bidding.record.audit import read_events
from pybid.codec import write_iso
from pybid.errors import InvalidValue
from pybid.generated.models import AuditEvent
from pybid.generated.queries import Reader

_FIELDS = (
    *("id", "uuid", "bid_year_id", "sequence_number", "event_type"),
    *("actor", "occurred_at", "user_id", "idempotency_key", "payload"),
)
_FORM = re.compile(r"(0|[1-9][0-9]{0,17})(-[0-9a-f]{8}){5}")
# How 8.0 ends. A match inside a string only costs time.
_WHOLE_FLOAT = re.compile(r"\.0[,\]}]")
_write = json.JSONEncoder(
    sort_keys=True, separators=(",", ":"), check_circular=False, default=write_iso
).encode


@report
def record_digest(queries: Reader, bid_year_id: int) -> str:
    """The number of the year's last event, and a hash of every event up to that one."""
    return read_digest(queries, bid_year_id)


def read_digest(queries: Reader, bid_year_id: int) -> str:
    return _digest(read_events(queries, bid_year_id))


def parse_digest(digest: object) -> str:
    """A digest as someone typed it, in the form that `record_digest` gives."""
    text = "".join(values.text(digest, "digest").split()).lower()
    if not _FORM.fullmatch(text):
        raise InvalidValue(
            f"{text[:80]!r} is not a digest.",
            hint="Copy all of it: an event's number, then five groups of eight, joined by '-'.",
        )
    return text


def last_event_of(digest: str) -> int:
    return int(digest.partition("-")[0])


def digest_holds(queries: Reader, bid_year_id: int, digest: str) -> bool:
    """Whether the year's record still begins with the events that a digest was made from."""
    last = last_event_of(digest)
    events = takewhile(lambda e: e.sequence_number <= last, read_events(queries, bid_year_id))
    return _digest(events) == digest


def _digest(events: Iterable[AuditEvent]) -> str:
    sha, last = hashlib.sha256(), 0
    for event in events:
        sha.update(_line(event))
        last = event.sequence_number
    return f"{last}-{sha.digest()[:20].hex('-', 4)}"


def _line(event: AuditEvent) -> bytes:
    """An event by its values, since an engine may reorder a payload's keys or respell a number."""
    line = _write({field: getattr(event, field) for field in _FIELDS})
    if "e+" in line or _WHOLE_FLOAT.search(line):
        line = _write(json.loads(line, parse_float=_number))
    return f"{line}\n".encode()


def _number(text: str) -> int | float:
    number = float(text)
    return int(number) if number.is_integer() else number
