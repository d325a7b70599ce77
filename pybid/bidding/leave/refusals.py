"""Say why a bid cannot be had, with the names and figures that a guard's message lacks.

A live bid is put to the guards, and comes here only if they refuse it. Wishes come here first, to
learn which to put to them.
"""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date
from math import ceil

from pybid.bidding.core.wording import count, some
from pybid.bidding.leave.board import Board, Draft
from pybid.bidding.record.days import format_days
from pybid.errors import BidOverLimit, BidRefused, SlotsFull


def explain(board: Board, draft: Draft) -> BidRefused | None:
    """The first rule that a bid breaks, if it breaks any."""
    for rule in (_seats, no_workday, past_limit, _balance, full_days):
        if refusal := rule(board, draft):
            return refusal
    return None


def no_workday(board: Board, draft: Draft) -> BidRefused | None:
    if not draft.asks_for_days or draft.days:
        return None
    message = f"Each of those days is a day off for {draft.bidder.initials}, or is already theirs."
    return BidOverLimit(message, cause="no_workday")


def full_days(board: Board, draft: Draft) -> BidRefused | None:
    pool, crew = draft.bidder.pool, draft.bidder.crew
    full: dict[date, list[str]] = {}
    full_for_crew: dict[date, list[str]] = {}
    for each in draft.days:
        slots, holders = board.slots[pool, each.day], board.holders[pool, each.day]
        if len(holders) >= slots.slots:
            full[each.day] = [initials for initials, _ in holders]
        elif crew is not None and slots.per_crew is not None:
            mates = [initials for initials, other in holders if other == crew]
            if len(mates) >= slots.per_crew:
                full_for_crew[each.day] = mates
    if not (full or full_for_crew):
        return None
    where = board.round.area + ("" if pool == "Main" else f", pool {pool},")
    sentences = [
        f"{where} has no slot left{whose} on {some(list(_held_by(days)), 10)}."
        for whose, days in (("", full), (f" for crew {crew}", full_for_crew))
        if days
    ]
    cause = "slots_full" if full else "crew_full"
    return SlotsFull(" ".join(sentences), cause=cause, days=sorted(full | full_for_crew))


def _held_by(full: dict[date, list[str]]) -> Iterator[str]:
    """Each stretch of days with the same holders, as '2027-07-05..2027-07-06 (held by AB)'."""
    days = defaultdict(list)
    for day, holders in full.items():
        days[f"held by {some(holders)}" if holders else "it has no slots"].append(day)
    return (f"{format_days(together)} ({holders})" for holders, together in days.items())


def _seats(board: Board, draft: Draft) -> BidRefused | None:
    line = draft.line
    if line is None or not draft.takes_seat:
        return None
    seated = {initials for initials, pool in board.seats[line.code] if line.pool in (None, pool)}
    others = sorted(seated - {draft.bidder.initials})
    if len(others) < line.seats:
        return None
    held = f", held by {some(others)}" if others else ""
    seats = f"It has {count(line.seats, 'seat')} in {board.round.area}{held}."
    return SlotsFull(f"The line {line.code} has no seat left. {seats}", cause="line_full")


def past_limit(board: Board, draft: Draft) -> BidRefused | None:
    rules = board.round
    allows = f"Round {rules.round_number} ({rules.name}) allows"
    sized = f" of up to {count(rules.max_run, 'day')}" if rules.max_run else ""
    for cause, most, figure, noun in (
        ("max_days", rules.max_days, sum(each.hours > 0 for each in draft.days), "day"),
        ("max_hours", rules.max_hours, draft.hours, "hour"),
        ("max_holidays", rules.max_holidays, sum(d.is_holiday for d in draft.days), "holiday"),
        ("max_groups", rules.max_groups, len(draft.groups), rules.group_kind),
    ):
        if most is not None and figure > most:
            limit = count(most, noun) + (sized if noun == "run" else "")
            return BidOverLimit(f"{allows} {limit}, and this bid has {figure:g}.", cause=cause)
    for run in draft.groups if rules.group_kind == "run" else ():
        if len(run) < rules.min_run:
            sizes = f"{rules.min_run} to {rules.max_run}" if sized else f"at least {rules.min_run}"
            short = f"{format_days(run)} would be a run of {len(run)}"
            return BidOverLimit(f"{allows} runs of {sizes} workdays, and {short}.", cause="min_run")
    return None


def _balance(board: Board, draft: Draft) -> BidRefused | None:
    rules = board.round
    if rules.balance == "none" or not draft.hours:
        return None
    balance = board.people.balance(draft.bidder.user_id)
    if balance is None:
        return None
    hours = (balance.accrued or 0) + (0 if rules.balance == "accrued" else balance.carried)
    allowed = ceil(hours / rules.balance_step) * rules.balance_step
    if balance.used + draft.hours <= allowed:
        return None
    if balance.accrued is None:
        hint = "Give them their accrued hours, with pybid balances."
        return BidOverLimit(f"{draft.bidder.initials} has no balance.", hint=hint, cause="balance")
    return BidOverLimit(
        f"{draft.bidder.initials} has a balance of {count(allowed, 'hour')} ({rules.balance}), and"
        f" this bid of {draft.hours:g} would take their leave to {balance.used + draft.hours:g}.",
        cause="balance",
    )
