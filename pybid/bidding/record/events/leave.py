"""The events of leave bidding."""

from dataclasses import dataclass
from datetime import date, tzinfo
from typing import Literal

from pybid.bidding.core.action import Payload
from pybid.bidding.core.wording import count, some
from pybid.bidding.record.days import format_days, parse_days
from pybid.bidding.record.events.base import EventType
from pybid.bidding.record.events.words import because
from pybid.bidding.record.past import Past
from pybid.codec import read_time
from pybid.generated.models import LineChange, PoolChange, StoredTurn


class RulesSet(EventType):
    def replay(self, past: Past, payload: Payload) -> None:
        past.leave.rules = payload["rules"]

    def summary(self, payload: Payload, zone: tzinfo) -> str:
        rules = payload["rules"]
        sizes = f"{count(len(rules['rounds']), 'round')}, {count(len(rules['lines']), 'line')}"
        return f"{rules['first_day']} to {rules['last_day']}: {sizes}{_file(payload)}"


@dataclass(frozen=True)
class RoundStepped(EventType):
    step: str

    def replay(self, past: Past, payload: Payload) -> None:
        past.leave.steps += (
            (a["area_id"], payload["round_number"], self.step) for a in payload["areas"]
        )

    def summary(self, payload: Payload, zone: tzinfo) -> str:
        areas = some([area["area"] for area in payload["areas"]])
        return f"Round {payload['round_number']} ({payload['name']}) in {areas}"


class BalancesSet(EventType):
    def replay(self, past: Past, payload: Payload) -> None:
        for entry in payload["users"]:
            hours = entry["after"]
            past.leave.balances.append((entry["user_id"], hours["accrued"], hours["carried"]))

    def summary(self, payload: Payload, zone: tzinfo) -> str:
        return _whose(payload)

    def deed(self, payload: Payload, user_id: int, zone: tzinfo) -> str:
        (entry,) = (entry for entry in payload["users"] if entry["user_id"] == user_id)
        accrued, carried = entry["after"]["accrued"], entry["after"]["carried"]
        hours = "what their service earns" if accrued is None else f"{accrued:g} hours accrued"
        balance = f"{hours}, and {carried:g} carried"
        return f"set their balance to {balance}{_file(payload)}.{because(payload)}"


class WishesFiled(EventType):
    def replay(self, past: Past, payload: Payload) -> None:
        for entry in payload["users"]:
            key = entry["user_id"], entry["round_number"]
            past.leave.wishes[key] = [*entry["lines"], *entry["leave"]]
            past.leave.spent.discard(key)

    def summary(self, payload: Payload, zone: tzinfo) -> str:
        return _whose(payload)

    def deed(self, payload: Payload, user_id: int, zone: tzinfo) -> str:
        parts = []
        for entry in (entry for entry in payload["users"] if entry["user_id"] == user_id):
            wishes = [*(f"the line {code}" for code in entry["lines"]), *entry["leave"]]
            parts.append(f"for round {entry['round_number']}: {'; '.join(wishes) or 'none'}")
        return f"filed their wishes {', and '.join(parts)}{_file(payload)}."


class WishesSpent(EventType):
    def replay(self, past: Past, payload: Payload) -> None:
        past.leave.spent.add((payload["user_id"], payload["round_number"]))

    def summary(self, payload: Payload, zone: tzinfo) -> str:
        return (
            f"{payload['initials']}: no wish could be granted in round {payload['round_number']}."
        )

    def deed(self, payload: Payload, user_id: int, zone: tzinfo) -> str:
        number = payload["round_number"]
        return (
            f"found that none of their wishes could be granted in round {number}.{_fates(payload)}"
        )


@dataclass(frozen=True)
class TurnEnded(EventType):
    outcome: Literal["bid", "passed", "skipped"]
    verb: str

    def replay(self, past: Past, payload: Payload) -> None:
        user = past.users[payload["user_id"]]
        whose = (payload["user_id"], payload["round_number"], user["area_id"], user["bid_order"])
        end = (self.outcome, read_time(payload["ended_at"]), payload["reason"])
        past.leave.turns.append(StoredTurn(*whose, *end))

    def summary(self, payload: Payload, zone: tzinfo) -> str:
        did = "was skipped" if self.outcome == "skipped" else self.outcome
        return f"{payload['initials']} {did} in round {payload['round_number']}."

    def deed(self, payload: Payload, user_id: int, zone: tzinfo) -> str:
        return f"{self.verb} in round {payload['round_number']}.{because(payload)}"


