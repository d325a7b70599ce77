"""Written by `make generate` from migrations/ and sql/. Do not edit."""

from datetime import date, datetime
from enum import StrEnum
from typing import TYPE_CHECKING, Literal

from pybid import lazy
from pybid.codec import Json, JsonObject  # noqa: F401 - get_type_hints looks Json up here

if TYPE_CHECKING:
    from dataclasses import dataclass
else:
    dataclass = lazy.dataclass  # the same, but each record is made when it is first used


class BidYearLifecycle(StrEnum):
    """The states of a bid year, in order."""

    DRAFT = "Draft"
    BOOTSTRAP_COMPLETE = "BootstrapComplete"
    CANONICALIZED = "Canonicalized"
    BIDDING_ACTIVE = "BiddingActive"
    BIDDING_CLOSED = "BiddingClosed"


@dataclass(frozen=True, slots=True)
class Address:
    """A row of find_address, find_void_holder, get_address, get_void_address."""

    kind: Literal["bid_year", "area", "user"]
    id: int
    bid_year_id: int
    address: str


@dataclass(frozen=True, slots=True)
class Alias:
    """A row of list_aliases."""

    id: int
    alias_id: str
    alias_text: str
    alias_kind: Literal["previous_canonical", "rename", "redirect", "external_reference"]
    target_kind: Literal["bid_year", "area", "user"]
    target_id: int
    valid_from: datetime
    valid_until: datetime | None
    created_by: str
    rationale: str | None = None
    scenario_ref: str | None = None


@dataclass(frozen=True, slots=True)
class AliasHolder:
    """A row of list_alias_holders."""

    target_kind: Literal["bid_year", "area", "user"]
    target_id: int
    in_force: bool


@dataclass(frozen=True, slots=True)
class Area:
    """A row of find_area, get_area, list_areas."""

    id: int
    bid_year_id: int
    code: str
    name: str | None
    is_system: bool
    created_at: datetime


@dataclass(frozen=True, slots=True)
class AreaTurn:
    """A row of list_area_turns."""

    user_id: int
    initials: str
    bid_order: int
    outcome: Literal["bid", "passed", "skipped"] | None = None
    ended_at: datetime | None = None


@dataclass(frozen=True, slots=True)
class AuditEvent:
    """A row of find_audit_event, find_latest_audit_event, find_schedule_event,
    find_snapshot_event, list_audit_events, list_events_between.
    """

    id: int
    uuid: str
    bid_year_id: int
    sequence_number: int
    event_type: str
    actor: str
    occurred_at: datetime
    user_id: int | None
    idempotency_key: str | None
    payload: JsonObject


@dataclass(frozen=True, slots=True)
class AuditStamp:
    """A row of list_audit_stamps."""

    sequence_number: int
    event_type: str
    occurred_at: datetime


@dataclass(frozen=True, slots=True)
class Availability:
    """A row of list_availability."""

    area: str
    pool: str
    day: date
    slots: int
    taken: int
    area_id: int
    per_crew: int | None = None
    holiday: str | None = None


@dataclass(frozen=True, slots=True)
class AwardedDay:
    """A row of list_area_awarded_days, list_user_awarded_days."""

    user_id: int
    area_id: int
    day: date
    event_number: int
    cancel_number: int | None = None


@dataclass(frozen=True, slots=True)
class Balance:
    """A row of get_balance, list_area_balances, list_balances."""

    user_id: int
    initials: str
    accrued: float | None
    carried: float
    used: float


@dataclass(frozen=True, slots=True)
class BalanceChange:
    """A row of insert_balance_changes, list_balance_changes."""

    bid_year_id: int
    event_number: int
    user_id: int
    accrued: float | None
    carried: float


@dataclass(frozen=True, slots=True)
class BidYear:
    """A row of find_bid_year, get_bid_year, list_bid_years."""

    id: int
    year: int
    label: str | None
    start_date: date | None
    pay_periods: int | None
    bootstrap_complete: bool
    lifecycle_state: BidYearLifecycle
    revision: int
    created_at: datetime
    updated_at: datetime
    canonical_address: str
    canonical_address_format_version: str
    authority: Literal["draft", "enacted"]
    voided_at: datetime | None = None


@dataclass(frozen=True, slots=True)
class Bidder:
    """A row of get_bidder, list_area_bidders."""

    user_id: int
    initials: str
    area_id: int
    crew: int | None
    pool: str
    line_number: int
    line_code: str | None = None
    bid_order: int | None = None


@dataclass(frozen=True, slots=True)
class CalendarRow:
    """A row of insert_calendar, list_calendar."""

    bid_year_id: int
    event_number: int
    day: date
    day_number: int
    weekday: str
    pay_period: int | None
    holiday: str | None


