"""Written by `make generate` from migrations/ and sql/. Do not edit."""

from __future__ import annotations

import json
from collections.abc import Callable, Iterable, Sequence
from datetime import date, datetime
from typing import Any

from pybid import codec
from pybid.codec import JsonObject
from pybid.generated import models

# What the drivers return has no type. It gets one in this module, and goes no further.
_Row = Sequence[Any]
_Run = Callable[..., Any]


class Querier:
    """Every public read, typed."""

    def __init__(self, run: _Run) -> None:
        self._run = run

    def count_audit_events(self, *, bid_year_id: int, event_type: str) -> int:
        """How many events of one type a year has."""
        value = self._run("count_audit_events", bid_year_id=bid_year_id, event_type=event_type)
        return codec.read_int(value)

    def count_canonical_rows(self, *, bid_year_id: int) -> int:
        """How many rows a year has in the five canonical tables together."""
        value = self._run("count_canonical_rows", bid_year_id=bid_year_id)
        return codec.read_int(value)

    def count_positions(self, *, bid_year_id: int, area_id: int) -> int:
        """The n of an area's positions 1..n."""
        value = self._run("count_positions", bid_year_id=bid_year_id, area_id=area_id)
        return codec.read_int(value)

    def count_users(self, *, bid_year_id: int) -> int:
        """How many users a year has."""
        value = self._run("count_users", bid_year_id=bid_year_id)
        return codec.read_int(value)

    def find_address(self, *, kind: str, year: int, code: str) -> models.Address | None:
        """Whoever holds an address now, given its parts. A year's code is empty."""
        row = self._run("find_address", kind=kind, year=year, code=code)
        return None if row is None else _as_address(row)

    def find_area(self, *, bid_year_id: int, code: str) -> models.Area | None:
        """One area of a year, by its upper-case code."""
        row = self._run("find_area", bid_year_id=bid_year_id, code=code)
        return None if row is None else _as_area(row)

    def find_audit_event(self, *, idempotency_key: str) -> models.AuditEvent | None:
        """The event that a request has already written."""
        row = self._run("find_audit_event", idempotency_key=idempotency_key)
        return None if row is None else _as_audit_event(row)

    def find_bid_year(self, *, year: int) -> models.BidYear | None:
        """The live year of a number."""
        row = self._run("find_bid_year", year=year)
        return None if row is None else _as_bid_year(row)

    def find_joining_position(self, *, bid_year_id: int, area_id: int, user_id: int) -> int:
        """Where a user from outside would join an area's order, leaving tie-breaks aside: at the
        first bidder who is strictly junior and was not put there by an override, else last.
        """
        value = self._run(
            "find_joining_position", bid_year_id=bid_year_id, area_id=area_id, user_id=user_id
        )
        return codec.read_int(value)

    def find_latest_audit_event(
        self, *, bid_year_id: int, event_type: str
    ) -> models.AuditEvent | None:
        """A year's newest event of one type."""
        row = self._run("find_latest_audit_event", bid_year_id=bid_year_id, event_type=event_type)
        return None if row is None else _as_audit_event(row)

    def find_snapshot_event(self, *, bid_year_id: int) -> models.AuditEvent | None:
        """The canonicalization event that counts: the one that the year's rows link to."""
        row = self._run("find_snapshot_event", bid_year_id=bid_year_id)
        return None if row is None else _as_audit_event(row)

    def find_user(self, *, bid_year_id: int, initials: str) -> models.User | None:
        """One user of a year, by their upper-case initials."""
        row = self._run("find_user", bid_year_id=bid_year_id, initials=initials)
        return None if row is None else _as_user(row)

    def get_address(self, *, kind: str, target_id: int) -> models.Address | None:
        """Today's address of a year, an area or a user."""
        row = self._run("get_address", kind=kind, target_id=target_id)
        return None if row is None else _as_address(row)

    def get_area(self, *, bid_year_id: int, area_id: int) -> models.Area | None:
        """One area of a year, by id."""
        row = self._run("get_area", bid_year_id=bid_year_id, area_id=area_id)
        return None if row is None else _as_area(row)

    def get_bid_year(self, *, bid_year_id: int) -> models.BidYear | None:
        """One year, by id."""
        row = self._run("get_bid_year", bid_year_id=bid_year_id)
        return None if row is None else _as_bid_year(row)

    def get_effective_area_membership(
        self, *, bid_year_id: int, user_id: int
    ) -> models.EffectiveAreaMembership | None:
        """A user's area. Like the next four, it gives no row if a locked year lacks the
        canonical one.
        """
        row = self._run("get_effective_area_membership", bid_year_id=bid_year_id, user_id=user_id)
        return None if row is None else _as_effective_area_membership(row)

    def get_effective_bid_order(
        self, *, bid_year_id: int, user_id: int
    ) -> models.EffectiveBidOrder | None:
        """A user's position in their area's order."""
        row = self._run("get_effective_bid_order", bid_year_id=bid_year_id, user_id=user_id)
        return None if row is None else _as_effective_bid_order(row)

    def get_effective_bid_windows(
        self, *, bid_year_id: int, user_id: int
    ) -> models.EffectiveBidWindows | None:
        """When a user bids."""
        row = self._run("get_effective_bid_windows", bid_year_id=bid_year_id, user_id=user_id)
        return None if row is None else _as_effective_bid_windows(row)

    def get_effective_crew(self, *, bid_year_id: int, user_id: int) -> models.EffectiveCrew | None:
        """A user's crew."""
        row = self._run("get_effective_crew", bid_year_id=bid_year_id, user_id=user_id)
        return None if row is None else _as_effective_crew(row)

    def get_effective_eligibility(
        self, *, bid_year_id: int, user_id: int
    ) -> models.EffectiveEligibility | None:
        """Whether a user may bid."""
        row = self._run("get_effective_eligibility", bid_year_id=bid_year_id, user_id=user_id)
        return None if row is None else _as_effective_eligibility(row)

    def get_effective_user(self, *, bid_year_id: int, user_id: int) -> models.EffectiveUser | None:
        """Everything that holds for one user."""
        row = self._run("get_effective_user", bid_year_id=bid_year_id, user_id=user_id)
        return None if row is None else _as_effective_user(row)

    def get_held_since(self, *, kind: str, target_id: int) -> datetime | None:
        """Since when a year, an area or a user has had today's address: its last rename, or its
        creation.
        """
        value = self._run("get_held_since", kind=kind, target_id=target_id)
        return None if value is None else codec.read_time(value)

    def get_user(self, *, bid_year_id: int, user_id: int) -> models.User | None:
        """One user of a year, by id."""
        row = self._run("get_user", bid_year_id=bid_year_id, user_id=user_id)
        return None if row is None else _as_user(row)

    def list_alias_holders(self, *, alias_text: str, moment: datetime) -> list[models.AliasHolder]:
        """Whom an alias has named up to a moment, best claim first: one in force before one that
        has ended; then, in force, a held address before a mere alias; then the latest.
        """
        return [
            _as_alias_holder(row)
            for row in self._run(
                "list_alias_holders", alias_text=alias_text, moment=codec.write_time(moment)
            )
        ]

    def list_aliases(self, *, target_kind: str, target_id: int) -> list[models.Alias]:
        """Every other name of a year, an area or a user, oldest first."""
        return [
            _as_alias(row)
            for row in self._run("list_aliases", target_kind=target_kind, target_id=target_id)
        ]

    def list_allowed_operations(self, *, bid_year_id: int) -> list[str]:
        """The operations that a year permits right now."""
        return [row[0] for row in self._run("list_allowed_operations", bid_year_id=bid_year_id)]

    def list_areas(self, *, bid_year_id: int) -> list[models.Area]:
        """A year's areas by code, with NO BID last."""
        return [_as_area(row) for row in self._run("list_areas", bid_year_id=bid_year_id)]

    def list_audit_event_types(self) -> list[str]:
        """Every kind of event."""
        return [row[0] for row in self._run("list_audit_event_types")]

    def list_audit_events(
        self,
        *,
        bid_year_id: int,
        user_id: int | None,
        event_type: str | None,
        after_number: int,
        max_rows: int,
    ) -> list[models.AuditEvent]:
        """A year's events, oldest first. A user's are those about them, and those that list them
        under users or moved.
        """
        return [
            _as_audit_event(row)
            for row in self._run(
                "list_audit_events",
                bid_year_id=bid_year_id,
                user_id=user_id,
                event_type=event_type,
                after_number=after_number,
                max_rows=max_rows,
            )
        ]

    def list_audit_stamps(self, *, bid_year_id: int) -> list[models.AuditStamp]:
        """The number, type and time of each event of a year, oldest first, without the payloads."""
        return [
            _as_audit_stamp(row) for row in self._run("list_audit_stamps", bid_year_id=bid_year_id)
        ]

    def list_bid_years(self) -> list[models.BidYear]:
        """Every year, void ones too, earliest first."""
        return [_as_bid_year(row) for row in self._run("list_bid_years")]

    def list_effective_roster(self, *, bid_year_id: int) -> list[models.EffectiveUser]:
        """Everything that holds for each user of a year, by id. A row counts only if
        is_complete.
        """
        return [
            _as_effective_user(row)
            for row in self._run("list_effective_roster", bid_year_id=bid_year_id)
        ]

    def list_installed_guards(self) -> list[models.Guard]:
        """The triggers that are in place."""
        return [_as_guard(row) for row in self._run("list_installed_guards")]

    def list_permissions(self) -> list[models.Permission]:
        """Every cell of the permission matrix."""
        return [_as_permission(row) for row in self._run("list_permissions")]

    def list_positions(
        self, *, bid_year_id: int, area_id: int, first_position: int, last_position: int
    ) -> list[models.Position]:
        """Who holds a run of positions in an area."""
        return [
            _as_position(row)
            for row in self._run(
                "list_positions",
                bid_year_id=bid_year_id,
                area_id=area_id,
                first_position=first_position,
                last_position=last_position,
            )
        ]

    def list_snapshot_users(self, *, bid_year_id: int) -> list[models.SnapshotUser]:
        """What the lock copies for each user."""
        return [
            _as_snapshot_user(row)
            for row in self._run("list_snapshot_users", bid_year_id=bid_year_id)
        ]

    def list_unplaced_initials(self, *, bid_year_id: int) -> list[str]:
        """Who is still in NO BID."""
        return [row[0] for row in self._run("list_unplaced_initials", bid_year_id=bid_year_id)]

    def list_user_types(self) -> list[models.UserType]:
        """Every user type, by code."""
        return [_as_user_type(row) for row in self._run("list_user_types")]

    def list_users(self, *, bid_year_id: int) -> list[models.User]:
        """A year's users, by initials."""
        return [_as_user(row) for row in self._run("list_users", bid_year_id=bid_year_id)]

    def next_sequence_number(self, *, bid_year_id: int) -> int:
        """The number that a year's next event takes."""
        value = self._run("next_sequence_number", bid_year_id=bid_year_id)
        return codec.read_int(value)

    def rank_bidders(self, *, bid_year_id: int) -> list[models.RankedBidder]:
        """Rank each area's bidders by seniority. Tied users share the first of their positions."""
        return [
            _as_ranked_bidder(row) for row in self._run("rank_bidders", bid_year_id=bid_year_id)
        ]

    def read_clock(self) -> datetime:
        """The database's time, which is the only one that goes on the record."""
        value = self._run("read_clock")
        return codec.read_time(value)


