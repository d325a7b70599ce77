"""Award a round from wishes."""

from collections.abc import Callable
from dataclasses import dataclass

from pybid.bidding.core import values
from pybid.bidding.core.action import action, report
from pybid.bidding.leave.awards import Award, as_award
from pybid.bidding.leave.board import require_round
from pybid.bidding.leave.choosing import Fate
from pybid.bidding.leave.moving_on import EVERYONE, plan_moves, write_move
from pybid.bidding.leave.rounds import open_areas
from pybid.bidding.leave.rules.storing import require_bidding
from pybid.db.database import Database, Transaction
from pybid.generated.queries import Reader


@dataclass(frozen=True)
class Outcome:
    """What an award did for one bidder. With no `award`, and not `skipped`, they keep waiting."""

    user_id: int
    initials: str
    area: str
    award: Award | None
    skipped: bool
    fates: list[Fate]


def award_wishes(
    db: Database,
    bid_year_id: int,
    *,
    area_id: int | None = None,
    skip_absent: bool = False,
    dry_run: bool = False,
    progress: Callable[[int, int], None] | None = None,
) -> list[Outcome]:
    """Work down each open round in bid order, and return what became of each bidder reached.

    It stops at one who has no wish that can be granted, or with `skip_absent` skips them. Each area
    is one transaction. `progress` is told how many are done, and how many were waiting.
    """
    skip_absent, dry_run = values.flag(skip_absent, "skip_absent"), values.flag(dry_run, "dry_run")
    sizes = _count_waiting(db, bid_year_id, area_id)
    outcomes: list[Outcome] = []

    @action
    def award_area(tx: Transaction, bid_year_id: int, area_id: int) -> list[Outcome]:
        if dry_run:
            tx.discard()
        require_bidding(tx.queries, bid_year_id, "award_wishes")
        round_, reached = require_round(tx.queries, bid_year_id, area_id), []
        for move in plan_moves(tx.queries, round_, skip_absent=skip_absent):
            write_move(tx, round_, move)
            award = as_award(move.bid, round_.round_number) if move.bid else None
            who, skipped = move.waiter, move.skip_reason is not None
            reached.append(
                Outcome(who.user_id, who.initials, round_.area, award, skipped, move.fates)
            )
            if progress:
                progress(len(outcomes) + len(reached), sum(sizes.values()))
        return reached

    for each in sizes:
        outcomes += award_area(db, bid_year_id, each)
    return outcomes


@report
def _count_waiting(queries: Reader, bid_year_id: int, area_id: int | None) -> dict[int, int]:
    require_bidding(queries, bid_year_id, "award_wishes")
    return {
        area.area_id: len(
            queries.list_waiting(
                bid_year_id=bid_year_id, area_id=area.area_id, last_position=EVERYONE
            )
        )
        for area in open_areas(queries, bid_year_id, area_id)
    }
