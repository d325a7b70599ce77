"""Set a year's rules, and read them back."""

from pybid.bidding.core import values
from pybid.bidding.core.action import FOREIGN_PAYLOAD, Payload, action, record, report
from pybid.bidding.core.lookup import is_locked, require_year
from pybid.bidding.core.permissions import require
from pybid.bidding.core.wording import some
from pybid.bidding.leave.reports import area_leave
from pybid.bidding.leave.rules import rows
from pybid.bidding.leave.rules.model import LeaveRules, write_rules
from pybid.bidding.leave.rules.reading import Names, read_rules
from pybid.bidding.record.days import format_days
from pybid.db.database import Transaction
from pybid.errors import (
    CanonicalDataIncomplete,
    InvalidOverrideReason,
    InvalidValue,
    LeaveRulesNotFound,
    OperationNotAllowed,
)
from pybid.generated.queries import Reader

_HOW = "Set them with: pybid rules {} FILE. For a start: pybid rules --example"


@action
def store_rules(
    tx: Transaction,
    bid_year_id: int,
    given: object,
    *,
    source: Payload,
    reason: str | None,
    dry_run: bool,
) -> LeaveRules:
    """Check the mapping of a rules file, and put it in force unless that changes nothing."""
    queries, year = tx.queries, require_year(tx.queries, bid_year_id)
    areas = {a.code: a.id for a in queries.list_areas(bid_year_id=bid_year_id) if not a.is_system}
    old = find_rules(queries, bid_year_id)
    names = Names(areas, [t.code for t in queries.list_user_types()], old.pools if old else ())
    rules = read_rules(write_rules(given) if isinstance(given, LeaveRules) else given, year, names)
    why = None if reason is None else values.reason(reason)
    # Rules may be set exactly when overrides may, and a dry run reads them in any state.
    may_set = "override" in queries.list_allowed_operations(bid_year_id=bid_year_id)
    if dry_run:
        tx.discard()
    elif not is_locked(year):
        raise OperationNotAllowed(
            f"Rules are set once the year is locked, and {year.year} is {year.lifecycle_state}.",
            hint="Until then, check them with --dry-run.",
        )
    elif not may_set:
        require(queries, bid_year_id, "set_leave_rules")
    if rules == old or not may_set:
        return rules
    if not (why or dry_run) and queries.list_round_steps(bid_year_id=bid_year_id):
        raise InvalidOverrideReason(
            "A round has opened, so a change of the rules needs a reason.", hint="Add --reason."
        )
    payload = {**source, "reason": why, "rules": write_rules(rules)}
    number = record(tx, bid_year_id, "LeaveRulesSet", payload).number
    rows.insert_rows(tx, rows.as_rows(rules, (bid_year_id, number), areas))
    try:
        tx.writer.seal_rules(
            bid_year_id=bid_year_id,
            event_number=number,
            first_day=rules.first_day,
            last_day=rules.last_day,
            pay_periods=rows.count_periods(rules),
            in_lieu=rules.in_lieu,
            round_balance_up_to=rules.round_balance_up_to,
        )
    except OperationNotAllowed as error:
        dropped = _dropped(queries, bid_year_id, rules, areas)
        raise OperationNotAllowed(
            f"{error.detail} These would drop {dropped}.", hint="Keep that in the rules."
        ) from error
    return rules


@report
def get_leave_rules(queries: Reader, bid_year_id: int) -> LeaveRules:
    """The rules in force, with every default filled in."""
    return require_rules(queries, bid_year_id)


def require_rules(queries: Reader, bid_year_id: int) -> LeaveRules:
    if rules := find_rules(queries, bid_year_id):
        return rules
    year = require_year(queries, bid_year_id).year
    raise LeaveRulesNotFound(f"{year} has no leave rules.", hint=_HOW.format(year))


def find_rules(queries: Reader, bid_year_id: int) -> LeaveRules | None:
    in_force = queries.find_rules(bid_year_id=bid_year_id)
    if in_force is None:
        return None
    year, number = require_year(queries, bid_year_id), in_force.rules_number
    payload = queries.get_event_payload(bid_year_id=bid_year_id, sequence_number=number) or {}
    try:
        return read_rules(payload["rules"], year, Names())
    except (*FOREIGN_PAYLOAD, InvalidValue) as error:
        raise CanonicalDataIncomplete(
            f"Event {number} of {year.year} does not hold its leave rules.",
            hint=f"See: pybid verify {year.year}",
        ) from error


def require_bidding(queries: Reader, bid_year_id: int, operation: str) -> None:
    """Refuse a leave operation in a year that has no rules, or whose state forbids it."""
    allowed = queries.list_allowed_operations(bid_year_id=bid_year_id)
    if operation in allowed and "grant_leave" in allowed:  # which every year with rules allows
        return
    year = require_year(queries, bid_year_id)
    if year.voided_at:
        raise OperationNotAllowed("The year is void, and can only be read.")
    if not queries.find_rules(bid_year_id=bid_year_id):
        raise OperationNotAllowed(f"{year.year} has no leave rules.", hint=_HOW.format(year.year))
    require(queries, bid_year_id, operation)


def _dropped(queries: Reader, bid_year_id: int, rules: LeaveRules, areas: dict[str, int]) -> str:
    steps = queries.list_round_steps(bid_year_id=bid_year_id)
    dropped = {f"round {s.round_number}" for s in steps if s.round_number > len(rules.rounds)}
    kept = {(line.code, areas.get(line.area or ""), line.pool) for line in rules.lines}
    dropped |= {
        f"the line {won.line_code}"
        for won in queries.list_line_changes(bid_year_id=bid_year_id)
        if won.round_number
        and not kept
        & {(won.line_code, a, p) for a in (won.area_id, None) for p in (won.pool, None)}
    }
    held = {
        each.day
        for area_id in areas.values()
        for each in area_leave(queries, bid_year_id, area_id)
        if not rules.first_day <= each.day <= rules.last_day
    }
    return some([*sorted(dropped), *format_days(held).split()])