class Reader(Querier):
    """The private reads too. Only the orchestration holds one, so these may change."""

    def count_leave_days(self, *, bid_year_id: int) -> int:
        """How many days of leave are held in a year."""
        value = self._run("count_leave_days", bid_year_id=bid_year_id)
        return codec.read_int(value)

    def find_given_line(self, *, bid_year_id: int, user_id: int) -> str | None:
        """The line that a user has won or been given, if that still stands."""
        value: str | None = self._run("find_given_line", bid_year_id=bid_year_id, user_id=user_id)
        return value

    def find_given_pool(self, *, bid_year_id: int, user_id: int) -> str | None:
        """The pool that a user was last given."""
        value: str | None = self._run("find_given_pool", bid_year_id=bid_year_id, user_id=user_id)
        return value

    def find_last_change(self, *, bid_year_id: int) -> datetime | None:
        """When something last happened that could make a wish possible."""
        value = self._run("find_last_change", bid_year_id=bid_year_id)
        return None if value is None else codec.read_time(value)

    def find_last_reorder(self, *, bid_year_id: int, area_id: int) -> datetime | None:
        """When someone last joined an area, or changed position in it."""
        value = self._run("find_last_reorder", bid_year_id=bid_year_id, area_id=area_id)
        return None if value is None else codec.read_time(value)

    def find_last_set_aside(
        self, *, bid_year_id: int, area_id: int, round_number: int
    ) -> datetime | None:
        """When a turn last set a bidder's wishes aside, and so left to others what those would
        have taken.
        """
        value = self._run(
            "find_last_set_aside",
            bid_year_id=bid_year_id,
            area_id=area_id,
            round_number=round_number,
        )
        return None if value is None else codec.read_time(value)

    def find_rules(self, *, bid_year_id: int) -> models.RulesInForce | None:
        """Which rules are in force, if a year has any."""
        row = self._run("find_rules", bid_year_id=bid_year_id)
        return None if row is None else _as_rules_in_force(row)

    def find_schedule_event(
        self, *, bid_year_id: int, before_number: int
    ) -> models.AuditEvent | None:
        """The last event before a sequence number that gave out windows, less its list of users."""
        row = self._run("find_schedule_event", bid_year_id=bid_year_id, before_number=before_number)
        return None if row is None else _as_audit_event(row)

    def find_void_holder(
        self, *, kind: str, year: int, code: str, moment: datetime
    ) -> models.Address | None:
        """Who held an address at a moment, in a year that has been voided since."""
        row = self._run(
            "find_void_holder", kind=kind, year=year, code=code, moment=codec.write_time(moment)
        )
        return None if row is None else _as_address(row)

    def get_balance(self, *, bid_year_id: int, user_id: int) -> models.Balance | None:
        """One user's hours."""
        row = self._run("get_balance", bid_year_id=bid_year_id, user_id=user_id)
        return None if row is None else _as_balance(row)

    def get_bidder(self, *, bid_year_id: int, user_id: int) -> models.Bidder | None:
        """Where a user bids, and on which line. A year with no rules has no row."""
        row = self._run("get_bidder", bid_year_id=bid_year_id, user_id=user_id)
        return None if row is None else _as_bidder(row)

    def get_event_payload(self, *, bid_year_id: int, sequence_number: int) -> JsonObject | None:
        """What one event says."""
        value = self._run(
            "get_event_payload", bid_year_id=bid_year_id, sequence_number=sequence_number
        )
        return None if value is None else json.loads(value)

    def get_round(self, *, bid_year_id: int, area_id: int) -> models.CurrentRound | None:
        """An area's latest round, with its limits and the leave year."""
        row = self._run("get_round", bid_year_id=bid_year_id, area_id=area_id)
        return None if row is None else _as_current_round(row)

    def get_standing(
        self, *, bid_year_id: int, user_id: int, area_id: int, round_number: int, bid_order: int
    ) -> models.Standing | None:
        """Whether a bidder follows a cleared turn, whether they have filed wishes, and their
        window's end.
        """
        row = self._run(
            "get_standing",
            bid_year_id=bid_year_id,
            user_id=user_id,
            area_id=area_id,
            round_number=round_number,
            bid_order=bid_order,
        )
        return None if row is None else _as_standing(row)

    def get_void_address(
        self, *, kind: str, target_id: int, moment: datetime
    ) -> models.Address | None:
        """The last address of a year, an area or a user that has been voided since a moment."""
        row = self._run(
            "get_void_address", kind=kind, target_id=target_id, moment=codec.write_time(moment)
        )
        return None if row is None else _as_address(row)

    def list_all_awards(self, *, bid_year_id: int) -> list[models.StoredAward]:
        """The seal of every bid and grant of days."""
        return [
            _as_stored_award(row) for row in self._run("list_all_awards", bid_year_id=bid_year_id)
        ]

    def list_all_cancellations(self, *, bid_year_id: int) -> list[models.StoredCancellation]:
        """Every day that was given back."""
        return [
            _as_stored_cancellation(row)
            for row in self._run("list_all_cancellations", bid_year_id=bid_year_id)
        ]

    def list_all_turns(self, *, bid_year_id: int) -> list[models.StoredTurn]:
        """Every bid, pass and skip."""
        return [
            _as_stored_turn(row) for row in self._run("list_all_turns", bid_year_id=bid_year_id)
        ]

    def list_area_awarded_days(self, *, bid_year_id: int, area_id: int) -> list[models.AwardedDay]:
        """Every day that was ever awarded in an area, with the events that gave it and took it
        back.
        """
        return [
            _as_awarded_day(row)
            for row in self._run("list_area_awarded_days", bid_year_id=bid_year_id, area_id=area_id)
        ]

    def list_area_balances(self, *, bid_year_id: int, area_id: int) -> list[models.Balance]:
        """The hours of an area's users."""
        return [
            _as_balance(row)
            for row in self._run("list_area_balances", bid_year_id=bid_year_id, area_id=area_id)
        ]

    def list_area_bidders(self, *, bid_year_id: int, area_id: int) -> list[models.Bidder]:
        """The same, for each user of an area."""
        return [
            _as_bidder(row)
            for row in self._run("list_area_bidders", bid_year_id=bid_year_id, area_id=area_id)
        ]

    def list_area_held_days(self, *, bid_year_id: int, area_id: int) -> list[models.UserDay]:
        """The days that an area's users hold, whichever area's slots they take."""
        return [
            _as_user_day(row)
            for row in self._run("list_area_held_days", bid_year_id=bid_year_id, area_id=area_id)
        ]

    def list_area_leave(
        self, *, bid_year_id: int, area_id: int, first_day: date, last_day: date
    ) -> list[models.LeaveDay]:
        """The leave that takes an area's slots between two dates, by day and then in the order
        of award.
        """
        return [
            _as_leave_day(row)
            for row in self._run(
                "list_area_leave",
                bid_year_id=bid_year_id,
                area_id=area_id,
                first_day=first_day.isoformat(),
                last_day=last_day.isoformat(),
            )
        ]

    def list_area_rounds(self, *, bid_year_id: int) -> list[models.LatestRound]:
        """Each area's latest round, by the area's code."""
        return [
            _as_latest_round(row) for row in self._run("list_area_rounds", bid_year_id=bid_year_id)
        ]

    def list_area_turns(
        self, *, bid_year_id: int, area_id: int, round_number: int
    ) -> list[models.AreaTurn]:
        """An area's bidders in order, with what they did in a round. A late bid follows its
        skip.
        """
        return [
            _as_area_turn(row)
            for row in self._run(
                "list_area_turns",
                bid_year_id=bid_year_id,
                area_id=area_id,
                round_number=round_number,
            )
        ]

    def list_availability(self, *, bid_year_id: int, area_id: int) -> list[models.Availability]:
        """How full each day of an area is."""
        return [
            _as_availability(row)
            for row in self._run("list_availability", bid_year_id=bid_year_id, area_id=area_id)
        ]

    def list_balance_changes(self, *, bid_year_id: int) -> list[models.BalanceChange]:
        """Every balance that was given, oldest first."""
        return [
            _as_balance_change(row)
            for row in self._run("list_balance_changes", bid_year_id=bid_year_id)
        ]

    def list_balances(self, *, bid_year_id: int) -> list[models.Balance]:
        """Each user's hours."""
        return [_as_balance(row) for row in self._run("list_balances", bid_year_id=bid_year_id)]

    def list_calendar(self, *, bid_year_id: int, event_number: int) -> list[models.CalendarRow]:
        """Read it back."""
        return [
            _as_calendar_row(row)
            for row in self._run(
                "list_calendar", bid_year_id=bid_year_id, event_number=event_number
            )
        ]

    def list_contenders(
        self, *, bid_year_id: int, area_id: int, user_id: int
    ) -> list[models.Contender]:
        """The other bidders of the area that a user joins, in bid order."""
        return [
            _as_contender(row)
            for row in self._run(
                "list_contenders", bid_year_id=bid_year_id, area_id=area_id, user_id=user_id
            )
        ]

    def list_day_slots(
        self,
        *,
        bid_year_id: int,
        rules_number: int,
        round_number: int,
        area_id: int,
        first_day: date,
        last_day: date,
    ) -> list[models.DaySlots]:
        """The slots of an area's pools in a round, between two dates."""
        return [
            _as_day_slots(row)
            for row in self._run(
                "list_day_slots",
                bid_year_id=bid_year_id,
                rules_number=rules_number,
                round_number=round_number,
                area_id=area_id,
                first_day=first_day.isoformat(),
                last_day=last_day.isoformat(),
            )
        ]

    def list_events_between(
        self, *, bid_year_id: int, after_number: int, last_number: int
    ) -> list[models.AuditEvent]:
        """One page of a record. The caller sorts it, as a payload would overfill the sort buffer
        of MySQL.
        """
        return [
            _as_audit_event(row)
            for row in self._run(
                "list_events_between",
                bid_year_id=bid_year_id,
                after_number=after_number,
                last_number=last_number,
            )
        ]

    def list_held_days(self, *, bid_year_id: int, user_id: int) -> list[models.HeldDay]:
        """The days that one user holds, and the award of each."""
        return [
            _as_held_day(row)
            for row in self._run("list_held_days", bid_year_id=bid_year_id, user_id=user_id)
        ]

    def list_line_changes(self, *, bid_year_id: int) -> list[models.LineChange]:
        """Every line that was won or given."""
        return [
            _as_line_change(row) for row in self._run("list_line_changes", bid_year_id=bid_year_id)
        ]

    def list_line_events(self, *, bid_year_id: int) -> list[models.LineEvent]:
        """The events that may have put a user on another line."""
        return [
            _as_line_event(row) for row in self._run("list_line_events", bid_year_id=bid_year_id)
        ]

    def list_line_holidays(
        self, *, bid_year_id: int, event_number: int
    ) -> list[models.LineHolidayRow]:
        """Read them back."""
        return [
            _as_line_holiday_row(row)
            for row in self._run(
                "list_line_holidays", bid_year_id=bid_year_id, event_number=event_number
            )
        ]

    def list_line_hours(self, *, bid_year_id: int, event_number: int) -> list[models.LineHoursRow]:
        """Read them back."""
        return [
            _as_line_hours_row(row)
            for row in self._run(
                "list_line_hours", bid_year_id=bid_year_id, event_number=event_number
            )
        ]

    def list_lines(self, *, bid_year_id: int, event_number: int) -> list[models.LineRow]:
        """Read them back."""
        return [
            _as_line_row(row)
            for row in self._run("list_lines", bid_year_id=bid_year_id, event_number=event_number)
        ]

    def list_misfit_leave(self, *, bid_year_id: int, area_id: int) -> list[models.Misfit]:
        """Days held by an area's users that no longer fit them, and what has changed."""
        return [
            _as_misfit(row)
            for row in self._run("list_misfit_leave", bid_year_id=bid_year_id, area_id=area_id)
        ]

    def list_page_ends(self, *, bid_year_id: int) -> list[int]:
        """Where to pause when reading a whole record: after every 200 events, and after each one
        that is about no single user, since only those can run to megabytes.
        """
        return [row[0] for row in self._run("list_page_ends", bid_year_id=bid_year_id)]

    def list_pool_changes(self, *, bid_year_id: int) -> list[models.PoolChange]:
        """Every pool that was given."""
        return [
            _as_pool_change(row) for row in self._run("list_pool_changes", bid_year_id=bid_year_id)
        ]

    def list_pool_types(self, *, bid_year_id: int, event_number: int) -> list[models.PoolTypeRow]:
        """Read them back."""
        return [
            _as_pool_type_row(row)
            for row in self._run(
                "list_pool_types", bid_year_id=bid_year_id, event_number=event_number
            )
        ]

    def list_pools(self, *, bid_year_id: int, event_number: int) -> list[models.PoolRow]:
        """Read them back."""
        return [
            _as_pool_row(row)
            for row in self._run("list_pools", bid_year_id=bid_year_id, event_number=event_number)
        ]

    def list_round_steps(self, *, bid_year_id: int) -> list[models.RoundStep]:
        """Every opening and closing. Like the rest of this file, it is for verify to compare."""
        return [
            _as_round_step(row) for row in self._run("list_round_steps", bid_year_id=bid_year_id)
        ]

    def list_rounds(self, *, bid_year_id: int, event_number: int) -> list[models.RoundRow]:
        """Read them back."""
        return [
            _as_round_row(row)
            for row in self._run("list_rounds", bid_year_id=bid_year_id, event_number=event_number)
        ]

    def list_rules_events(self, *, bid_year_id: int) -> list[models.EventRow]:
        """Each setting of a year's rules. The caller sorts these too."""
        return [
            _as_event_row(row) for row in self._run("list_rules_events", bid_year_id=bid_year_id)
        ]

    def list_slots(self, *, bid_year_id: int, event_number: int) -> list[models.SlotRow]:
        """Read them back."""
        return [
            _as_slot_row(row)
            for row in self._run("list_slots", bid_year_id=bid_year_id, event_number=event_number)
        ]

    def list_taken_seats(self, *, bid_year_id: int, area_id: int) -> list[models.TakenSeat]:
        """Who has a seat on which of an area's lines."""
        return [
            _as_taken_seat(row)
            for row in self._run("list_taken_seats", bid_year_id=bid_year_id, area_id=area_id)
        ]

    def list_turn_events(self, *, bid_year_id: int, user_id: int) -> list[models.EventRow]:
        """What happened in one user's turns. The caller sorts it, as MySQL sorts no large
        payload.
        """
        return [
            _as_event_row(row)
            for row in self._run("list_turn_events", bid_year_id=bid_year_id, user_id=user_id)
        ]

    def list_user_aliases(self, *, bid_year_id: int, moment: datetime) -> list[models.UserAlias]:
        """Every other name that a year's users have had up to a moment, to match the rows of a
        file. Best claim first, as in list_alias_holders.
        """
        return [
            _as_user_alias(row)
            for row in self._run(
                "list_user_aliases", bid_year_id=bid_year_id, moment=codec.write_time(moment)
            )
        ]

    def list_user_awarded_days(self, *, bid_year_id: int, user_id: int) -> list[models.AwardedDay]:
        """The same for one user."""
        return [
            _as_awarded_day(row)
            for row in self._run("list_user_awarded_days", bid_year_id=bid_year_id, user_id=user_id)
        ]

    def list_user_leave(self, *, bid_year_id: int, user_id: int) -> list[models.LeaveDay]:
        """One user's leave, by day."""
        return [
            _as_leave_day(row)
            for row in self._run("list_user_leave", bid_year_id=bid_year_id, user_id=user_id)
        ]

    def list_user_turns(
        self, *, bid_year_id: int, user_id: int, round_number: int
    ) -> list[models.TurnRow]:
        """What one user did in a round, wherever they are now, oldest first."""
        return [
            _as_turn_row(row)
            for row in self._run(
                "list_user_turns",
                bid_year_id=bid_year_id,
                user_id=user_id,
                round_number=round_number,
            )
        ]

    def list_user_wishes(self, *, bid_year_id: int, user_id: int) -> list[models.FiledWish]:
        """One user's latest wishes for each round."""
        return [
            _as_filed_wish(row)
            for row in self._run("list_user_wishes", bid_year_id=bid_year_id, user_id=user_id)
        ]

    def list_users_to_lock(self, *, bid_year_id: int) -> list[models.UserToLock]:
        """All that the lock freezes of each user, with the dates left as text. The caller builds
        the JSON, because MariaDB cuts JSON_ARRAYAGG off at 1 MiB without a word.
        """
        return [
            _as_user_to_lock(row)
            for row in self._run("list_users_to_lock", bid_year_id=bid_year_id)
        ]

    def list_waiting(
        self, *, bid_year_id: int, area_id: int, last_position: int
    ) -> list[models.Waiter]:
        """Who is waiting in an area's open round, down to a position."""
        return [
            _as_waiter(row)
            for row in self._run(
                "list_waiting",
                bid_year_id=bid_year_id,
                area_id=area_id,
                last_position=last_position,
            )
        ]

    def list_waiting_wishes(
        self, *, bid_year_id: int, area_id: int, last_position: int
    ) -> list[models.FiledWish]:
        """The unspent wishes of those who are waiting in an area's open round, down to a
        position.
        """
        return [
            _as_filed_wish(row)
            for row in self._run(
                "list_waiting_wishes",
                bid_year_id=bid_year_id,
                area_id=area_id,
                last_position=last_position,
            )
        ]

    def list_wish_outcomes(
        self, *, bid_year_id: int, area_id: int, first_day: date, last_day: date
    ) -> list[models.WishOutcome]:
        """The events that may tell the fate of a wish for these days, by an area's bidders.
        Spent wishes may since have been replaced, so each of their events is given.
        """
        return [
            _as_wish_outcome(row)
            for row in self._run(
                "list_wish_outcomes",
                bid_year_id=bid_year_id,
                area_id=area_id,
                first_day=first_day.isoformat(),
                last_day=last_day.isoformat(),
            )
        ]

    def list_wishers(self, *, bid_year_id: int) -> list[int]:
        """Everyone who has ever filed wishes in a year, by id."""
        return [row[0] for row in self._run("list_wishers", bid_year_id=bid_year_id)]

    def list_wishes(self, *, bid_year_id: int) -> list[models.FiledWish]:
        """Everyone's latest wishes for each round."""
        return [_as_filed_wish(row) for row in self._run("list_wishes", bid_year_id=bid_year_id)]

    def list_wishes_between(
        self, *, bid_year_id: int, first_user_id: int, last_user_id: int
    ) -> list[models.FiledWish]:
        """The latest wishes of a range of users, so that a large year can be read in parts.
        Without `+ 0`, SQLite would read the whole range again for each user.
        """
        return [
            _as_filed_wish(row)
            for row in self._run(
                "list_wishes_between",
                bid_year_id=bid_year_id,
                first_user_id=first_user_id,
                last_user_id=last_user_id,
            )
        ]

    def list_without_balance(self, *, bid_year_id: int, area_id: int) -> list[str]:
        """An area's bidders who have neither a service date nor given hours."""
        return [
            row[0]
            for row in self._run("list_without_balance", bid_year_id=bid_year_id, area_id=area_id)
        ]

    def list_workdays(
        self,
        *,
        bid_year_id: int,
        rules_number: int,
        line_number: int,
        first_day: date,
        last_day: date,
    ) -> list[models.Workday]:
        """A line's workdays between two dates."""
        return [
            _as_workday(row)
            for row in self._run(
                "list_workdays",
                bid_year_id=bid_year_id,
                rules_number=rules_number,
                line_number=line_number,
                first_day=first_day.isoformat(),
                last_day=last_day.isoformat(),
            )
        ]


