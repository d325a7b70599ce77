"""Make the best bid that a bidder's wishes allow, and note the fate of each."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date

from pybid.bidding.leave.board import Board, Draft
from pybid.bidding.leave.refusals import explain
from pybid.bidding.record.days import each_day
from pybid.errors import BidRefused
from pybid.generated.models import Bidder, FiledWish


@dataclass(frozen=True)
class Wish:
    """One of a bidder's wishes: a line, or a set of days. The two kinds are ranked apart."""

    user_id: int
    initials: str
    round_number: int
    rank: int
    line: str | None
    days: list[date]


@dataclass(frozen=True)
class Fate:
    """What became of a wish."""

    wish: Wish
    cause: str | None
    """None if it was granted. Else a `BidRefused`'s cause, `not_needed` or `not_offered`."""
    detail: str
    full_days: list[date]


def as_wishes(rows: Iterable[FiledWish]) -> list[Wish]:
    """The wishes of these rows, by bidder and round, with lines before days and each by rank."""
    days: dict[tuple[str, int, bool, int, int, str | None], list[date]] = defaultdict(list)
    for row in rows:
        key = (row.initials, row.round_number, not row.line_code, row.wish_rank, row.user_id)
        span = each_day(row.first_day, row.last_day) if row.first_day and row.last_day else []
        days[*key, row.line_code] += span
    return [
        Wish(user_id, initials, round_number, rank, line, sorted(set(span)))
        for (initials, round_number, _, rank, user_id, line), span in sorted(days.items())
    ]


def choose(board: Board, bidder: Bidder, wishes: list[Wish]) -> tuple[Draft, list[Fate]]:
    """The first line that can be had, and then each set of days that the bid still has room for."""
    bid, fates = Draft(bidder), []
    for wish in wishes:
        try:
            bid = _with_line(board, bid, wish.line) if wish.line else _with_days(board, bid, wish)
        except BidRefused as refusal:
            fates.append(Fate(wish, refusal.cause, refusal.detail, refusal.days))
        else:
            fates.append(Fate(wish, None, "", []))
    return bid, fates


def _with_line(board: Board, bid: Draft, code: str) -> Draft:
    if bid.line:
        raise BidRefused(f"They won {bid.line.code}, which they ranked higher.", cause="not_needed")
    line = board.lines_for(bid.bidder.pool).get(code)
    if line is None or board.round.awards == "leave":  # the rules, or their area, have changed
        raise BidRefused("The round does not offer them that line.", cause="not_offered")
    return _allowed(board, board.draft(bid.bidder, line, ()))


def _with_days(board: Board, bid: Draft, wish: Wish) -> Draft:
    rules = board.round
    if rules.awards == "line" or not all(rules.first_day <= d <= rules.last_day for d in wish.days):
        raise BidRefused("The round does not offer those days.", cause="not_offered")
    # A wish with no workday is judged by itself, so that it is refused as that.
    so_far = bid.days if board.has_workday(bid, wish.days) else []
    days = [*wish.days, *(each.day for each in so_far)]
    return _allowed(board, board.draft(bid.bidder, bid.line, days))


def _allowed(board: Board, draft: Draft) -> Draft:
    if refusal := explain(board, draft):
        raise refusal
    return draft
