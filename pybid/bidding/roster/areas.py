"""A year's areas."""

from contextlib import AbstractContextManager

from pybid.bidding.core import values
from pybid.bidding.core.action import Payload, action, difference, record, report
from pybid.bidding.core.lookup import require_area
from pybid.bidding.core.permissions import require
from pybid.bidding.core.values import KEEP, Keep
from pybid.bidding.core.wording import reworded
from pybid.db.database import Transaction
from pybid.errors import AreaNotEmpty, DuplicateArea
from pybid.generated.models import Area
from pybid.generated.queries import Querier

_FIELDS: dict[str, values.Reader[object]] = {
    "code": values.code,
    "name": values.optional(values.text),
}


@action
def create_area(tx: Transaction, bid_year_id: int, code: str, *, name: str | None = None) -> Area:
    """Add an area to a year that is not yet locked."""
    require(tx.queries, bid_year_id, "create_area")
    new = values.given(_FIELDS, code=code, name=name)
    with _unless_taken(new["code"]):
        area_id = tx.writer.insert_area(bid_year_id=bid_year_id, **new)
    record(tx, bid_year_id, "AreaCreated", {"area_id": area_id, "before": None, "after": new})
    return require_area(tx.queries, bid_year_id, area_id)


@action
def rename_area(
    tx: Transaction,
    bid_year_id: int,
    area_id: int,
    *,
    code: str | Keep = KEEP,
    name: str | Keep | None = KEEP,
) -> Area:
    """Change an area's code or name. The old code stays as an alias."""
    require(tx.queries, bid_year_id, "rename_area")
    before = _describe(require_area(tx.queries, bid_year_id, area_id))
    after = before | values.given(_FIELDS, code=code, name=name)
    if change := difference(before, after):
        with _unless_taken(after["code"]):
            tx.writer.rename_area(area_id=area_id, **after)
        record(
            tx, bid_year_id, "AreaRenamed", {"area_id": area_id, "code": after["code"], **change}
        )
    return require_area(tx.queries, bid_year_id, area_id)


@action
def delete_area(tx: Transaction, bid_year_id: int, area_id: int) -> None:
    """Remove an empty area from a year that is not yet locked."""
    require(tx.queries, bid_year_id, "delete_area")
    area = require_area(tx.queries, bid_year_id, area_id)
    with reworded(AreaNotEmpty, f"{area.code} still has users.", hint="Move or remove them first."):
        tx.writer.delete_area(area_id=area_id)
    payload = {"area_id": area_id, "before": _describe(area), "after": None}
    record(tx, bid_year_id, "AreaDeleted", payload)


@report
def list_areas(queries: Querier, bid_year_id: int) -> list[Area]:
    """The year's areas by code, with `NO BID` last."""
    return queries.list_areas(bid_year_id=bid_year_id)


@report
def find_area(queries: Querier, bid_year_id: int, code: str) -> Area | None:
    """The area with this code, in any letter case, if there is one."""
    return queries.find_area(bid_year_id=bid_year_id, code=values.code(code))


def _describe(area: Area) -> Payload:
    return {"code": area.code, "name": area.name}


def _unless_taken(code: str) -> AbstractContextManager[None]:
    return reworded(
        DuplicateArea, f"The year already has an area {code}.", hint="Choose another code."
    )