class Writer:
    """Every write. Only actions hold one: a write belongs with its event."""

    def __init__(self, run: _Run) -> None:
        self._run = run

    def apply_staged_positions(self, *, bid_year_id: int, event_id: int) -> int:
        """Give every staged user their staged position."""
        return int(self._run("apply_staged_positions", bid_year_id=bid_year_id, event_id=event_id))

    def apply_staged_windows(self, *, bid_year_id: int, event_id: int) -> int:
        """Give every staged user their staged window, which ends any override of theirs."""
        return int(self._run("apply_staged_windows", bid_year_id=bid_year_id, event_id=event_id))

    def clear_staged(self, *, bid_year_id: int) -> int:
        """Empty the scratch space."""
        return int(self._run("clear_staged", bid_year_id=bid_year_id))

    def copy_area_membership(self, *, bid_year_id: int, audit_event_id: int) -> int:
        """Lock in who is in which area, one row per user of the year."""
        return int(
            self._run(
                "copy_area_membership", bid_year_id=bid_year_id, audit_event_id=audit_event_id
            )
        )

    def copy_bid_order(self, *, bid_year_id: int, audit_event_id: int) -> int:
        """Give each user an empty position, for the order to fill."""
        return int(
            self._run("copy_bid_order", bid_year_id=bid_year_id, audit_event_id=audit_event_id)
        )

    def copy_bid_windows(self, *, bid_year_id: int, audit_event_id: int) -> int:
        """Give each user an empty window, for the schedule to fill."""
        return int(
            self._run("copy_bid_windows", bid_year_id=bid_year_id, audit_event_id=audit_event_id)
        )

    def copy_crew(self, *, bid_year_id: int, audit_event_id: int) -> int:
        """Lock in who is on which crew."""
        return int(self._run("copy_crew", bid_year_id=bid_year_id, audit_event_id=audit_event_id))

    def copy_eligibility(self, *, bid_year_id: int, audit_event_id: int) -> int:
        """Lock in who may bid."""
        return int(
            self._run("copy_eligibility", bid_year_id=bid_year_id, audit_event_id=audit_event_id)
        )

    def delete_area(self, *, area_id: int) -> int:
        """Remove an area."""
        return int(self._run("delete_area", area_id=area_id))

    def delete_staged_users(self, *, bid_year_id: int) -> int:
        """Remove every staged user."""
        return int(self._run("delete_staged_users", bid_year_id=bid_year_id))

    def delete_user(self, *, user_id: int) -> int:
        """Remove a user."""
        return int(self._run("delete_user", user_id=user_id))

    def insert_alias(
        self,
        *,
        alias_text: str,
        alias_kind: str,
        target_kind: str,
        target_id: int,
        valid_from: datetime,
        valid_until: datetime | None,
        created_by: str,
        rationale: str | None,
        scenario_ref: str | None,
    ) -> int:
        """Give a year, an area or a user another name."""
        return int(
            self._run(
                "insert_alias",
                alias_text=alias_text,
                alias_kind=alias_kind,
                target_kind=target_kind,
                target_id=target_id,
                valid_from=codec.write_time(valid_from),
                valid_until=None if valid_until is None else codec.write_time(valid_until),
                created_by=created_by,
                rationale=rationale,
                scenario_ref=scenario_ref,
            )
        )

    def insert_area(self, *, bid_year_id: int, code: str, name: str | None) -> int:
        """Add one area."""
        return int(self._run("insert_area", bid_year_id=bid_year_id, code=code, name=name))

    def insert_areas(self, *, rows: Iterable[models.NewArea]) -> None:
        """Add areas, in batches."""
        self._run(
            "insert_areas",
            [{"bid_year_id": row.bid_year_id, "code": row.code, "name": row.name} for row in rows],
        )

    def insert_audit_event(
        self,
        *,
        bid_year_id: int,
        sequence_number: int,
        event_type: str,
        actor: str,
        user_id: int | None,
        idempotency_key: str | None,
        payload: JsonObject,
    ) -> int:
        """Put one event on the record."""
        return int(
            self._run(
                "insert_audit_event",
                bid_year_id=bid_year_id,
                sequence_number=sequence_number,
                event_type=event_type,
                actor=actor,
                user_id=user_id,
                idempotency_key=idempotency_key,
                payload=codec.write_json(payload),
            )
        )

    def insert_balance_changes(self, *, rows: Iterable[models.BalanceChange]) -> None:
        """Give users their hours."""
        self._run(
            "insert_balance_changes",
            [
                {
                    "bid_year_id": row.bid_year_id,
                    "event_number": row.event_number,
                    "user_id": row.user_id,
                    "accrued": None if row.accrued is None else codec.write_float(row.accrued),
                    "carried": codec.write_float(row.carried),
                }
                for row in rows
            ],
        )

    def insert_bid_year(
        self, *, year: int, label: str | None, start_date: date | None, pay_periods: int | None
    ) -> int:
        """Start a year as a Draft. A trigger gives it its NO BID area."""
        return int(
            self._run(
                "insert_bid_year",
                year=year,
                label=label,
                start_date=None if start_date is None else start_date.isoformat(),
                pay_periods=pay_periods,
            )
        )

    def insert_calendar(self, *, rows: Iterable[models.CalendarRow]) -> None:
        """Store the days of the leave year."""
        self._run(
            "insert_calendar",
            [
                {
                    "bid_year_id": row.bid_year_id,
                    "event_number": row.event_number,
                    "day": row.day.isoformat(),
                    "day_number": row.day_number,
                    "weekday": row.weekday,
                    "pay_period": row.pay_period,
                    "holiday": row.holiday,
                }
                for row in rows
            ],
        )

    def insert_cancellations(self, *, rows: Iterable[models.NewCancellation]) -> None:
        """Give days back."""
        self._run(
            "insert_cancellations",
            [
                {
                    "bid_year_id": row.bid_year_id,
                    "event_number": row.event_number,
                    "user_id": row.user_id,
                    "award_number": row.award_number,
                    "day": row.day.isoformat(),
                    "reason": row.reason,
                }
                for row in rows
            ],
        )

    def insert_leave_days(self, *, rows: Iterable[models.NewLeaveDay]) -> None:
        """Name the days of a bid or a grant."""
        self._run(
            "insert_leave_days",
            [
                {
                    "bid_year_id": row.bid_year_id,
                    "event_number": row.event_number,
                    "user_id": row.user_id,
                    "day": row.day.isoformat(),
                    "area_id": row.area_id,
                    "pool": row.pool,
                    "crew": row.crew,
                    "hours": codec.write_float(row.hours),
                    "is_holiday": row.is_holiday,
                    "group_number": row.group_number,
                }
                for row in rows
            ],
        )

    def insert_line_change(
        self,
        *,
        bid_year_id: int,
        event_number: int,
        user_id: int,
        area_id: int,
        pool: str,
        line_code: str | None,
        round_number: int | None,
        takes_seat: bool,
        reason: str | None,
    ) -> int:
        """Put a user on a line. The guard counts the seats."""
        return int(
            self._run(
                "insert_line_change",
                bid_year_id=bid_year_id,
                event_number=event_number,
                user_id=user_id,
                area_id=area_id,
                pool=pool,
                line_code=line_code,
                round_number=round_number,
                takes_seat=takes_seat,
                reason=reason,
            )
        )

    def insert_line_holidays(self, *, rows: Iterable[models.LineHolidayRow]) -> None:
        """Store each line's own holidays."""
        self._run(
            "insert_line_holidays",
            [
                {
                    "bid_year_id": row.bid_year_id,
                    "event_number": row.event_number,
                    "line_number": row.line_number,
                    "day": row.day.isoformat(),
                }
                for row in rows
            ],
        )

    def insert_line_hours(self, *, rows: Iterable[models.LineHoursRow]) -> None:
        """Store the workdays of each line's cycle."""
        self._run(
            "insert_line_hours",
            [
                {
                    "bid_year_id": row.bid_year_id,
                    "event_number": row.event_number,
                    "line_number": row.line_number,
                    "cycle_day": row.cycle_day,
                    "hours": codec.write_float(row.hours),
                }
                for row in rows
            ],
        )

    def insert_lines(self, *, rows: Iterable[models.LineRow]) -> None:
        """Store the lines."""
        self._run(
            "insert_lines",
            [
                {
                    "bid_year_id": row.bid_year_id,
                    "event_number": row.event_number,
                    "line_number": row.line_number,
                    "code": row.code,
                    "area_id": row.area_id,
                    "pool": row.pool,
                    "crews": row.crews,
                    "seats": row.seats,
                    "cycle_days": row.cycle_days,
                }
                for row in rows
            ],
        )

    def insert_pool_change(
        self, *, bid_year_id: int, event_number: int, user_id: int, pool: str | None, reason: str
    ) -> int:
        """Put a user in a pool, or back in that of their type."""
        return int(
            self._run(
                "insert_pool_change",
                bid_year_id=bid_year_id,
                event_number=event_number,
                user_id=user_id,
                pool=pool,
                reason=reason,
            )
        )

    def insert_pool_types(self, *, rows: Iterable[models.PoolTypeRow]) -> None:
        """Store which user types are in which pool."""
        self._run(
            "insert_pool_types",
            [
                {
                    "bid_year_id": row.bid_year_id,
                    "event_number": row.event_number,
                    "user_type": row.user_type,
                    "pool": row.pool,
                }
                for row in rows
            ],
        )

    def insert_pools(self, *, rows: Iterable[models.PoolRow]) -> None:
        """Store the pools."""
        self._run(
            "insert_pools",
            [
                {"bid_year_id": row.bid_year_id, "event_number": row.event_number, "pool": row.pool}
                for row in rows
            ],
        )

    def insert_round_steps(self, *, rows: Iterable[models.RoundStep]) -> None:
        """Open or close a round, in some areas."""
        self._run(
            "insert_round_steps",
            [
                {
                    "bid_year_id": row.bid_year_id,
                    "event_number": row.event_number,
                    "area_id": row.area_id,
                    "round_number": row.round_number,
                    "step": row.step,
                }
                for row in rows
            ],
        )

    def insert_rounds(self, *, rows: Iterable[models.RoundRow]) -> None:
        """Store the rounds."""
        self._run(
            "insert_rounds",
            [
                {
                    "bid_year_id": row.bid_year_id,
                    "event_number": row.event_number,
                    "round_number": row.round_number,
                    "name": row.name,
                    "awards": row.awards,
                    "max_days": row.max_days,
                    "max_hours": None
                    if row.max_hours is None
                    else codec.write_float(row.max_hours),
                    "max_holidays": row.max_holidays,
                    "max_groups": row.max_groups,
                    "group_kind": row.group_kind,
                    "min_run": row.min_run,
                    "max_run": row.max_run,
                    "balance": row.balance,
                    "holidays": row.holidays,
                    "late_bids": row.late_bids,
                }
                for row in rows
            ],
        )

    def insert_seniority(
        self,
        *,
        bid_year_id: int,
        user_id: int,
        cumulative_bu_date: date | None,
        bu_date: date | None,
        eod_date: date | None,
        scd_date: date | None,
        lottery: int | None,
        reason: str,
        event_id: int,
    ) -> int:
        """Correct a user's seniority for the first time."""
        return int(
            self._run(
                "insert_seniority",
                bid_year_id=bid_year_id,
                user_id=user_id,
                cumulative_bu_date=None
                if cumulative_bu_date is None
                else cumulative_bu_date.isoformat(),
                bu_date=None if bu_date is None else bu_date.isoformat(),
                eod_date=None if eod_date is None else eod_date.isoformat(),
                scd_date=None if scd_date is None else scd_date.isoformat(),
                lottery=lottery,
                reason=reason,
                event_id=event_id,
            )
        )

    def insert_slots(self, *, rows: Iterable[models.SlotRow]) -> None:
        """Store the slots."""
        self._run(
            "insert_slots",
            [
                {
                    "bid_year_id": row.bid_year_id,
                    "event_number": row.event_number,
                    "slot_number": row.slot_number,
                    "area_id": row.area_id,
                    "pool": row.pool,
                    "rounds": row.rounds,
                    "weekdays": row.weekdays,
                    "from_day": None if row.from_day is None else row.from_day.isoformat(),
                    "to_day": None if row.to_day is None else row.to_day.isoformat(),
                    "per_day": row.per_day,
                    "per_crew": row.per_crew,
                }
                for row in rows
            ],
        )

    def insert_turn(
        self,
        *,
        bid_year_id: int,
        event_number: int,
        user_id: int,
        round_number: int,
        area_id: int,
        bid_order: int,
        in_turn: bool,
        outcome: str,
        ended_at: datetime,
        reason: str | None,
    ) -> int:
        """End a bidder's wait. The guard checks that it is their turn."""
        return int(
            self._run(
                "insert_turn",
                bid_year_id=bid_year_id,
                event_number=event_number,
                user_id=user_id,
                round_number=round_number,
                area_id=area_id,
                bid_order=bid_order,
                in_turn=in_turn,
                outcome=outcome,
                ended_at=codec.write_time(ended_at),
                reason=reason,
            )
        )

    def insert_user_types(self, *, rows: Iterable[models.NewUserType]) -> None:
        """Define user types, in batches."""
        self._run("insert_user_types", [{"code": row.code, "name": row.name} for row in rows])

    def insert_users(self, *, rows: Iterable[models.NewUser]) -> None:
        """Add users, in batches. VALUES holds only parameters, or PyMySQL would send one row at
        a time.
        """
        self._run(
            "insert_users",
            [
                {
                    "bid_year_id": row.bid_year_id,
                    "initials": row.initials,
                    "name": row.name,
                    "area_id": row.area_id,
                    "crew": row.crew,
                    "user_type": row.user_type,
                    "cumulative_bu_date": None
                    if row.cumulative_bu_date is None
                    else row.cumulative_bu_date.isoformat(),
                    "bu_date": None if row.bu_date is None else row.bu_date.isoformat(),
                    "eod_date": None if row.eod_date is None else row.eod_date.isoformat(),
                    "scd_date": None if row.scd_date is None else row.scd_date.isoformat(),
                    "lottery": row.lottery,
                    "excluded_from_bidding": row.excluded_from_bidding,
                }
                for row in rows
            ],
        )

    def insert_wishes(self, *, rows: Iterable[models.NewWish]) -> None:
        """Name bidders' wishes."""
        self._run(
            "insert_wishes",
            [
                {
                    "bid_year_id": row.bid_year_id,
                    "event_number": row.event_number,
                    "user_id": row.user_id,
                    "round_number": row.round_number,
                    "wish_rank": row.wish_rank,
                    "line_code": row.line_code,
                    "first_day": None if row.first_day is None else row.first_day.isoformat(),
                    "last_day": None if row.last_day is None else row.last_day.isoformat(),
                }
                for row in rows
            ],
        )

    def lock_bid_year(self, *, bid_year_id: int) -> int:
        """Put this transaction in line with the year's other writers. It is a write, not FOR
        UPDATE, because only a write is seen by the other nodes of a cluster.
        """
        return int(self._run("lock_bid_year", bid_year_id=bid_year_id))

    def rename_area(self, *, area_id: int, code: str, name: str | None) -> int:
        """Set an area's code and name."""
        return int(self._run("rename_area", area_id=area_id, code=code, name=name))

    def roll_over_areas(self, *, bid_year_id: int, from_bid_year_id: int) -> int:
        """Give a new year the areas of an earlier one."""
        return int(
            self._run("roll_over_areas", bid_year_id=bid_year_id, from_bid_year_id=from_bid_year_id)
        )

    def roll_over_users(self, *, bid_year_id: int, from_bid_year_id: int) -> int:
        """Give a new year the users of an earlier one, each with their effective values."""
        return int(
            self._run("roll_over_users", bid_year_id=bid_year_id, from_bid_year_id=from_bid_year_id)
        )

    def seal_award(
        self,
        *,
        bid_year_id: int,
        event_number: int,
        user_id: int,
        round_number: int | None,
        rules_number: int,
        area_id: int,
        area_round: int,
        pool: str,
        crew: int | None,
        line_number: int,
        over_capacity: bool,
        reason: str | None,
    ) -> int:
        """Make those days count. The guards judge them against the limits, the balance and the
        slots.
        """
        return int(
            self._run(
                "seal_award",
                bid_year_id=bid_year_id,
                event_number=event_number,
                user_id=user_id,
                round_number=round_number,
                rules_number=rules_number,
                area_id=area_id,
                area_round=area_round,
                pool=pool,
                crew=crew,
                line_number=line_number,
                over_capacity=over_capacity,
                reason=reason,
            )
        )

    def seal_rules(
        self,
        *,
        bid_year_id: int,
        event_number: int,
        first_day: date,
        last_day: date,
        pay_periods: int,
        in_lieu: str,
        round_balance_up_to: float | None,
    ) -> int:
        """Put the rows above in force. The guard checks that they drop nothing that is in use."""
        return int(
            self._run(
                "seal_rules",
                bid_year_id=bid_year_id,
                event_number=event_number,
                first_day=first_day.isoformat(),
                last_day=last_day.isoformat(),
                pay_periods=pay_periods,
                in_lieu=in_lieu,
                round_balance_up_to=None
                if round_balance_up_to is None
                else codec.write_float(round_balance_up_to),
            )
        )

    def seal_wish_lists(self, *, rows: Iterable[models.WishSeal]) -> None:
        """Make those wishes count in place of any earlier; or say that none could be granted."""
        self._run(
            "seal_wish_lists",
            [
                {
                    "bid_year_id": row.bid_year_id,
                    "event_number": row.event_number,
                    "user_id": row.user_id,
                    "round_number": row.round_number,
                    "is_spent": row.is_spent,
                }
                for row in rows
            ],
        )

    def set_area_membership(
        self, *, bid_year_id: int, user_id: int, area_id: int, reason: str | None, event_id: int
    ) -> int:
        """Move a user to another area. Here and below, a reason marks the row as overridden."""
        return int(
            self._run(
                "set_area_membership",
                bid_year_id=bid_year_id,
                user_id=user_id,
                area_id=area_id,
                reason=reason,
                event_id=event_id,
            )
        )

    def set_bid_order(
        self,
        *,
        bid_year_id: int,
        user_id: int,
        bid_order: int | None,
        reason: str | None,
        event_id: int,
    ) -> int:
        """Give a user a position, or take it away. The caller has made room, or closed the gap."""
        return int(
            self._run(
                "set_bid_order",
                bid_year_id=bid_year_id,
                user_id=user_id,
                bid_order=bid_order,
                reason=reason,
                event_id=event_id,
            )
        )

    def set_bid_windows(
        self,
        *,
        bid_year_id: int,
        user_id: int,
        window_start: datetime | None,
        window_end: datetime | None,
        reason: str | None,
        event_id: int,
    ) -> int:
        """Give a user a window, or take it away."""
        return int(
            self._run(
                "set_bid_windows",
                bid_year_id=bid_year_id,
                user_id=user_id,
                window_start=None if window_start is None else codec.write_window(window_start),
                window_end=None if window_end is None else codec.write_window(window_end),
                reason=reason,
                event_id=event_id,
            )
        )

    def set_bootstrap_complete(self, *, bid_year_id: int, bootstrap_complete: bool) -> int:
        """Set or clear the flag that says the roster is built."""
        return int(
            self._run(
                "set_bootstrap_complete",
                bid_year_id=bid_year_id,
                bootstrap_complete=bootstrap_complete,
            )
        )

    def set_crew(
        self, *, bid_year_id: int, user_id: int, crew: int | None, reason: str | None, event_id: int
    ) -> int:
        """Move a user to another crew, or to none."""
        return int(
            self._run(
                "set_crew",
                bid_year_id=bid_year_id,
                user_id=user_id,
                crew=crew,
                reason=reason,
                event_id=event_id,
            )
        )

    def set_eligibility(
        self, *, bid_year_id: int, user_id: int, can_bid: bool, reason: str | None, event_id: int
    ) -> int:
        """Let a user bid, or stop them."""
        return int(
            self._run(
                "set_eligibility",
                bid_year_id=bid_year_id,
                user_id=user_id,
                can_bid=can_bid,
                reason=reason,
                event_id=event_id,
            )
        )

    def set_seniority(
        self,
        *,
        bid_year_id: int,
        user_id: int,
        cumulative_bu_date: date | None,
        bu_date: date | None,
        eod_date: date | None,
        scd_date: date | None,
        lottery: int | None,
        reason: str,
        event_id: int,
    ) -> int:
        """Correct it again."""
        return int(
            self._run(
                "set_seniority",
                bid_year_id=bid_year_id,
                user_id=user_id,
                cumulative_bu_date=None
                if cumulative_bu_date is None
                else cumulative_bu_date.isoformat(),
                bu_date=None if bu_date is None else bu_date.isoformat(),
                eod_date=None if eod_date is None else eod_date.isoformat(),
                scd_date=None if scd_date is None else scd_date.isoformat(),
                lottery=lottery,
                reason=reason,
                event_id=event_id,
            )
        )

    def stage_positions(self, *, rows: Iterable[models.StagedPosition]) -> None:
        """Hold positions for apply_staged_positions."""
        self._run(
            "stage_positions",
            [
                {"bid_year_id": row.bid_year_id, "user_id": row.user_id, "bid_order": row.bid_order}
                for row in rows
            ],
        )

    def stage_users(self, *, rows: Iterable[models.StagedUser]) -> None:
        """Hold users' new values for update_staged_users, or just their ids for
        delete_staged_users.
        """
        self._run(
            "stage_users",
            [
                {
                    "bid_year_id": row.bid_year_id,
                    "user_id": row.user_id,
                    "name": row.name,
                    "area_id": row.area_id,
                    "crew": row.crew,
                    "user_type": row.user_type,
                    "cumulative_bu_date": None
                    if row.cumulative_bu_date is None
                    else row.cumulative_bu_date.isoformat(),
                    "bu_date": None if row.bu_date is None else row.bu_date.isoformat(),
                    "eod_date": None if row.eod_date is None else row.eod_date.isoformat(),
                    "scd_date": None if row.scd_date is None else row.scd_date.isoformat(),
                    "lottery": row.lottery,
                    "excluded_from_bidding": row.excluded_from_bidding,
                }
                for row in rows
            ],
        )

    def stage_windows(self, *, rows: Iterable[models.StagedWindow]) -> None:
        """Hold windows for apply_staged_windows."""
        self._run(
            "stage_windows",
            [
                {
                    "bid_year_id": row.bid_year_id,
                    "user_id": row.user_id,
                    "window_start": None
                    if row.window_start is None
                    else codec.write_window(row.window_start),
                    "window_end": None
                    if row.window_end is None
                    else codec.write_window(row.window_end),
                }
                for row in rows
            ],
        )

    def step_bid_year(self, *, bid_year_id: int, lifecycle_state: models.BidYearLifecycle) -> int:
        """Move a year to another state. The guards judge the step; staying put matches no row."""
        return int(
            self._run(
                "step_bid_year", bid_year_id=bid_year_id, lifecycle_state=lifecycle_state.value
            )
        )

    def update_bid_year(
        self,
        *,
        bid_year_id: int,
        year: int,
        label: str | None,
        start_date: date | None,
        pay_periods: int | None,
    ) -> int:
        """Set a year's number and metadata."""
        return int(
            self._run(
                "update_bid_year",
                bid_year_id=bid_year_id,
                year=year,
                label=label,
                start_date=None if start_date is None else start_date.isoformat(),
                pay_periods=pay_periods,
            )
        )

    def update_staged_users(self, *, bid_year_id: int) -> int:
        """Give every staged user their staged values."""
        return int(self._run("update_staged_users", bid_year_id=bid_year_id))

    def update_user(
        self,
        *,
        user_id: int,
        initials: str,
        name: str,
        area_id: int,
        crew: int | None,
        user_type: str | None,
        cumulative_bu_date: date | None,
        bu_date: date | None,
        eod_date: date | None,
        scd_date: date | None,
        lottery: int | None,
        excluded_from_bidding: bool,
    ) -> int:
        """Set every field of one user. The guards look only at those that change."""
        return int(
            self._run(
                "update_user",
                user_id=user_id,
                initials=initials,
                name=name,
                area_id=area_id,
                crew=crew,
                user_type=user_type,
                cumulative_bu_date=None
                if cumulative_bu_date is None
                else cumulative_bu_date.isoformat(),
                bu_date=None if bu_date is None else bu_date.isoformat(),
                eod_date=None if eod_date is None else eod_date.isoformat(),
                scd_date=None if scd_date is None else scd_date.isoformat(),
                lottery=lottery,
                excluded_from_bidding=excluded_from_bidding,
            )
        )

    def void_bid_year(self, *, bid_year_id: int) -> int:
        """Mark a year as void, from the time of its voiding event."""
        return int(self._run("void_bid_year", bid_year_id=bid_year_id))


