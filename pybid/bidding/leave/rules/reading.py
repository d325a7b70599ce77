"""Turn the mapping of a rules file into `LeaveRules`, or say what is wrong with it."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace
from datetime import date
from functools import partial
from typing import Any, get_args

from pybid.bidding.core import values
from pybid.bidding.leave.rules import calendar, model
from pybid.bidding.leave.rules.entries import (
    TOP_KEYS,
    Table,
    clock,
    day,
    flag,
    hours,
    label,
    list_of,
    one_of,
    place,
    refuse_top_key,
    weekdays,
    whole,
)
from pybid.bidding.leave.rules.model import MAIN, LeaveRules, LineRule, RoundRule, SlotRule
from pybid.bidding.order.schedule import BidSchedule
from pybid.errors import InvalidValue
from pybid.generated.models import BidYear

MAX_DAYS, MAX_ROUNDS, MAX_LINES, MAX_SLOTS = 400, 20, 2_000, 10_000


@dataclass(frozen=True)
class Names:
    """What the rules may name. None allows any, for rules that were checked when they were set."""

    areas: Collection[str] | None = None
    user_types: Collection[str] | None = None
    pools: Collection[str] = ()
    """Those of earlier rules. Leave is held under their spelling, so it stays."""


def read_rules(given: object, year: BidYear, names: Names) -> LeaveRules:
    table = Table(given, TOP_KEYS)
    # What is stored is read again by this function, so a default must pass as a given day does.
    first = table.get("first_day", day) or values.optional(day)(year.start_date, "start_date")
    first, last = calendar.leave_year(year, first)
    last = table.get("last_day", day) or day(last, "last_day")
    if last < first:
        raise InvalidValue(f"last_day, {last}, is before first_day, {first}.")
    if (last - first).days >= MAX_DAYS:
        raise values.TooMany(f"{first} to {last} is past the limit of {MAX_DAYS} days.")
    with place("[pools]"):
        pools = table.get("pools", partial(_pools, names)) or {MAIN: ()}
    names = replace(names, pools=pools)
    rounds = table.each("rounds", _round, MAX_ROUNDS)
    _require_some(rounds, "rounds")
    rules = LeaveRules(
        first_day=first,
        last_day=last,
        holidays=table.get("holidays", partial(_holidays, first, last)) or {},
        in_lieu=table.get("in_lieu", _keyword(model.InLieu)) or "none",
        round_balance_up_to=table.get("round_balance_up_to", hours(0, 999)) or None,
        pools=pools,
        slots=table.each("slots", partial(_slots, names, len(rounds), first, last), MAX_SLOTS),
        lines=table.each("lines", partial(_line, names, first), MAX_LINES),
        rounds=rounds,
    )
    _require_some(rules.slots, "slots")
    _refuse_twin_lines(rules.lines)
    return rules


def _require_some(entries: Collection[object], key: str) -> None:
    if not entries:
        raise InvalidValue(f"The rules need a [[{key}]] table.", hint="See: pybid rules --example")


def _keyword(literal: Any) -> values.Reader[Any]:
    return lambda value, key: one_of(f"choice for {key} called", get_args(literal))(value, key)


def _holidays(first: date, last: date, value: object, key: str) -> dict[date, str]:
    if isinstance(value, str) and not value.strip()[:1].isdigit():
        code = value.strip().replace("_", "-")
        found = {} if code.lower() in ("", "none") else calendar.country_holidays(code, first, last)
    elif isinstance(value, Mapping):
        found = {day(when, key): label(200)(name, key) for when, name in value.items()}
    else:
        found = dict.fromkeys(list_of(day)(value, key), "Holiday")
    if len(found) > MAX_DAYS:
        raise values.TooMany(f"There are {len(found):,} holidays, and the limit is {MAX_DAYS}.")
    return dict(sorted(found.items()))


def _pools(names: Names, value: object, key: str) -> dict[str, tuple[str, ...]]:
    if not isinstance(value, Mapping):
        raise InvalidValue("Each pool is a list of user types.", hint='Write Trainee = ["Dev-R"].')
    spelled = {pool.casefold(): pool for pool in (*names.pools, MAIN)}
    pools: dict[str, tuple[str, ...]] = {MAIN: ()}
    homes: dict[str, str] = {}
    for typed, listed in value.items():
        name = label(64)(typed, "A pool's name")
        refuse_top_key(name)
        pool = spelled.setdefault(name.casefold(), name)
        types = list_of(one_of("user type", names.user_types))(listed, pool)
        for user_type in types:
            if homes.setdefault(user_type, pool) != pool:
                raise InvalidValue(f"{user_type} is in both {homes[user_type]} and {pool}.")
        pools[pool] = tuple(sorted({*pools.get(pool, ()), *types}))
    return dict(sorted(pools.items(), key=lambda item: (item[0] != MAIN, item[0])))


def _slots(names: Names, round_count: int, first: date, last: date, given: object) -> SlotRule:
    table = Table(given, "per_day per_crew area pool rounds from to weekdays")
    rounds = table.get("rounds", list_of(whole(1, round_count)))
    rule = SlotRule(
        per_day=table.need("per_day", whole(0)),
        per_crew=table.get("per_crew", whole(0)),
        area=table.get("area", _area(names)),
        pool=table.get("pool", one_of("pool", names.pools)),
        rounds=rounds and tuple(sorted(set(rounds))),
        from_day=table.get("from", day),
        to_day=table.get("to", day),
        weekdays=table.get("weekdays", weekdays),
    )
    if () in (rule.rounds, rule.weekdays):
        raise InvalidValue("An empty list matches nothing.", hint="To match all, leave it out.")
    if rule.from_day and rule.to_day and rule.to_day < rule.from_day:
        raise InvalidValue(f"to, {rule.to_day}, is before from, {rule.from_day}.")
    if max(rule.from_day or first, first) > min(rule.to_day or last, last):
        raise InvalidValue(f"from and to match no day of the leave year, {first} to {last}.")
    return rule


def _area(names: Names) -> values.Reader[str]:
    def read(value: object, key: str) -> str:
        code = label(64)(value, key)
        if names.areas is not None and not names.areas:
            raise InvalidValue(f"There is no area {code!r}.", hint="Import the roster first.")
        return one_of("area", names.areas)(code, key)

    return read


def _line(names: Names, first: date, given: object) -> LineRule:
    table = Table(given, "code off hours cycle area pool crews seats")
    off, length = table.get("off", weekdays), table.get("hours", hours(0.25, 48))
    cycle = table.get("cycle", list_of(hours(0, 48)))
    if cycle is None:
        week = ((first.weekday() + offset) % 7 for offset in range(7))
        cycle = tuple(0.0 if weekday in (off or ()) else length or 8.0 for weekday in week)
    elif off is not None or length is not None:
        raise InvalidValue("A line has either a cycle, or off and hours.")
    if not any(cycle) or len(cycle) > MAX_DAYS:
        raise InvalidValue(f"A line needs a workday, in a cycle of at most {MAX_DAYS} days.")
    crews = table.get("crews", list_of(whole(1, 2**31 - 1))) or ()
    if len(crews) > 180:
        raise values.TooMany(f"A line lists at most 180 crews, not {len(crews):,}.")
    return LineRule(
        code=label(64)(values.code(table.need("code", label(64))), "code"),
        cycle=cycle,
        area=table.get("area", _area(names)),
        pool=table.get("pool", one_of("pool", names.pools)),
        crews=tuple(sorted(set(crews))),
        seats=table.get("seats", whole(0)) or 0,
    )


def _refuse_twin_lines(lines: tuple[LineRule, ...]) -> None:
    seen: dict[str, list[tuple[int, LineRule]]] = {}
    for number, line in enumerate(lines, 1):
        for earlier, other in seen.setdefault(line.code, []):
            pairs = ((line.area, other.area), (line.pool, other.pool))
            if all(None in pair or pair[0] == pair[1] for pair in pairs):
                raise InvalidValue(
                    f"[[lines]] {number}: {line.code} is also the code of [[lines]] {earlier}.",
                    hint="Give it another code, or give each its own area or pool.",
                )
        seen[line.code].append((number, line))


def _round(given: object) -> RoundRule:
    table = Table(
        given,
        "name awards max_days max_hours max_holidays max_groups group min_run max_run"
        " balance holidays late_bids schedule",
    )
    min_run = table.get("min_run", whole(1)) or 1
    with place("schedule"):
        schedule = table.get("schedule", _schedule)
    return RoundRule(
        name=table.need("name", label(200)),
        awards=table.get("awards", _keyword(model.Awards)) or "leave",
        max_days=table.get("max_days", whole(0)),
        max_hours=table.get("max_hours", hours(0, 99_999)),
        max_holidays=table.get("max_holidays", whole(0)),
        max_groups=table.get("max_groups", whole(1)),
        group=table.get("group", _keyword(model.GroupKind)) or "run",
        min_run=min_run,
        max_run=table.get("max_run", whole(min_run)),
        balance=table.get("balance", _keyword(model.BalanceKind)) or "none",
        holidays=table.get("holidays", _keyword(model.HolidayPrice)) or "charged",
        late_bids=table.get("late_bids", flag) is not False,
        schedule=schedule,
    )


def _schedule(value: object, key: str) -> BidSchedule:
    if isinstance(value, BidSchedule):
        return value
    optional: dict[str, values.Reader[Any]] = {
        "day_start": clock,
        "day_end": clock,
        "bidders_per_day": whole(1),
        "turn_minutes": whole(1),
        "weekdays": weekdays,
        "skip_dates": list_of(day),
    }
    table = Table(value, f"first_day timezone {' '.join(optional)}")
    given = {name: table.get(name, read) for name, read in optional.items()}
    fields: dict[str, Any] = {name: each for name, each in given.items() if each is not None}
    return BidSchedule(table.need("first_day", day), table.need("timezone", values.text), **fields)
