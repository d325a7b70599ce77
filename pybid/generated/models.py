"""Written by `make generate` from migrations/ and sql/. Do not edit."""

from dataclasses import dataclass
from datetime import date, datetime
from enum import StrEnum
from typing import Literal

from pybid.codec import JsonObject


class BidYearLifecycle(StrEnum):
    """The states of a bid year, in order."""

    DRAFT = "Draft"
    BOOTSTRAP_COMPLETE = "BootstrapComplete"
    CANONICALIZED = "Canonicalized"
    BIDDING_ACTIVE = "BiddingActive"
    BIDDING_CLOSED = "BiddingClosed"


@dataclass(frozen=True, slots=True)
class Address:
    """A row of find_address, get_address."""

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
    rationale: str | None
    scenario_ref: str | None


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
class AuditEvent:
    """A row of find_audit_event, find_latest_audit_event, find_schedule_event,
    find_snapshot_event, list_audit_events.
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
class EffectiveAreaMembership:
    """A row of get_effective_area_membership."""

    area_id: int
    source: Literal["derived", "canonical"]
    is_overridden: bool
    override_reason: str | None


@dataclass(frozen=True, slots=True)
class EffectiveBidOrder:
    """A row of get_effective_bid_order."""

    bid_order: int | None
    source: Literal["derived", "canonical"]
    is_overridden: bool
    override_reason: str | None


@dataclass(frozen=True, slots=True)
class EffectiveBidWindows:
    """A row of get_effective_bid_windows."""

    window_start: datetime | None
    window_end: datetime | None
    source: Literal["derived", "canonical"]
    is_overridden: bool
    override_reason: str | None


@dataclass(frozen=True, slots=True)
class EffectiveCrew:
    """A row of get_effective_crew."""

    crew: int | None
    source: Literal["derived", "canonical"]
    is_overridden: bool
    override_reason: str | None


@dataclass(frozen=True, slots=True)
class EffectiveEligibility:
    """A row of get_effective_eligibility."""

    can_bid: bool
    source: Literal["derived", "canonical"]
    is_overridden: bool
    override_reason: str | None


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
    seniority_override_reason: str | None


@dataclass(frozen=True, slots=True)
class Guard:
    """A row of list_installed_guards."""

    name: str
    table_name: str
    definition: str


@dataclass(frozen=True, slots=True)
class NewArea:
    """A row of insert_areas."""

    bid_year_id: int
    code: str
    name: str | None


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
class Permission:
    """A row of list_permissions."""

    operation: str
    lifecycle_state: BidYearLifecycle
    verdict: Literal["yes", "no", "by override", "until the lock", "if never computed"]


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
class UserType:
    """A row of list_user_types."""

    id: int
    code: str
    name: str
