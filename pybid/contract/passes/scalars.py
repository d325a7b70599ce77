"""The type and default of a property that becomes one column."""

import math
from dataclasses import replace

from pybid.contract.model import INTEGER_RANGES, Kind, Type, Value
from pybid.contract.passes.names import table_name
from pybid.contract.shapes import Shape
from pybid.contract.source import Node
from pybid.contract.values import encode

_LOOKUP_FROM = 10  # an enum with this many values gets a table

_FORMATS = {"uuid": Kind.UUID, "date-time": Kind.DATE_TIME, "date": Kind.DATE}
_JSON_TYPES = {str: "string", int: "integer", float: "number", bool: "boolean"}


def column_type(shape: Shape, *, ledger: bool, name: str | None) -> Type:
    """`name` is that of the schema under `components` that the property uses, if any."""
    type_ = _plain_type(shape)
    if shape.flag("x-currency"):
        if type_.kind is not Kind.NUMBER:
            raise shape.node.fault("x-currency needs type: number.")
        type_ = replace(_integer(shape, scale=100), money=True, signed=ledger)
    if taxonomy := shape.get("x-taxonomy"):
        if type_.kind is Kind.JSON:
            raise taxonomy.fault(f"needs a single code, but this is JSON ({type_.json_reason}).")
        return replace(type_, taxonomy=table_name(taxonomy))
    enum = _enum(shape, type_) if type_.kind is not Kind.JSON else ()
    evolving = shape.flag("x-evolving")
    if evolving and not enum:
        raise shape.node.fault("x-evolving needs an enum, to give the table its first rows.")
    described = bool(enum and (asked := shape.get("x-lookup")) and asked.value is True)
    lookup = evolving or described or len(enum) >= _LOOKUP_FROM
    return replace(
        type_, enum=enum, enum_name=name, lookup=lookup, described=described, evolving=evolving
    )


def column_default(shape: Shape, type_: Type) -> Value | None:
    node = shape.get("default")
    if node is None or node.value is None:
        return None
    return _encoded(node, replace(type_, evolving=False))


def _plain_type(shape: Shape) -> Type:
    types = shape.types or {
        _JSON_TYPES.get(type(n.value), "any") for c in _listed(shape) for n in c
    }
    match sorted(types):
        case ["string"]:
            return _string(shape)
        case ["integer"]:
            return _integer(shape, scale=1)
        case ["number"] | ["integer", "number"]:
            return Type(Kind.NUMBER)
        case ["boolean"]:
            return Type(Kind.BOOLEAN)
    return Type(Kind.JSON, json_reason=shape.choice or _json_reason(shape, types))


def _json_reason(shape: Shape, types: set[str]) -> str:
    if shape.is_object:
        return "recursive object"
    if types == {"object"}:
        return "free-form object"
    if types == {"array"}:
        return "array of scalars or of free-form values"
    return "several types" if len(types) > 1 else "no type"


def _string(shape: Shape) -> Type:
    format_ = shape.text("format")
    if format_ in _FORMATS:
        return Type(_FORMATS[format_])
    for node in shape.all("maxLength"):
        if type(node.value) is not int or node.value < 1:
            raise node.fault("must be a whole number, 1 or more.")
    length = min((node.value for node in shape.all("maxLength")), default=None)
    return Type(Kind.STRING, length, patterned=bool(format_ or shape.get("pattern")))


def _integer(shape: Shape, *, scale: int) -> Type:
    lows = [n * scale for n in _bounds(shape, "minimum", "exclusiveMinimum", step=1 / scale)]
    highs = [n * scale for n in _bounds(shape, "maximum", "exclusiveMaximum", step=-1 / scale)]
    stated = [max(lows)] if lows else []
    stated += [min(highs)] if highs else []
    if scale == 1:
        stated += [n.value for listed in _listed(shape) for n in listed if type(n.value) is int]
    low, high = INTEGER_RANGES[Kind.INTEGER]
    wide = shape.text("format") == "int64" or any(not low <= n <= high for n in stated)
    kind = Kind.BIGINT if wide else Kind.INTEGER
    low, high = INTEGER_RANGES[kind]
    return Type(kind, bounds=(max([low, *lows]), min([high, *highs])))


def _bounds(shape: Shape, inclusive: str, exclusive: str, *, step: float) -> list[float]:
    # In OpenAPI 3.0 the exclusive keywords are booleans, which state no bound of their own.
    nodes = [(node, 0.0) for node in shape.all(inclusive)]
    nodes += [(node, step) for node in shape.all(exclusive) if not isinstance(node.value, bool)]
    for node, _ in nodes:
        if type(node.value) not in (int, float) or not -math.inf < node.value < math.inf:
            raise node.fault("must be a number.")
    return [min(max(node.value, -1e30), 1e30) + offset for node, offset in nodes]


def _listed(shape: Shape) -> list[list[Node]]:
    """Each `enum` or `const` that applies, less its nulls."""
    lists = [node.items() for node in shape.all("enum")] + [[n] for n in shape.all("const")]
    return [[node for node in listed if node.value is not None] for listed in lists]


def _enum(shape: Shape, type_: Type) -> tuple[Value, ...]:
    lists = [dict.fromkeys(_encoded(node, type_) for node in listed) for listed in _listed(shape)]
    if not lists:
        return ()
    values = tuple(value for value in lists[0] if all(value in other for other in lists))
    if not all(lists):
        raise shape.node.fault("its enum allows no value.", hint="List at least one.")
    if not values:
        holders = [p for p in shape.parts.values() if p.get("enum") or p.get("const")]
        others = " and ".join(part.pointer for part in holders[:-1]) or "the const beside it"
        raise holders[-1].fault(
            f"its enum and that of {others} share no value, and both apply.",
            hint="Add the value to each, or leave the schema out with --exclude (exclude=).",
        )
    return values


def _encoded(node: Node, type_: Type) -> Value:
    try:
        return encode(type_, node.value)
    except ValueError as error:
        raise node.fault(str(error)) from None
