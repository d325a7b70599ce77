"""Stable names: 2027, 2027/areas/NORTH, 2027/users/AB, and their aliases."""

import re
from datetime import datetime

from pybid.bidding.core import values
from pybid.bidding.core.action import action, as_payload, record
from pybid.db.database import Database, Transaction, reader, snapshot
from pybid.errors import AddressNotFound
from pybid.generated.models import Address, Alias
from pybid.generated.queries import Querier, Reader

_ADDRESS = re.compile(r"([0-9]{4})(?:/(area|user)s/(.+))?", re.IGNORECASE | re.DOTALL)


def resolve_address(db: Database, address: str, *, at: datetime | None = None) -> Address:
    """Whoever held an address or an alias at the time `at`.

    Without `at`: the current holder, else an alias in force, else the latest former holder.
    Nothing in a void year holds an address, but it did until the voiding.
    """
    moment = values.optional(values.moment)(at, "at")
    text, parts = _parse(address)
    with snapshot(db):
        found = _holder(reader(db), parts, moment) or _alias_holder(reader(db), text, moment)
    if found is None:
        when = f" at {moment:%Y-%m-%d %H:%M:%S} UTC" if moment else ""
        raise AddressNotFound(
            f"Nothing has the address {text}{when}.",
            hint="An address is 2027, 2027/areas/CODE, 2027/users/INITIALS, or an alias.",
        )
    return found


def add_alias(
    db: Database,
    address: str,
    alias_text: str,
    *,
    kind: str = "external_reference",
    rationale: str | None = None,
    scenario_ref: str | None = None,
    valid_from: datetime | None = None,
    valid_until: datetime | None = None,
) -> Alias:
    """Give whoever has `address` another name, such as a payroll number, from now on."""
    target = resolve_address(db, address)
    note, time = values.optional(values.text), values.optional(values.moment)

    @action
    def add(tx: Transaction, bid_year_id: int) -> Alias:
        if tx.queries.get_address(kind=target.kind, target_id=target.id) is None:
            raise AddressNotFound(f"{target.address} has just been deleted.")
        row_id = tx.writer.insert_alias(
            alias_text=_parse(alias_text)[0],
            alias_kind=values.text(kind, "kind"),
            target_kind=target.kind,
            target_id=target.id,
            valid_from=time(valid_from, "valid_from") or tx.queries.read_clock(),
            valid_until=time(valid_until, "valid_until"),
            created_by=tx.actor,
            rationale=note(rationale, "rationale"),
            scenario_ref=note(scenario_ref, "scenario_ref"),
        )
        alias = next(alias for alias in _aliases(tx.queries, target) if alias.id == row_id)
        payload = {"address": target.address, "before": None, "after": as_payload(alias)}
        record(tx, bid_year_id, "AliasAdded", payload)
        return alias

    return add(db, target.bid_year_id)


def list_aliases(db: Database, address: str) -> list[Alias]:
    """Every other name of whoever has `address`, oldest first."""
    with snapshot(db):
        return _aliases(db.queries, resolve_address(db, address))


def _aliases(queries: Querier, target: Address) -> list[Alias]:
    return queries.list_aliases(target_kind=target.kind, target_id=target.id)


def _parse(address: str) -> tuple[str, tuple[str, int, str] | None]:
    """An address as it is stored, and its kind, year and code if it has the canonical form."""
    text = values.text(address, "address")
    match = _ADDRESS.fullmatch(text)
    if match is None:
        return text, None
    if match[2] is None:
        return text, ("bid_year", int(text), "")
    kind, code = match[2].lower(), values.code(match[3])
    return f"{match[1]}/{kind}s/{code}", (kind, int(match[1]), code)


def _holder(
    queries: Reader, parts: tuple[str, int, str] | None, at: datetime | None
) -> Address | None:
    """The last holder of a canonical address, today or in a void year, if they had it at `at`."""
    if parts is None:
        return None
    kind, year, code = parts
    found = queries.find_address(kind=kind, year=year, code=code)
    if at is None:
        return found
    since = found and queries.get_held_since(kind=kind, target_id=found.id)
    if since and since <= at:
        return found
    return queries.find_void_holder(kind=kind, year=year, code=code, moment=at)


def _alias_holder(queries: Reader, text: str, at: datetime | None) -> Address | None:
    for claim in queries.list_alias_holders(alias_text=text, moment=at or queries.read_clock()):
        if claim.in_force or at is None:
            kind, target_id = claim.target_kind, claim.target_id
            found = queries.get_address(kind=kind, target_id=target_id)
            if at and not found:
                found = queries.get_void_address(kind=kind, target_id=target_id, moment=at)
            if found:  # a deleted user's aliases stay, and name nobody
                return found
    return None
