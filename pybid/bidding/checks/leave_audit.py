"""Judge each bid on the record afresh: was it in turn, and within the slots then in force?

This does not ask the guards or their views, since it is there to catch them failing.
"""

from collections.abc import Iterator
from contextlib import suppress
from datetime import date
from functools import cache

from pybid.bidding.core.action import FOREIGN_PAYLOAD, Payload
from pybid.bidding.core.problems import Fault
from pybid.bidding.leave.rules.model import LeaveRules, SlotRule
from pybid.bidding.leave.rules.reading import Names, read_rules
from pybid.bidding.record.events import leave
from pybid.bidding.record.past import Past
from pybid.errors import InvalidValue
from pybid.generated.models import AuditEvent, BidYear


class Auditor:
    """Is shown each event of a replay, with the year as it stood just before."""

    def __init__(self, year: BidYear) -> None:
        self.faults: list[Fault] = []
        self.rules: LeaveRules | None = None
        self.versions: dict[int, LeaveRules] = {}
        """All the rules that were ever set, by the number of their event."""
        self._year = year
        self._rounds: dict[int, tuple[int, bool]] = {}
        """Each area's latest round, and whether it is open."""
        self._turns: dict[tuple[int, int], str] = {}
        self._queues: dict[int, list[int]] = {}
        """Each area's order, last first, less those at its head who have had their turn."""
        self._slot_rule = cache(self._find_slot_rule)

    def watch(self, past: Past, event: AuditEvent) -> None:
        kind, payload = event.event_type, event.payload
        if kind not in leave.TYPES or kind == "RoundOpened":
            self._queues.clear()  # the order may change, or start again
        with suppress(*FOREIGN_PAYLOAD, InvalidValue):  # the replay names such an event
            found = list(self._judge(past, kind, payload))
            if kind == "LeaveRulesSet" and self.rules:
                self.versions[event.sequence_number] = self.rules
            self.faults += ((code, f"event {event.sequence_number} {text}") for code, text in found)

    def _judge(self, past: Past, kind: str, payload: Payload) -> Iterator[Fault]:
        if kind == "LeaveRulesSet":
            self._slot_rule.cache_clear()
            self.rules = None
            self.rules = read_rules(payload["rules"], self._year, Names())
        elif kind in ("RoundOpened", "RoundClosed"):
            for area in payload["areas"]:
                self._rounds[area["area_id"]] = payload["round_number"], kind == "RoundOpened"
        elif kind in ("BidPlaced", "TurnPassed", "TurnSkipped"):
            if fault := self._out_of_turn(past, kind, payload):
                yield "out_of_turn", f"gave {payload['initials']} a turn, but {fault}."
            self._turns[payload["user_id"], payload["round_number"]] = kind
        if kind == "BidPlaced" or (kind == "LeaveGranted" and not payload["over_capacity"]):
            for each in payload["days"]:
                if self._is_full(past, payload, date.fromisoformat(each["day"])):
                    yield "overbooked", f"gave {payload['initials']} {each['day']}, which was full."

    def _out_of_turn(self, past: Past, kind: str, payload: Payload) -> str | None:
        user_id, number = payload["user_id"], payload["round_number"]
        user = past.users[user_id]
        if not (self.rules and user["bid_order"]) or self._rounds.get(user["area_id"]) != (
            number,
            True,
        ):
            return f"round {number} was not open to them"
        earlier = self._turns.get((user_id, number))
        is_late_bid = (earlier, kind) == ("TurnSkipped", "BidPlaced")
        if earlier and not (is_late_bid and self.rules.rounds[number - 1].late_bids):
            return "they had already had one"
        first = self._first_waiting(past, user["area_id"], number)
        if kind != "TurnSkipped" and first and first["bid_order"] < user["bid_order"]:
            return f"{first['initials']} was still waiting ahead of them"
        return None

    def _first_waiting(self, past: Past, area_id: int, number: int) -> Payload | None:
        if area_id not in self._queues:
            users = past.users
            ids = (
                i for i, user in users.items() if user["area_id"] == area_id and user["bid_order"]
            )
            self._queues[area_id] = sorted(ids, key=lambda i: -users[i]["bid_order"])
        queue = self._queues[area_id]
        while queue and (queue[-1], number) in self._turns:
            queue.pop()
        return past.users[queue[-1]] if queue else None

    def _is_full(self, past: Past, payload: Payload, day: date) -> bool:
        area_id, pool, crew = payload["area_id"], payload["pool"], payload["crew"]
        number, _ = self._rounds.get(area_id, (1, False))
        rule = self._slot_rule(payload["area"], pool, number, day)
        if rule is None:
            return True
        holders = past.leave.held.get((area_id, day), {})
        if rule.per_crew is None and len(holders) < rule.per_day:
            return False
        crews = [held.crew for held in holders.values() if held.pool == pool]
        limited = crew is not None and rule.per_crew is not None
        return len(crews) >= rule.per_day or (limited and crews.count(crew) >= (rule.per_crew or 0))

    def _find_slot_rule(self, area: str, pool: str, number: int, day: date) -> SlotRule | None:
        for rule in reversed(self.rules.slots if self.rules else ()):
            if (
                rule.area in (None, area)
                and rule.pool in (None, pool)
                and number in (rule.rounds or [number])
                and day.weekday() in (rule.weekdays or range(7))
                and (rule.from_day or day) <= day <= (rule.to_day or day)
            ):
                return rule
        return None