def _as_address(row: _Row) -> models.Address:
    return models.Address(row[0], codec.read_int(row[1]), codec.read_int(row[2]), row[3])


def _as_alias(row: _Row) -> models.Alias:
    return models.Alias(
        row[0],
        row[1],
        row[2],
        row[3],
        row[4],
        row[5],
        codec.read_time(row[6]),
        None if row[7] is None else codec.read_time(row[7]),
        row[8],
        row[9],
        row[10],
    )


def _as_alias_holder(row: _Row) -> models.AliasHolder:
    return models.AliasHolder(row[0], row[1], bool(row[2]))


def _as_area(row: _Row) -> models.Area:
    return models.Area(row[0], row[1], row[2], row[3], bool(row[4]), codec.read_time(row[5]))


def _as_area_turn(row: _Row) -> models.AreaTurn:
    return models.AreaTurn(
        row[0], row[1], row[2], row[3], None if row[4] is None else codec.read_time(row[4])
    )


def _as_audit_event(row: _Row) -> models.AuditEvent:
    return models.AuditEvent(
        row[0],
        row[1],
        row[2],
        row[3],
        row[4],
        row[5],
        codec.read_time(row[6]),
        row[7],
        row[8],
        json.loads(row[9]),
    )


def _as_audit_stamp(row: _Row) -> models.AuditStamp:
    return models.AuditStamp(row[0], row[1], codec.read_time(row[2]))