@dataclass(frozen=True, slots=True)
class Contender:
    """A row of list_contenders."""

    user_id: int
    cumulative_bu_date: date | None
    bu_date: date | None
    eod_date: date | None
    scd_date: date | None
    lottery: int | None
    is_overridden: bool


@dataclass(frozen=True, slots=True)
class CurrentRound:
    """A row of get_round."""

    bid_year_id: int
    area_id: int
    area: str
    rules_number: int
    round_number: int
    step: Literal["opened", "closed"] | None
    stepped_at: datetime | None
    first_day: date
    last_day: date
    balance_step: float
    name: str
    awards: str
    max_days: int | None
    max_hours: float | None
    max_holidays: int | None
    max_groups: int | None
    group_kind: str
    min_run: int
    max_run: int | None
    balance: str
    holidays: str
    late_bids: bool


@dataclass(frozen=True, slots=True)
class DaySlots:
    """A row of list_day_slots."""

    pool: str
    day: date
    slots: int
    per_crew: int | None = None


@dataclass(frozen=True, slots=True)
class EffectiveAreaMembership:
    """A row of get_effective_area_membership."""

    area_id: int
    source: Literal["derived", "canonical"]
    is_overridden: bool
    override_reason: str | None = None


@dataclass(frozen=True, slots=True)
class EffectiveBidOrder:
    """A row of get_effective_bid_order."""

    bid_order: int | None
    source: Literal["derived", "canonical"]
    is_overridden: bool
    override_reason: str | None = None


@dataclass(frozen=True, slots=True)
class EffectiveBidWindows:
    """A row of get_effective_bid_windows."""

    window_start: datetime | None
    window_end: datetime | None
    source: Literal["derived", "canonical"]
    is_overridden: bool
    override_reason: str | None = None


@dataclass(frozen=True, slots=True)
class EffectiveCrew:
    """A row of get_effective_crew."""

    crew: int | None
    source: Literal["derived", "canonical"]
    is_overridden: bool
    override_reason: str | None = None


@dataclass(frozen=True, slots=True)
class EffectiveEligibility:
    """A row of get_effective_eligibility."""

    can_bid: bool
    source: Literal["derived", "canonical"]
    is_overridden: bool
    override_reason: str | None = None


@dataclass(frozen=True, slots=True)
class EffectiveUser:
    """A row of get_effective_user, list_effective_roster."""

    user_id: int
    initials: str
    name: str
    area_id: int
    area: str
    crew: int | None
    user_type: str | None
    cumulative_bu_date: date | None
    bu_date: date | None
    eod_date: date | None
    scd_date: date | None
    lottery: int | None
    can_bid: bool
    bid_order: int | None
    window_start: datetime | None
    window_end: datetime | None
    area_override_reason: str | None
    crew_override_reason: str | None
    eligibility_override_reason: str | None
    order_override_reason: str | None
    window_override_reason: str | None
    is_complete: bool
    seniority_override_reason: str | None = None


@dataclass(frozen=True, slots=True)
class EventRow:
    """A row of list_rules_events, list_turn_events."""

    sequence_number: int
    event_type: str
    payload: JsonObject


@dataclass(frozen=True, slots=True)
class FiledWish:
    """A row of list_user_wishes, list_waiting_wishes, list_wishes, list_wishes_between."""

    user_id: int
    initials: str
    round_number: int
    wish_rank: int
    line_code: str | None
    first_day: date | None
    last_day: date | None
    is_spent: bool
    filed_at: datetime


@dataclass(frozen=True, slots=True)
class Guard:
    """A row of list_installed_guards."""

    name: str
    table_name: str
    definition: str


@dataclass(frozen=True, slots=True)
class HeldDay:
    """A row of list_held_days."""

    day: date
    hours: float
    area_id: int
    pool: str
    event_number: int


@dataclass(frozen=True, slots=True)
class LatestRound:
    """A row of list_area_rounds."""

    area_id: int
    area: str
    round_number: int
    step: Literal["opened", "closed"] | None
    has_bidders: bool


@dataclass(frozen=True, slots=True)
class LeaveDay:
    """A row of list_area_leave, list_user_leave."""

    user_id: int
    initials: str
    day: date
    hours: float
    round_number: int | None
    area: str
    pool: str
    is_holiday: bool
    area_id: int
    crew: int | None = None


@dataclass(frozen=True, slots=True)
class LineChange:
    """A row of list_line_changes."""

    user_id: int
    area_id: int
    pool: str
    line_code: str | None
    round_number: int | None
    takes_seat: bool
    reason: str | None = None


