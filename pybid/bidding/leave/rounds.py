"""Open and close rounds, area by area or in all at once."""

from collections.abc import Callable
from dataclasses import dataclass

from pybid.bidding.core.action import action, record, report
from pybid.bidding.core.lookup import require_area, require_year
from pybid.bidding.core.wording import some
from pybid.bidding.leave.board import require_round
from pybid.bidding.leave.moving_on import EVERYONE, after_moving_on, move_on, plan_moves
from pybid.bidding.leave.rules.storing import require_bidding, require_rules
from pybid.bidding.leave.turns import no_open_round
from pybid.bidding.order.ranking import require_order
from pybid.bidding.order.schedule import BidSchedule
from pybid.bidding.order.windows import restart_windows
from pybid.db.database import Database, Transaction
from pybid.errors import OperationNotAllowed, RoundNotFinished
from pybid.generated.models import LatestRound, RoundStep
from pybid.generated.queries import Reader


@dataclass(frozen=True)
class AreaRound:
    """An area's latest round."""

    area_id: int
    area: str
    round_number: int
    name: str
    is_open: bool
    waiting: int
    """How many have yet to bid, pass or be skipped."""
    turn: str | None
    """The initials of the first of them who has not run out of time."""
    has_wishes: bool
    """Whether that bidder has wishes to be awarded."""


@action
def open_round(
    tx: Transaction,
    bid_year_id: int,
    *,
    area_id: int | None = None,
    schedule: BidSchedule | None = None,
) -> list[AreaRound]:
    """Open an area's next round; or with no area, that of the areas that are furthest behind.

    Their windows follow `schedule`, or else the round's own in the rules.
    """
    queries = tx.queries
    require_bidding(queries, bid_year_id, "open_round")
    require_order(queries, bid_year_id)
    rules, year = require_rules(queries, bid_year_id), require_year(queries, bid_year_id).year
    areas = [a for a in select_areas(queries, bid_year_id, area_id) if a.has_bidders or area_id]
    number = min(map(next_round, areas), default=1)
    areas = [area for area in areas if next_round(area) == number]
    if still_open := [area.area for area in areas if area.step == "opened"]:
        raise RoundNotFinished(
            f"Round {number - 1} is still open in {some(still_open)}.",
            hint=f"Close it first, with pybid round close {year}; or name another area.",
        )
    if not areas or number > len(rules.rounds):
        raise OperationNotAllowed(
            f"There is no round {number} to open.",
            hint=f"Add one to the rules, or end the bidding: pybid close {year}",
        )
    rule = rules.rounds[number - 1]
    try:
        _step(tx, bid_year_id, areas, number, rule.name, "opened")
    except OperationNotAllowed as error:
        lacking = [
            initials
            for area in areas
            for initials in queries.list_without_balance(
                bid_year_id=bid_year_id, area_id=area.area_id
            )
        ]
        raise OperationNotAllowed(
            f"Round {number} needs each bidder's balance, and these have none: {some(lacking)}.",
            hint=f"Give them their accrued hours: pybid balances {year} FILE",
        ) from error
    if (schedule := schedule or rule.schedule) or number > 1:
        ids = [area.area_id for area in areas]
        restart_windows(tx, bid_year_id, ids, schedule, round_number=number)
    return [describe_round(queries, bid_year_id, area) for area in areas]


def close_round(db: Database, bid_year_id: int, *, area_id: int | None = None) -> list[AreaRound]:
    """Close the open round of one area, or of all. It first moves on, and nobody may be waiting."""

    def prepare(tx: Transaction) -> Callable[[], list[AreaRound]]:
        require_bidding(tx.queries, bid_year_id, "close_round")
        areas = open_areas(tx.queries, bid_year_id, area_id)
        for area in areas:
            move_on(tx, require_round(tx.queries, bid_year_id, area.area_id))
        return lambda: _close(tx, bid_year_id, areas)

    return after_moving_on(db, bid_year_id, prepare)


@report
def list_rounds(queries: Reader, bid_year_id: int) -> list[AreaRound]:
    """The latest round of each area that has opened one, and whose turn it is there."""
    return describe_rounds(queries, bid_year_id)


def describe_rounds(queries: Reader, bid_year_id: int) -> list[AreaRound]:
    areas = queries.list_area_rounds(bid_year_id=bid_year_id)
    return [describe_round(queries, bid_year_id, area) for area in areas if area.step]


def describe_round(queries: Reader, bid_year_id: int, area: LatestRound) -> AreaRound:
    round_ = require_round(queries, bid_year_id, area.area_id)
    first = next((m for m in plan_moves(queries, round_) if m.fates or not m.skip_reason), None)
    return AreaRound(
        area_id=area.area_id,
        area=area.area,
        round_number=round_.round_number,
        name=round_.name,
        is_open=round_.step == "opened",
        waiting=len(_waiting(queries, bid_year_id, area)),
        turn=first.waiter.initials if first else None,
        has_wishes=bool(first and first.fates),
    )


def select_areas(queries: Reader, bid_year_id: int, area_id: int | None) -> list[LatestRound]:
    if area_id is not None:
        require_round(queries, bid_year_id, require_area(queries, bid_year_id, area_id).id)
    areas = queries.list_area_rounds(bid_year_id=bid_year_id)
    return [area for area in areas if area_id in (None, area.area_id)]


def open_areas(queries: Reader, bid_year_id: int, area_id: int | None) -> list[LatestRound]:
    """Those of the areas that have an open round. There must be one."""
    areas = select_areas(queries, bid_year_id, area_id)
    if found := [area for area in areas if area.step == "opened"]:
        return found
    raise no_open_round(queries, bid_year_id, areas[0].area if area_id else None)


def next_round(area: LatestRound) -> int:
    return area.round_number + 1 if area.step else 1


def _close(tx: Transaction, bid_year_id: int, areas: list[LatestRound]) -> list[AreaRound]:
    queries = tx.queries
    try:
        for number in sorted({area.round_number for area in areas}):
            together = [area for area in areas if area.round_number == number]
            name = require_round(queries, bid_year_id, together[0].area_id).name
            _step(tx, bid_year_id, together, number, name, "closed")
    except RoundNotFinished as error:
        year = require_year(queries, bid_year_id).year
        waiting = {area.area: _waiting(queries, bid_year_id, area) for area in areas}
        who = "; ".join(f"{some(names)} in {area}" for area, names in waiting.items() if names)
        raise RoundNotFinished(
            f"The round cannot close while anyone is waiting: {who}.",
            hint=f"Let each bid or pass, or skip them all: pybid award {year} --skip-absent",
        ) from error
    return [describe_round(queries, bid_year_id, area) for area in areas]


def _step(
    tx: Transaction, bid_year_id: int, areas: list[LatestRound], number: int, name: str, step: str
) -> None:
    listed = [{"area_id": area.area_id, "area": area.area} for area in areas]
    payload = {"round_number": number, "name": name, "areas": listed}
    event = record(tx, bid_year_id, f"Round{step.title()}", payload).number
    tx.writer.insert_round_steps(
        rows=(RoundStep(bid_year_id, event, area.area_id, number, step) for area in areas)
    )


def _waiting(queries: Reader, bid_year_id: int, area: LatestRound) -> list[str]:
    rows = queries.list_waiting(
        bid_year_id=bid_year_id, area_id=area.area_id, last_position=EVERYONE
    )
    return [row.initials for row in rows]