def _as_availability(row: _Row) -> models.Availability:
    return models.Availability(
        row[0],
        row[1],
        codec.read_date(row[2]),
        codec.read_int(row[3]),
        codec.read_int(row[4]),
        codec.read_int(row[5]),
        None if row[6] is None else codec.read_int(row[6]),
        row[7],
    )


def _as_awarded_day(row: _Row) -> models.AwardedDay:
    return models.AwardedDay(row[0], row[1], codec.read_date(row[2]), row[3], row[4])


def _as_balance(row: _Row) -> models.Balance:
    return models.Balance(
        codec.read_int(row[0]),
        row[1],
        None if row[2] is None else float(row[2]),
        float(row[3]),
        float(row[4]),
    )


def _as_balance_change(row: _Row) -> models.BalanceChange:
    return models.BalanceChange(
        row[0], row[1], row[2], None if row[3] is None else float(row[3]), float(row[4])
    )


def _as_bid_year(row: _Row) -> models.BidYear:
    return models.BidYear(
        row[0],
        row[1],
        row[2],
        None if row[3] is None else codec.read_date(row[3]),
        row[4],
        bool(row[5]),
        models.BidYearLifecycle(row[6]),
        row[7],
        codec.read_time(row[8]),
        codec.read_time(row[9]),
        row[10],
        row[11],
        row[12],
        None if row[13] is None else codec.read_time(row[13]),
    )


