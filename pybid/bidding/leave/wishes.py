"""File ranked wishes, to be bid when the turn comes."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from datetime import date

from pybid.bidding.core import values
from pybid.bidding.core.action import Payload, action, record, report
from pybid.bidding.core.lookup import require_user
from pybid.bidding.core.requests import Request
from pybid.bidding.leave.choosing import Wish, as_wishes
from pybid.bidding.leave.rules.storing import require_bidding
from pybid.bidding.leave.vetting import Vetting
from pybid.bidding.leave.vetting import WishList as WishList
from pybid.bidding.record.days import format_days, read_days, stretches
from pybid.db.database import Database, Transaction
from pybid.errors import Conflict, InvalidValue
from pybid.generated.models import NewWish, WishSeal
from pybid.generated.queries import Reader

_LISTS_AN_EVENT = 500  # so that no event is past the server's packet limit


@dataclass(frozen=True)
class FiledWishes:
    """One bidder's wishes for a round, and a warning for each that could never be granted."""

    wishes: list[Wish]
    warnings: list[str] = field(default_factory=list)


def set_wishes(
    db: Database,
    bid_year_id: int,
    user_id: int,
    round_number: int,
    *,
    leave: Iterable[Iterable[date]] = (),
    lines: Iterable[str] = (),
    request_id: str | None = None,
) -> FiledWishes:
    """File a bidder's wishes for a round, best first, in place of any earlier. None withdraws them.

    Each wish of `leave` is a set of days, which is granted whole or not at all.
    """
    if isinstance(lines, str) or not all(isinstance(each, Iterable) for each in (leave, lines)):
        raise InvalidValue("leave is a list of lists of days, and lines is a list of codes.")
    leave = list(leave)
    if any(isinstance(each, date) for each in leave):
        hint = "For one wish, write leave=[days]."
        raise InvalidValue("leave is a list of wishes, and each is a list of days.", hint=hint)
    number, codes = values.integer(round_number, "round_number"), [values.code(c) for c in lines]
    wished = WishList(user_id, number, list(map(read_days, leave)), codes)
    request = Request("WishesFiled", user_id, _describe(wished), None, request_id)

    @action
    def file(tx: Transaction, bid_year_id: int) -> FiledWishes:
        queries, warnings = tx.queries, []
        initials = require_user(queries, bid_year_id, user_id).initials
        if not request.find_event(queries, bid_year_id):
            require_bidding(queries, bid_year_id, "set_wishes")
            warnings = Vetting(queries, bid_year_id).check(wished)
            rows = queries.list_user_wishes(bid_year_id=bid_year_id, user_id=user_id)
            if _changed([wished], as_wishes(row for row in rows if not row.is_spent)):
                event = request.record(tx, bid_year_id, initials, {"users": [_describe(wished)]})
                _write(tx, bid_year_id, event.number, [wished])
        filed = as_wishes(queries.list_user_wishes(bid_year_id=bid_year_id, user_id=user_id))
        return FiledWishes([wish for wish in filed if wish.round_number == number], warnings)

    return file(db, bid_year_id)


@action
def apply_wishes(
    tx: Transaction, bid_year_id: int, lists: Sequence[WishList], *, source: Payload, dry_run: bool
) -> list[str]:
    """File many lists, or list every problem and file none. Returns the warnings.

    A list that is already on file is left alone, so a file can be sent again once turns have begun.
    """
    if dry_run:
        tx.discard()
    require_bidding(tx.queries, bid_year_id, "set_wishes")
    changed = _changed(lists, as_wishes(tx.queries.list_wishes(bid_year_id=bid_year_id)))
    vetting, warnings, problems = Vetting(tx.queries, bid_year_id, many=True), [], []
    for wished in changed:
        try:
            warnings += vetting.check(wished)
        except (Conflict, InvalidValue) as error:
            problems.append(str(error))
    if problems:
        raise InvalidValue("\n".join(problems))
    for start in range(0, len(changed), _LISTS_AN_EVENT):
        batch = changed[start : start + _LISTS_AN_EVENT]
        payload = {**source, "users": list(map(_describe, batch))}
        _write(tx, bid_year_id, record(tx, bid_year_id, "WishesFiled", payload).number, batch)
    return warnings


@report
def list_wishes(
    queries: Reader,
    bid_year_id: int,
    *,
    user_id: int | None = None,
    round_number: int | None = None,
) -> list[Wish]:
    """The wishes last filed, by initials and round, with lines before days and each by rank."""
    if user_id is None:
        rows = queries.list_wishes(bid_year_id=bid_year_id)
    else:
        require_user(queries, bid_year_id, user_id)
        rows = queries.list_user_wishes(bid_year_id=bid_year_id, user_id=user_id)
    return as_wishes(row for row in rows if round_number in (None, row.round_number))


@report
def next_round_number(
    queries: Reader, bid_year_id: int, user_id: int | None = None
) -> dict[int, int]:
    """For each bidder, the round that wishes go to if none is named: the open one, or the next."""
    rounds = {
        area.area_id: area.round_number + (area.step == "closed")
        for area in queries.list_area_rounds(bid_year_id=bid_year_id)
    }
    return {
        user.user_id: rounds[user.area_id]
        for user in queries.list_effective_roster(bid_year_id=bid_year_id)
        if user.can_bid and user.area_id in rounds and user_id in (None, user.user_id)
    }


def _changed(lists: Iterable[WishList], filed: list[Wish]) -> list[WishList]:
    stored: dict[tuple[int, int], tuple[list[list[date]], list[str]]] = defaultdict(
        lambda: ([], [])
    )
    for wish in filed:
        leave, lines = stored[wish.user_id, wish.round_number]
        lines.append(wish.line) if wish.line else leave.append(wish.days)
    return [w for w in lists if (w.leave, w.lines) != stored[w.user_id, w.round_number]]


def _describe(wished: WishList) -> Payload:
    return {
        "user_id": wished.user_id,
        "round_number": wished.round_number,
        "leave": list(map(format_days, wished.leave)),
        "lines": wished.lines,
    }


def _write(tx: Transaction, bid_year_id: int, number: int, lists: list[WishList]) -> None:
    def rows(wished: WishList) -> Iterator[NewWish]:
        key = (bid_year_id, number, wished.user_id, wished.round_number)
        for rank, code in enumerate(wished.lines, 1):
            yield NewWish(*key, rank, code, None, None)
        for rank, days in enumerate(wished.leave, 1):
            yield from (NewWish(*key, rank, None, *span) for span in stretches(days))

    tx.writer.insert_wishes(rows=(row for wished in lists for row in rows(wished)))
    tx.writer.seal_wish_lists(
        rows=(WishSeal(bid_year_id, number, w.user_id, w.round_number, False) for w in lists)
    )
