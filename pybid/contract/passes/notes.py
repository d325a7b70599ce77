"""Point out what compiles, but may not be what the author meant."""

import re

from pybid.contract.model import Column, Kind, Table
from pybid.contract.passes.names import snake_case
from pybid.contract.shapes import Shape

_MONEY = re.compile(
    r"\b(amount|balance|bonus|budget|charge|cost|deposit|discount|dollar|earning|eur|euro|expense"
    r"|fare|fee|gbp|income|money|pay|payment|payout|premium|price|profit|refund|rent|revenue"
    r"|salary|salaries|sales|spend|subtotal|tax|usd|wage|total$)(e?s)?\b"
)
_MEASURE = re.compile(
    r"\b(count|day|factor|hour|index|kg|minute|multiplier|pct|percent|percentage|point|quantity"
    r"|rate|ratio|score|second|week|weight)s?( total)?$"
)


def on_money(column: Column, shape: Shape) -> list[str]:
    """`price_per_hour` and `price.value` look like money. `tax_rate` and `hours_total` do not."""
    if column.type.kind is not Kind.NUMBER or shape.get("x-currency"):
        return []
    path = [snake_case(name) for name in column.path or ()]
    name = " ".join(path[-2:] if path[-1] == "value" else path[-1:])
    words = name.replace("_", " ").partition(" per ")[0]
    if not _MONEY.search(words) or _MEASURE.search(words):
        return []
    return [
        f"{column.pointer}: looks like money, but is stored as a floating-point number. Add"
        " x-currency: true to keep exact cents, or x-currency: false if it is not money."
    ]


def on_lookup(column: Column, shape: Shape) -> list[str]:
    """No error, as a contract may use this key for another tool."""
    asked = shape.get("x-lookup")
    if asked is None or asked.value is False or column.type.described:
        return []
    return [f"{asked.pointer}: has no effect. It needs the value true, an enum, and no x-taxonomy."]


def on_item_id(table: Table, declared: Shape) -> list[str]:
    if table.id.type.kind is Kind.UUID or declared.flag("readOnly"):
        return []
    return [
        f"{declared.node.pointer}: is the primary key of {table.name}, so no two arrays can use"
        " the same id. If they may, add --local-ids (local_ids=True)."
    ]


def on_outside(shape: Shape) -> list[str]:
    note = "is defined in another file, so it has no table. If it needs one, bundle the contract."
    return [f"{shape.node.pointer}: {note}"] if shape.is_partial else []