@dataclass(frozen=True, slots=True)
class LineEvent:
    """A row of list_line_events."""

    user_id: int
    event_number: int


@dataclass(frozen=True, slots=True)
class LineHolidayRow:
    """A row of insert_line_holidays, list_line_holidays."""

    bid_year_id: int
    event_number: int
    line_number: int
    day: date


@dataclass(frozen=True, slots=True)
class LineHoursRow:
    """A row of insert_line_hours, list_line_hours."""

    bid_year_id: int
    event_number: int
    line_number: int
    cycle_day: int
    hours: float


@dataclass(frozen=True, slots=True)
class LineRow:
    """A row of insert_lines, list_lines."""

    bid_year_id: int
    event_number: int
    line_number: int
    code: str | None
    area_id: int | None
    pool: str | None
    crews: str | None
    seats: int
    cycle_days: int


@dataclass(frozen=True, slots=True)
class Misfit:
    """A row of list_misfit_leave."""

    initials: str
    day: date
    misfit: str


@dataclass(frozen=True, slots=True)
class NewArea:
    """A row of insert_areas."""

    bid_year_id: int
    code: str
    name: str | None


@dataclass(frozen=True, slots=True)
class NewCancellation:
    """A row of insert_cancellations."""

    bid_year_id: int
    event_number: int
    user_id: int
    award_number: int
    day: date
    reason: str


@dataclass(frozen=True, slots=True)
class NewLeaveDay:
    """A row of insert_leave_days."""

    bid_year_id: int
    event_number: int
    user_id: int
    day: date
    area_id: int
    pool: str
    crew: int | None
    hours: float
    is_holiday: bool
    group_number: int


@dataclass(frozen=True, slots=True)
class NewUser:
    """A row of insert_users."""

    bid_year_id: int
    initials: str
    name: str
    area_id: int
    crew: int | None
    user_type: str | None
    cumulative_bu_date: date | None
    bu_date: date | None
    eod_date: date | None
    scd_date: date | None
    lottery: int | None
    excluded_from_bidding: bool


@dataclass(frozen=True, slots=True)
class NewUserType:
    """A row of insert_user_types."""

    code: str
    name: str


@dataclass(frozen=True, slots=True)
class NewWish:
    """A row of insert_wishes."""

    bid_year_id: int
    event_number: int
    user_id: int
    round_number: int
    wish_rank: int
    line_code: str | None
    first_day: date | None
    last_day: date | None


@dataclass(frozen=True, slots=True)
class Permission:
    """A row of list_permissions."""

    operation: str
    lifecycle_state: BidYearLifecycle
    verdict: Literal["yes", "no", "by override", "until the lock", "if never computed"]


@dataclass(frozen=True, slots=True)
class PoolChange:
    """A row of list_pool_changes."""

    user_id: int
    pool: str | None
    reason: str


@dataclass(frozen=True, slots=True)
class PoolRow:
    """A row of insert_pools, list_pools."""

    bid_year_id: int
    event_number: int
    pool: str


@dataclass(frozen=True, slots=True)
class PoolTypeRow:
    """A row of insert_pool_types, list_pool_types."""

    bid_year_id: int
    event_number: int
    user_type: str
    pool: str


@dataclass(frozen=True, slots=True)
class Position:
    """A row of list_positions."""

    user_id: int
    bid_order: int


@dataclass(frozen=True, slots=True)
class RankedBidder:
    """A row of rank_bidders."""

    user_id: int
    initials: str
    name: str
    area_id: int
    area: str
    cumulative_bu_date: date | None
    bu_date: date | None
    eod_date: date | None
    scd_date: date | None
    lottery: int | None
    bid_order: int
    is_tied: bool


@dataclass(frozen=True, slots=True)
class RoundRow:
    """A row of insert_rounds, list_rounds."""

    bid_year_id: int
    event_number: int
    round_number: int
    name: str
    awards: str
    max_days: int | None
    max_hours: float | None
    max_holidays: int | None
    max_groups: int | None
    group_kind: str
    min_run: int
    max_run: int | None
    balance: str
    holidays: str
    late_bids: bool


@dataclass(frozen=True, slots=True)
class RoundStep:
    """A row of insert_round_steps, list_round_steps."""

    bid_year_id: int
    event_number: int
    area_id: int
    round_number: int
    step: str


@dataclass(frozen=True, slots=True)
class RulesInForce:
    """A row of find_rules."""

    bid_year_id: int
    rules_number: int
    first_day: date
    last_day: date
    pay_periods: int
    balance_step: float


