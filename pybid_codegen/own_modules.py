"""Write pybid's own `models.py` and `queries.py`."""

from .kinds import KINDS
from .python import Target, batch, constant
from .queries import Query
from .signatures import Signature

_MODELS = '''
from datetime import date, datetime, time
from enum import StrEnum
from typing import TYPE_CHECKING, Literal

from pybid import lazy
from pybid.codec import Json, JsonObject  # noqa: F401 - get_type_hints looks Json up here

if TYPE_CHECKING:
    from dataclasses import dataclass
else:
    dataclass = lazy.dataclass  # the same, but each record is made when it is first used


class BidYearLifecycle(StrEnum):
    """The states of a bid year, in order."""

'''

_END_OF_MODELS = """

if not TYPE_CHECKING:
    __getattr__, __dir__ = lazy.defer_dataclasses(globals())
"""

_QUERIES = '''
from __future__ import annotations

import json
from collections.abc import Callable, Iterable, Sequence
from datetime import date, datetime, time
from typing import Any, Literal

from pybid import codec
from pybid.codec import JsonObject
from pybid.generated import models

# What the drivers return has no type. It gets one in this module, and goes no further.
_Row = Sequence[Any]
_Run = Callable[..., Any]


class Querier:
    """Every public read, typed."""

    def __init__(self, run: _Run) -> None:
        self._run = run
{public}

class Reader(Querier):
    """The private reads too. Only the orchestration holds one, so these may change."""
{private}

class Writer:
    """Every write. Only actions hold one: a write belongs with its event."""

    def __init__(self, run: _Run) -> None:
        self._run = run
{writes}'''


class _Pybid(Target):
    kinds = KINDS
    models = "models."

    def call(self, query: Query, values: dict[str, str]) -> str:
        if query.suffix == "*!":
            return f"self._run({query.name!r}, {batch(values)})"
        return f"self._run({query.name!r}{''.join(f', {k}={v}' for k, v in values.items())})"

    def written(self, query: Query, call: str) -> tuple[str, str]:
        return "int", f"return int({call})"


def render_models(signatures: list[Signature], states: list[str]) -> str:
    members = "".join(f"    {constant(state)} = {state!r}\n" for state in states)
    return _MODELS + members + _Pybid().records(signatures).replace("models.", "") + _END_OF_MODELS


def render_queries(signatures: list[Signature]) -> str:
    target, methods = _Pybid(), {"public": "", "private": "", "writes": ""}
    for signature in signatures:
        query = signature.query
        group = "writes" if query.writes else "private" if query.private else "public"
        methods[group] += target.method(signature)
    return _QUERIES.format(**methods) + target.readers(signatures)