class BidPlaced(TurnEnded):
    def replay(self, past: Past, payload: Payload) -> None:
        super().replay(past, payload)
        past.leave.award(payload)
        if payload["line"]:
            won = (payload["line"], payload["round_number"], payload["takes_seat"], None)
            past.leave.lines.append(LineChange(*_placed(payload), *won))

    def summary(self, payload: Payload, zone: tzinfo) -> str:
        return f"{payload['initials']}: {_awarded(payload)}, in round {payload['round_number']}."

    def deed(self, payload: Payload, user_id: int, zone: tzinfo) -> str:
        verb = "awarded their wishes" if "wishes" in payload else self.verb
        return f"{verb} in round {payload['round_number']}: {_awarded(payload)}.{_fates(payload)}"


class LeaveGranted(EventType):
    def replay(self, past: Past, payload: Payload) -> None:
        past.leave.award(payload)

    def summary(self, payload: Payload, zone: tzinfo) -> str:
        return f"{payload['initials']}: {_awarded(payload)}."

    def deed(self, payload: Payload, user_id: int, zone: tzinfo) -> str:
        over = ", whatever the slots" if payload["over_capacity"] else ""
        return f"granted them {_awarded(payload)}{over}.{because(payload)}"


class LeaveCancelled(EventType):
    def replay(self, past: Past, payload: Payload) -> None:
        past.leave.cancel(payload["user_id"], parse_days(payload["days"]), payload["reason"])

    def summary(self, payload: Payload, zone: tzinfo) -> str:
        return f"{payload['initials']}: {payload['days']}."

    def deed(self, payload: Payload, user_id: int, zone: tzinfo) -> str:
        hours = count(payload["hours"], "hour")
        return f"cancelled their leave on {payload['days']}, which freed {hours}.{because(payload)}"


class LineOverridden(EventType):
    def replay(self, past: Past, payload: Payload) -> None:
        line, reason = payload["request"]["line"], payload["reason"]
        past.leave.lines.append(LineChange(*_placed(payload), line, None, False, reason))

    def summary(self, payload: Payload, zone: tzinfo) -> str:
        return f"{payload['initials']}: {self._change(payload)}."

    def deed(self, payload: Payload, user_id: int, zone: tzinfo) -> str:
        return f"changed their {self._change(payload)}, by override.{because(payload)}"

    def _change(self, payload: Payload) -> str:
        new = payload["request"]["line"] or "their crew's"
        return f"line from {payload['was'] or 'none'} to {new}"


class PoolOverridden(LineOverridden):
    def replay(self, past: Past, payload: Payload) -> None:
        past.leave.pools.append(PoolChange(payload["user_id"], payload["pool"], payload["reason"]))

    def _change(self, payload: Payload) -> str:
        return f"pool from {payload['was']} to {payload['pool'] or 'that of their type'}"


def _placed(payload: Payload) -> tuple[int, int, str]:
    return payload["user_id"], payload["area_id"], payload["pool"]


def _awarded(payload: Payload) -> str:
    parts = [f"the line {payload['line']}"] if payload["line"] else []
    if days := payload["days"]:
        size = f"{count(len(days), 'day')}, {count(sum(d['hours'] for d in days), 'hour')}"
        parts.append(f"{format_days(date.fromisoformat(d['day']) for d in days)} ({size})")
    return " and ".join(parts)


def _fates(payload: Payload) -> str:
    """A sentence or two for each wish."""
    text, has_days = "", False
    for fate in payload.get("wishes", ()):
        wish = f"the line {fate['line']}" if fate["line"] else fate["days"]
        if fate["cause"]:
            # The figures of a limit count the days that were granted before these.
            on_top = has_days and fate["cause"].startswith(("max_", "balance"))
            verdict = f"not granted{' on top of the above' * on_top}. {fate['detail']}"
        else:
            verdict, has_days = "granted.", has_days or not fate["line"]
        text += f" Wish {fate['rank']}, {wish}: {verdict}"
    return text


def _whose(payload: Payload) -> str:
    who = payload.get("initials") or count(len(payload["users"]), "user")
    return f"{who}{_file(payload)}"


def _file(payload: Payload) -> str:
    return f", from {payload['file']}" if payload.get("file") else ""


TYPES: dict[str, EventType] = {
    "LeaveRulesSet": RulesSet(),
    "LeaveBalancesSet": BalancesSet(),
    "WishesFiled": WishesFiled(),
    "WishesSpent": WishesSpent(),
    "RoundOpened": RoundStepped("opened"),
    "RoundClosed": RoundStepped("closed"),
    "BidPlaced": BidPlaced("bid", "placed their bid"),
    "TurnPassed": TurnEnded("passed", "recorded their pass"),
    "TurnSkipped": TurnEnded("skipped", "skipped them"),
    "LeaveGranted": LeaveGranted(),
    "LeaveCancelled": LeaveCancelled(),
    "UserLineOverridden": LineOverridden(),
    "UserPoolOverridden": PoolOverridden(),
}