def _as_bidder(row: _Row) -> models.Bidder:
    return models.Bidder(
        codec.read_int(row[0]),
        row[1],
        codec.read_int(row[2]),
        None if row[3] is None else codec.read_int(row[3]),
        row[4],
        codec.read_int(row[5]),
        row[6],
        row[7],
    )


def _as_calendar_row(row: _Row) -> models.CalendarRow:
    return models.CalendarRow(
        row[0], row[1], codec.read_date(row[2]), row[3], row[4], row[5], row[6]
    )


def _as_contender(row: _Row) -> models.Contender:
    return models.Contender(
        codec.read_int(row[0]),
        None if row[1] is None else codec.read_date(row[1]),
        None if row[2] is None else codec.read_date(row[2]),
        None if row[3] is None else codec.read_date(row[3]),
        None if row[4] is None else codec.read_date(row[4]),
        None if row[5] is None else codec.read_int(row[5]),
        bool(row[6]),
    )


def _as_current_round(row: _Row) -> models.CurrentRound:
    return models.CurrentRound(
        codec.read_int(row[0]),
        codec.read_int(row[1]),
        row[2],
        codec.read_int(row[3]),
        codec.read_int(row[4]),
        row[5],
        None if row[6] is None else codec.read_time(row[6]),
        codec.read_date(row[7]),
        codec.read_date(row[8]),
        float(row[9]),
        row[10],
        row[11],
        row[12],
        None if row[13] is None else float(row[13]),
        row[14],
        row[15],
        row[16],
        row[17],
        row[18],
        row[19],
        row[20],
        bool(row[21]),
    )


