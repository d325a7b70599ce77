"""Leave bidding as a DBA would type it, with no help from pybid."""

from dataclasses import dataclass

from pybid import parse_days
from tests.support.bidding import Bidding
from tests.support.raw import RawSql


@dataclass
class Hand:
    """Types rows into a year. Each cites the last event that it typed."""

    raw: RawSql
    year: Bidding
    number: int = 0

    def event(self, event_type, who=None):
        event_id = self.raw.event(self.year.id, event_type, who and self.year[who])
        self.number = self.raw.value(
            "SELECT sequence_number FROM audit_events WHERE id = ?", event_id
        )
        return self

    def insert(self, table, **values):
        values = {"bid_year_id": self.year.id, "event_number": self.number} | values
        marks = ", ".join("?" * len(values))
        self.raw.execute(
            f"INSERT INTO {table} ({', '.join(values)}) VALUES ({marks})", *values.values()
        )
        return self

    def place(self, who):
        """A bidder's user_id, area_id, pool and crew."""
        sql = "SELECT user_id, area_id, pool, crew FROM bidder_lines WHERE user_id = ?"
        (row,) = self.raw.execute(sql, self.year[who])
        return dict(zip(("user_id", "area_id", "pool", "crew"), row, strict=True))

    def turn(self, who, outcome="bid", **values):
        row = {"user_id": self.year[who], "round_number": 1, "ended_at": "2026-10-05 12:00:00"}
        sql = "SELECT area_id, bid_order FROM effective_roster WHERE user_id = ?"
        ((area_id, bid_order),) = self.raw.execute(sql, self.year[who])
        row |= {"area_id": area_id, "bid_order": bid_order, "in_turn": 1}
        return self.insert("leave_turns", outcome=outcome, **row | values)

    def line(self, who, code, **values):
        row = {key: value for key, value in self.place(who).items() if key != "crew"}
        row |= {"line_code": code, "round_number": 1, "takes_seat": 1}
        return self.insert("line_changes", **row | values)

    def days(self, who, *groups, **values):
        """Each text of days is one group."""
        row = self.place(who) | {"hours": 8, "is_holiday": 0} | values
        for number, text in enumerate(groups, 1):
            for day in parse_days(text):
                self.insert("leave_days", day=str(day), group_number=number, **row)
        return self

    def seal(self, who, **values):
        sql = "SELECT rules_number, line_number FROM bidder_lines WHERE user_id = ?"
        ((rules_number, line_number),) = self.raw.execute(sql, self.year[who])
        row = self.place(who) | {"rules_number": rules_number, "line_number": line_number}
        row |= {"round_number": 1, "area_round": 1, "over_capacity": 0}
        return self.insert("leave_awards", **row | values)

    def bid(self, who, *groups, **values):
        return self.event("BidPlaced", who).turn(who).days(who, *groups, **values).seal(who)

    def win(self, who, code, **values):
        return self.event("BidPlaced", who).turn(who).line(who, code, **values)

    def grant(self, who, text, **values):
        self.event("LeaveGranted", who).days(who, text)
        return self.seal(who, round_number=None, reason="Typed by hand", **values)

    def step(self, area, number, step):
        self.event(f"Round{step.title()}")
        return self.insert("round_steps", area_id=self.year[area], round_number=number, step=step)
