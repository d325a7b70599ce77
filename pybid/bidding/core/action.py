"""What every action shares: one transaction, the year's lock, and an event on the record."""

import functools
import inspect
from collections.abc import Callable, Mapping
from dataclasses import fields
from typing import TYPE_CHECKING, Any, Concatenate, NamedTuple, ParamSpec, Protocol, TypeVar

from pybid.bidding.core import values
from pybid.bidding.core.lookup import no_such_year, require_year
from pybid.db.database import Database, Transaction, reader, snapshot, write
from pybid.generated.queries import Reader

if TYPE_CHECKING:
    from _typeshed import DataclassInstance

P = ParamSpec("P")
R = TypeVar("R")
R_co = TypeVar("R_co", covariant=True)

Payload = dict[str, Any]
"""An event's payload, or a part of one. Dates and times in it are stored as ISO 8601."""

FOREIGN_PAYLOAD = (AttributeError, KeyError, StopIteration, TypeError, ValueError)
"""What reading a payload may raise: a DBA can write an event by hand, with any object in it."""


class OnYear(Protocol[P, R_co]):
    """A public function on one bid year."""

    def __call__(
        self, db: Database, bid_year_id: int, *args: P.args, **kwargs: P.kwargs
    ) -> R_co: ...


def action(work: Callable[Concatenate[Transaction, int, P], R]) -> OnYear[P, R]:
    """Turn the caller's `db` into a transaction that holds the year's lock.

    It is retried if the database is busy, and commits only if `work` recorded an event.
    """

    def run(db: Database, bid_year_id: int, *args: P.args, **kwargs: P.kwargs) -> R:
        def locked(tx: Transaction) -> R:
            if not tx.writer.lock_bid_year(bid_year_id=values.integer(bid_year_id, "bid_year_id")):
                raise no_such_year(bid_year_id)
            return work(tx, bid_year_id, *args, **kwargs)

        return write(db, locked)

    _describe_like(run, work)
    return run


def report(work: Callable[Concatenate[Reader, int, P], R]) -> OnYear[P, R]:
    """Turn the caller's `db` into queries on one snapshot, in which the year exists."""

    def run(db: Database, bid_year_id: int, *args: P.args, **kwargs: P.kwargs) -> R:
        with snapshot(db):
            require_year(db.queries, bid_year_id)
            return work(reader(db), bid_year_id, *args, **kwargs)

    _describe_like(run, work)
    return run


class Recorded(NamedTuple):
    """The two ways in which a row cites an event."""

    id: int
    number: int


def record(
    tx: Transaction,
    bid_year_id: int,
    event_type: str,
    payload: Payload,
    *,
    user_id: int | None = None,
    idempotency_key: str | None = None,
) -> Recorded:
    """Put an event on the record."""
    tx.keep()
    number = tx.queries.next_sequence_number(bid_year_id=bid_year_id)
    event_id = tx.writer.insert_audit_event(
        bid_year_id=bid_year_id,
        sequence_number=number,
        event_type=event_type,
        actor=tx.actor,
        user_id=user_id,
        idempotency_key=idempotency_key,
        payload=payload,
    )
    return Recorded(event_id, number)


def as_payload(row: "DataclassInstance") -> Payload:
    """A record's fields by name."""
    return {field.name: getattr(row, field.name) for field in fields(row)}


def difference(before: Mapping[str, object], after: Mapping[str, object]) -> Payload:
    """`before` and `after`, each with only the fields that changed. Empty if none did."""
    changed = [field for field, value in after.items() if before[field] != value]
    if not changed:
        return {}
    return {"before": {f: before[f] for f in changed}, "after": {f: after[f] for f in changed}}


def _describe_like(public: Callable[..., object], work: Callable[..., object]) -> None:
    """Make help() and type hints show the work's name, docstring and arguments, with `db` first."""
    signature = inspect.signature(work)
    first, *rest = signature.parameters.values()
    functools.update_wrapper(public, work)
    public.__annotations__ = {"db": Database} | {
        name: hint for name, hint in work.__annotations__.items() if name != first.name
    }
    public.__signature__ = signature.replace(  # type: ignore[attr-defined]
        parameters=[first.replace(name="db", annotation=Database), *rest]
    )