def _as_day_slots(row: _Row) -> models.DaySlots:
    return models.DaySlots(
        row[0],
        codec.read_date(row[1]),
        codec.read_int(row[2]),
        None if row[3] is None else codec.read_int(row[3]),
    )


def _as_effective_area_membership(row: _Row) -> models.EffectiveAreaMembership:
    return models.EffectiveAreaMembership(codec.read_int(row[0]), row[1], bool(row[2]), row[3])


def _as_effective_bid_order(row: _Row) -> models.EffectiveBidOrder:
    return models.EffectiveBidOrder(
        None if row[0] is None else codec.read_int(row[0]), row[1], bool(row[2]), row[3]
    )


def _as_effective_bid_windows(row: _Row) -> models.EffectiveBidWindows:
    return models.EffectiveBidWindows(
        None if row[0] is None else codec.read_time(row[0]),
        None if row[1] is None else codec.read_time(row[1]),
        row[2],
        bool(row[3]),
        row[4],
    )


def _as_effective_crew(row: _Row) -> models.EffectiveCrew:
    return models.EffectiveCrew(
        None if row[0] is None else codec.read_int(row[0]), row[1], bool(row[2]), row[3]
    )


def _as_effective_eligibility(row: _Row) -> models.EffectiveEligibility:
    return models.EffectiveEligibility(bool(row[0]), row[1], bool(row[2]), row[3])


