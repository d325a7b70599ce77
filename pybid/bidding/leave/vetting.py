"""Check wishes as they are filed: refuse what is wrong, and warn of what is hopeless."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from datetime import date

from pybid.bidding.core import values
from pybid.bidding.leave.board import Board, require_awarded, require_in_year, require_round
from pybid.bidding.leave.moving_on import time_out_test
from pybid.bidding.leave.people import AreaPeople, require_bidder
from pybid.bidding.leave.refusals import no_workday, past_limit
from pybid.bidding.record.days import format_days
from pybid.errors import InvalidValue, OperationNotAllowed
from pybid.generated.models import Bidder, CurrentRound
from pybid.generated.queries import Reader

MAX_WISHES = 200


@dataclass(frozen=True)
class WishList:
    """One bidder's wishes for a round, best first. Each wish's days are in order."""

    user_id: int
    round_number: int
    leave: list[list[date]]
    lines: list[str]


class Vetting:
    def __init__(self, queries: Reader, bid_year_id: int, *, many: bool = False) -> None:
        """For `many` lists, it reads whole areas at once."""
        self._queries, self._year = queries, bid_year_id
        areas = queries.list_area_rounds(bid_year_id=bid_year_id) if many else []
        self._people = {a.area_id: AreaPeople(queries, bid_year_id, a.area_id) for a in areas}
        self._bidders = {
            id: each for area in self._people.values() for id, each in area.bidders.items()
        }
        self._latest: dict[int, CurrentRound] = {}
        self._boards: dict[tuple[int, int], Board] = {}
        self._had_turn: dict[tuple[int, int], set[int]] = {}
        self._out_of_time: dict[int, Callable[[int], bool]] = {}

    def check(self, wished: WishList) -> list[str]:
        """Raise for a list that cannot be filed, and else return its warnings."""
        user_id = wished.user_id
        bidder = self._bidders.get(user_id) or require_bidder(self._queries, self._year, user_id)
        try:
            board = self._board(bidder.area_id, wished.round_number)
            self._require_time(bidder, wished.round_number)
            _require_fit(board, bidder, wished)
        except (InvalidValue, OperationNotAllowed) as error:
            raise type(error)(f"{bidder.initials}: {error.detail}", hint=error.hint) from None
        return _warnings(board, bidder, wished)

    def _board(self, area_id: int, number: int) -> Board:
        """The area under that round's limits, though the round may be yet to come."""
        if (area_id, number) not in self._boards:
            latest = self._latest[area_id] = require_round(self._queries, self._year, area_id)
            rounds = self._queries.list_rounds(
                bid_year_id=self._year, event_number=latest.rules_number
            )
            rule = next((each for each in rounds if each.round_number == number), None)
            if rule is None:
                raise InvalidValue(f"There is no round {number}; the rules have {len(rounds)}.")
            limits = {name: getattr(rule, name) for name in rule.__slots__ if hasattr(latest, name)}
            self._boards[area_id, number] = Board(
                self._queries, replace(latest, **limits), people=self._people.get(area_id)
            )
        return self._boards[area_id, number]

    def _require_time(self, bidder: Bidder, number: int) -> None:
        queries, latest = self._queries, self._latest[bidder.area_id]
        key = {"bid_year_id": self._year, "user_id": bidder.user_id}
        eligibility = None if bidder.bid_order else queries.get_effective_eligibility(**key)
        if eligibility and not eligibility.can_bid:
            raise OperationNotAllowed("They are not eligible to bid.")
        if number < latest.round_number + (latest.step == "closed"):
            raise OperationNotAllowed(f"Round {number} is over in {latest.area}.")
        if bidder.user_id in self._turns_taken(bidder.area_id, number):
            raise OperationNotAllowed(f"Their turn in round {number} is over.")
        if number == latest.round_number and self._ran_out(latest, bidder.user_id):
            raise OperationNotAllowed(f"They have run out of time in round {number}.")

    def _turns_taken(self, area_id: int, number: int) -> set[int]:
        if (area_id, number) not in self._had_turn:
            rows = self._queries.list_area_turns(
                bid_year_id=self._year, area_id=area_id, round_number=number
            )
            self._had_turn[area_id, number] = {row.user_id for row in rows if row.outcome}
        return self._had_turn[area_id, number]

    def _ran_out(self, latest: CurrentRound, user_id: int) -> bool:
        if latest.area_id not in self._out_of_time:
            self._out_of_time[latest.area_id] = time_out_test(self._queries, latest)
        return self._out_of_time[latest.area_id](user_id)


def _require_fit(board: Board, bidder: Bidder, wished: WishList) -> None:
    rules = board.round
    if (total := len(wished.leave) + len(wished.lines)) > MAX_WISHES:
        raise values.TooMany(f"They have {total} wishes, and the limit is {MAX_WISHES} a round.")
    require_awarded(rules, days=bool(wished.leave), line=bool(wished.lines))
    if not all(wished.leave):
        raise InvalidValue("A wish has no days.")
    require_in_year([day for days in wished.leave for day in days], rules.first_day, rules.last_day)
    for code in wished.lines:
        board.require_line(bidder.pool, code)


def _warnings(board: Board, bidder: Bidder, wished: WishList) -> list[str]:
    """Of each set of days that no line of theirs, held or wished for, would make a fit bid."""
    lines = [None, *(board.require_line(bidder.pool, code) for code in wished.lines)]
    warnings = []
    for rank, days in enumerate(wished.leave, 1):
        drafts = (board.draft(bidder, line, days) for line in lines)
        faults = [no_workday(board, draft) or past_limit(board, draft) for draft in drafts]
        if all(faults):
            what = f"{bidder.initials}'s wish {rank}, {format_days(days)},"
            warnings.append(f"{what} cannot be granted by itself. {faults[0]}")
    return warnings