@dataclass(frozen=True, slots=True)
class SlotRow:
    """A row of insert_slots, list_slots."""

    bid_year_id: int
    event_number: int
    slot_number: int
    area_id: int | None
    pool: str | None
    rounds: str | None
    weekdays: str | None
    from_day: date | None
    to_day: date | None
    per_day: int
    per_crew: int | None


@dataclass(frozen=True, slots=True)
class SnapshotUser:
    """A row of list_snapshot_users."""

    id: int
    initials: str
    name: str
    area_id: int
    crew: int | None
    excluded_from_bidding: bool


@dataclass(frozen=True, slots=True)
class StagedPosition:
    """A row of stage_positions."""

    bid_year_id: int
    user_id: int
    bid_order: int | None


@dataclass(frozen=True, slots=True)
class StagedUser:
    """A row of stage_users."""

    bid_year_id: int
    user_id: int
    name: str | None
    area_id: int | None
    crew: int | None
    user_type: str | None
    cumulative_bu_date: date | None
    bu_date: date | None
    eod_date: date | None
    scd_date: date | None
    lottery: int | None
    excluded_from_bidding: bool | None


@dataclass(frozen=True, slots=True)
class StagedWindow:
    """A row of stage_windows."""

    bid_year_id: int
    user_id: int
    window_start: datetime | None
    window_end: datetime | None


@dataclass(frozen=True, slots=True)
class Standing:
    """A row of get_standing."""

    is_next: bool
    has_wishes: bool
    window_end: datetime | None = None


@dataclass(frozen=True, slots=True)
class StoredAward:
    """A row of list_all_awards."""

    user_id: int
    area_id: int
    pool: str
    crew: int | None
    round_number: int | None
    over_capacity: bool
    reason: str | None = None


@dataclass(frozen=True, slots=True)
class StoredCancellation:
    """A row of list_all_cancellations."""

    user_id: int
    day: date
    reason: str


@dataclass(frozen=True, slots=True)
class StoredTurn:
    """A row of list_all_turns."""

    user_id: int
    round_number: int
    area_id: int
    bid_order: int
    outcome: str
    ended_at: datetime
    reason: str | None = None


@dataclass(frozen=True, slots=True)
class TakenSeat:
    """A row of list_taken_seats."""

    line_code: str | None
    pool: str
    initials: str


@dataclass(frozen=True, slots=True)
class TurnRow:
    """A row of list_user_turns."""

    user_id: int
    round_number: int
    outcome: Literal["bid", "passed", "skipped"]
    ended_at: datetime


@dataclass(frozen=True, slots=True)
class User:
    """A row of find_user, get_user, list_users."""

    id: int
    bid_year_id: int
    initials: str
    name: str
    area_id: int
    crew: int | None
    user_type: str | None
    cumulative_bu_date: date | None
    bu_date: date | None
    eod_date: date | None
    scd_date: date | None
    lottery: int | None
    excluded_from_bidding: bool
    created_at: datetime


@dataclass(frozen=True, slots=True)
class UserAlias:
    """A row of list_user_aliases."""

    alias_text: str
    target_id: int
    in_force: bool


@dataclass(frozen=True, slots=True)
class UserDay:
    """A row of list_area_held_days."""

    user_id: int
    day: date


@dataclass(frozen=True, slots=True)
class UserToLock:
    """A row of list_users_to_lock."""

    id: int
    initials: str
    name: str
    area_id: int
    crew: int | None
    excluded_from_bidding: bool
    user_type: str | None = None
    cumulative_bu_date: str | None = None
    bu_date: str | None = None
    eod_date: str | None = None
    scd_date: str | None = None
    lottery: int | None = None


@dataclass(frozen=True, slots=True)
class UserType:
    """A row of list_user_types."""

    id: int
    code: str
    name: str


@dataclass(frozen=True, slots=True)
class Waiter:
    """A row of list_waiting."""

    user_id: int
    initials: str
    bid_order: int
    window_end: datetime | None = None


@dataclass(frozen=True, slots=True)
class WishOutcome:
    """A row of list_wish_outcomes."""

    user_id: int
    initials: str
    bid_order: int
    payload: JsonObject


@dataclass(frozen=True, slots=True)
class WishSeal:
    """A row of seal_wish_lists."""

    bid_year_id: int
    event_number: int
    user_id: int
    round_number: int
    is_spent: bool


@dataclass(frozen=True, slots=True)
class Workday:
    """A row of list_workdays."""

    day: date
    hours: float
    is_holiday: bool


if not TYPE_CHECKING:
    __getattr__, __dir__ = lazy.defer_dataclasses(globals())