def _as_effective_user(row: _Row) -> models.EffectiveUser:
    return models.EffectiveUser(
        codec.read_int(row[0]),
        row[1],
        row[2],
        codec.read_int(row[3]),
        row[4],
        None if row[5] is None else codec.read_int(row[5]),
        row[6],
        None if row[7] is None else codec.read_date(row[7]),
        None if row[8] is None else codec.read_date(row[8]),
        None if row[9] is None else codec.read_date(row[9]),
        None if row[10] is None else codec.read_date(row[10]),
        None if row[11] is None else codec.read_int(row[11]),
        bool(row[12]),
        None if row[13] is None else codec.read_int(row[13]),
        None if row[14] is None else codec.read_time(row[14]),
        None if row[15] is None else codec.read_time(row[15]),
        row[16],
        row[17],
        row[18],
        row[19],
        row[20],
        bool(row[21]),
        row[22],
    )


def _as_event_row(row: _Row) -> models.EventRow:
    return models.EventRow(row[0], row[1], json.loads(row[2]))


def _as_filed_wish(row: _Row) -> models.FiledWish:
    return models.FiledWish(
        codec.read_int(row[0]),
        row[1],
        codec.read_int(row[2]),
        codec.read_int(row[3]),
        row[4],
        None if row[5] is None else codec.read_date(row[5]),
        None if row[6] is None else codec.read_date(row[6]),
        bool(row[7]),
        codec.read_time(row[8]),
    )


def _as_guard(row: _Row) -> models.Guard:
    return models.Guard(row[0], row[1], row[2])


def _as_held_day(row: _Row) -> models.HeldDay:
    return models.HeldDay(
        codec.read_date(row[0]),
        float(row[1]),
        codec.read_int(row[2]),
        row[3],
        codec.read_int(row[4]),
    )


def _as_latest_round(row: _Row) -> models.LatestRound:
    return models.LatestRound(
        codec.read_int(row[0]), row[1], codec.read_int(row[2]), row[3], bool(row[4])
    )


def _as_leave_day(row: _Row) -> models.LeaveDay:
    return models.LeaveDay(
        codec.read_int(row[0]),
        row[1],
        codec.read_date(row[2]),
        float(row[3]),
        None if row[4] is None else codec.read_int(row[4]),
        row[5],
        row[6],
        bool(row[7]),
        codec.read_int(row[8]),
        None if row[9] is None else codec.read_int(row[9]),
    )


def _as_line_change(row: _Row) -> models.LineChange:
    return models.LineChange(row[0], row[1], row[2], row[3], row[4], bool(row[5]), row[6])


def _as_line_event(row: _Row) -> models.LineEvent:
    return models.LineEvent(codec.read_int(row[0]), codec.read_int(row[1]))


def _as_line_holiday_row(row: _Row) -> models.LineHolidayRow:
    return models.LineHolidayRow(row[0], row[1], row[2], codec.read_date(row[3]))


def _as_line_hours_row(row: _Row) -> models.LineHoursRow:
    return models.LineHoursRow(row[0], row[1], row[2], row[3], float(row[4]))


def _as_line_row(row: _Row) -> models.LineRow:
    return models.LineRow(row[0], row[1], row[2], row[3], row[4], row[5], row[6], row[7], row[8])


def _as_misfit(row: _Row) -> models.Misfit:
    return models.Misfit(row[0], codec.read_date(row[1]), row[2])


def _as_permission(row: _Row) -> models.Permission:
    return models.Permission(row[0], models.BidYearLifecycle(row[1]), row[2])


def _as_pool_change(row: _Row) -> models.PoolChange:
    return models.PoolChange(row[0], row[1], row[2])


def _as_pool_row(row: _Row) -> models.PoolRow:
    return models.PoolRow(row[0], row[1], row[2])


def _as_pool_type_row(row: _Row) -> models.PoolTypeRow:
    return models.PoolTypeRow(row[0], row[1], row[2], row[3])


def _as_position(row: _Row) -> models.Position:
    return models.Position(row[0], row[1])


def _as_ranked_bidder(row: _Row) -> models.RankedBidder:
    return models.RankedBidder(
        codec.read_int(row[0]),
        row[1],
        row[2],
        codec.read_int(row[3]),
        row[4],
        None if row[5] is None else codec.read_date(row[5]),
        None if row[6] is None else codec.read_date(row[6]),
        None if row[7] is None else codec.read_date(row[7]),
        None if row[8] is None else codec.read_date(row[8]),
        None if row[9] is None else codec.read_int(row[9]),
        codec.read_int(row[10]),
        bool(row[11]),
    )


def _as_round_row(row: _Row) -> models.RoundRow:
    return models.RoundRow(
        row[0],
        row[1],
        row[2],
        row[3],
        row[4],
        row[5],
        None if row[6] is None else float(row[6]),
        row[7],
        row[8],
        row[9],
        row[10],
        row[11],
        row[12],
        row[13],
        bool(row[14]),
    )


def _as_round_step(row: _Row) -> models.RoundStep:
    return models.RoundStep(row[0], row[1], row[2], row[3], row[4])


def _as_rules_in_force(row: _Row) -> models.RulesInForce:
    return models.RulesInForce(
        codec.read_int(row[0]),
        codec.read_int(row[1]),
        codec.read_date(row[2]),
        codec.read_date(row[3]),
        codec.read_int(row[4]),
        float(row[5]),
    )


def _as_slot_row(row: _Row) -> models.SlotRow:
    return models.SlotRow(
        row[0],
        row[1],
        row[2],
        row[3],
        row[4],
        row[5],
        row[6],
        None if row[7] is None else codec.read_date(row[7]),
        None if row[8] is None else codec.read_date(row[8]),
        row[9],
        row[10],
    )


def _as_snapshot_user(row: _Row) -> models.SnapshotUser:
    return models.SnapshotUser(row[0], row[1], row[2], row[3], row[4], bool(row[5]))


def _as_standing(row: _Row) -> models.Standing:
    return models.Standing(
        bool(row[0]), bool(row[1]), None if row[2] is None else codec.read_time(row[2])
    )


def _as_stored_award(row: _Row) -> models.StoredAward:
    return models.StoredAward(row[0], row[1], row[2], row[3], row[4], bool(row[5]), row[6])


def _as_stored_cancellation(row: _Row) -> models.StoredCancellation:
    return models.StoredCancellation(row[0], codec.read_date(row[1]), row[2])


def _as_stored_turn(row: _Row) -> models.StoredTurn:
    return models.StoredTurn(
        row[0], row[1], row[2], row[3], row[4], codec.read_time(row[5]), row[6]
    )


def _as_taken_seat(row: _Row) -> models.TakenSeat:
    return models.TakenSeat(row[0], row[1], row[2])


def _as_turn_row(row: _Row) -> models.TurnRow:
    return models.TurnRow(row[0], row[1], row[2], codec.read_time(row[3]))


def _as_user(row: _Row) -> models.User:
    return models.User(
        row[0],
        row[1],
        row[2],
        row[3],
        row[4],
        row[5],
        row[6],
        None if row[7] is None else codec.read_date(row[7]),
        None if row[8] is None else codec.read_date(row[8]),
        None if row[9] is None else codec.read_date(row[9]),
        None if row[10] is None else codec.read_date(row[10]),
        row[11],
        bool(row[12]),
        codec.read_time(row[13]),
    )


def _as_user_alias(row: _Row) -> models.UserAlias:
    return models.UserAlias(row[0], row[1], bool(row[2]))


def _as_user_day(row: _Row) -> models.UserDay:
    return models.UserDay(codec.read_int(row[0]), codec.read_date(row[1]))


def _as_user_to_lock(row: _Row) -> models.UserToLock:
    return models.UserToLock(
        row[0],
        row[1],
        row[2],
        row[3],
        row[4],
        bool(row[5]),
        row[6],
        row[7],
        row[8],
        row[9],
        row[10],
        row[11],
    )


def _as_user_type(row: _Row) -> models.UserType:
    return models.UserType(row[0], row[1], row[2])


def _as_waiter(row: _Row) -> models.Waiter:
    return models.Waiter(
        codec.read_int(row[0]),
        row[1],
        codec.read_int(row[2]),
        None if row[3] is None else codec.read_time(row[3]),
    )


def _as_wish_outcome(row: _Row) -> models.WishOutcome:
    return models.WishOutcome(row[0], row[1], row[2], json.loads(row[3]))


def _as_workday(row: _Row) -> models.Workday:
    return models.Workday(codec.read_date(row[0]), float(row[1]), bool(row[2]))
