"""A SQL-first data layer for annual leave bidding by seniority.

The names in `__all__` are public, and so is `pybid.contract`. The other modules are not.
"""

from typing import TYPE_CHECKING

from pybid import errors, lazy  # noqa: F401 - `pybid.errors` is there after `import pybid`

# Type checkers follow these imports. At run time, each waits until its name is first used.
if TYPE_CHECKING:
    from pybid.bidding.checks.readiness import check_readiness
    from pybid.bidding.checks.status import YearStatus, get_status
    from pybid.bidding.checks.verify import verify
    from pybid.bidding.core.effective import (
        get_effective_area_membership,
        get_effective_bid_order,
        get_effective_bid_windows,
        get_effective_crew,
        get_effective_eligibility,
    )
    from pybid.bidding.core.fields import FIELD_TITLES, SENIORITY_FIELDS
    from pybid.bidding.core.permissions import allowed_operations
    from pybid.bidding.core.problems import Problem
    from pybid.bidding.core.values import KEEP, Keep, parse_weekdays
    from pybid.bidding.leave.awarding import Outcome, award_wishes
    from pybid.bidding.leave.awards import Award
    from pybid.bidding.leave.balances import list_balances, set_leave_balance
    from pybid.bidding.leave.bids import place_bid
    from pybid.bidding.leave.choosing import Fate, Wish
    from pybid.bidding.leave.corrections import Cancellation, cancel_leave, grant_leave
    from pybid.bidding.leave.overrides import get_bidder, override_line, override_pool
    from pybid.bidding.leave.reports import list_availability, list_leave
    from pybid.bidding.leave.rounds import AreaRound, close_round, list_rounds, open_round
    from pybid.bidding.leave.rules.model import LeaveRules, LineRule, RoundRule, SlotRule
    from pybid.bidding.leave.rules.storing import get_leave_rules
    from pybid.bidding.leave.turns import Turn, list_turns, pass_turn, skip_turn
    from pybid.bidding.leave.wishes import FiledWishes, list_wishes, set_wishes
    from pybid.bidding.order.overrides import (
        clear_bid_window_override,
        override_area_membership,
        override_bid_order,
        override_bid_window,
        override_crew,
        override_eligibility,
        override_seniority,
    )
    from pybid.bidding.order.ranking import compute_bid_order, preview_bid_order
    from pybid.bidding.order.schedule import BidSchedule
    from pybid.bidding.order.seniority import EffectiveSeniority, get_effective_seniority
    from pybid.bidding.order.timetable import find_bid_schedule
    from pybid.bidding.order.windows import compute_bid_windows, reschedule_bid_windows
    from pybid.bidding.record.audit import describe_event, list_audit_events
    from pybid.bidding.record.days import format_days, parse_days
    from pybid.bidding.record.digest import record_digest
    from pybid.bidding.record.roster import Override, RosterEntry, get_roster, get_roster_entry
    from pybid.bidding.record.windows import describe_window
    from pybid.bidding.roster.areas import (
        create_area,
        delete_area,
        find_area,
        list_areas,
        rename_area,
    )
    from pybid.bidding.roster.merge import UserChange
    from pybid.bidding.roster.roll_over import roll_over_bid_year
    from pybid.bidding.roster.users import (
        add_user_type,
        assign_user_to_area,
        assign_user_to_crew,
        create_user,
        delete_user,
        find_user,
        get_user,
        list_users,
        update_user,
        update_user_initials,
        update_user_name,
    )
    from pybid.bidding.years.addresses import add_alias, list_aliases, resolve_address
    from pybid.bidding.years.bid_years import (
        create_bid_year,
        find_bid_year,
        get_bid_year,
        list_bid_years,
        update_bid_year,
    )
    from pybid.bidding.years.canonicalize import Canonicalization, canonicalize_bid_year
    from pybid.bidding.years.lifecycle import (
        mark_bootstrap_complete,
        mark_bootstrap_incomplete,
        transition_to_bidding_active,
        transition_to_bidding_closed,
        transition_to_bootstrap_complete,
    )
    from pybid.bidding.years.voiding import void_bid_year
    from pybid.db.admin.copying import copy_database
    from pybid.db.admin.grants import list_grants
    from pybid.db.admin.migrating import migrate, rollback
    from pybid.db.admin.review import migration_status, pending_migrations, pending_sql
    from pybid.db.database import Database, connect
    from pybid.db.statements import Rows
    from pybid.db.url import describe_database
    from pybid.errors import (
        AddressNotFound,
        AnotherBidYearAlreadyActive,
        AreaNotEmpty,
        AreaNotFound,
        BidOrderNotComputed,
        BidOverLimit,
        BidRefused,
        BidYearNotFound,
        BootstrapIncomplete,
        CanonicalDataIncomplete,
        CommitOutcomeUnknown,
        Conflict,
        ContractError,
        DatabaseBusy,
        DatabaseUnavailable,
        DuplicateArea,
        DuplicateBidYear,
        DuplicateInitials,
        EmptyRoster,
        IdempotencyConflict,
        ImmutableRecord,
        InvalidInput,
        InvalidOverrideReason,
        InvalidStateTransition,
        InvalidValue,
        LeaveRulesNotFound,
        LimitExceeded,
        NoOpenRound,
        NotFound,
        NotYourTurn,
        OperationNotAllowed,
        PybidError,
        RosterError,
        RoundNotFinished,
        SchemaOutOfDate,
        SchemaTooNew,
        SeniorityConflict,
        SlotsFull,
        SystemAreaProtected,
        Unavailable,
        UserNotFound,
        UsersInNoBidArea,
    )
    from pybid.files.balances import BalancesReport, import_balances
    from pybid.files.exporting import export_leave, export_roster
    from pybid.files.importing import ImportReport, import_roster
    from pybid.files.initials import AssignedInitials
    from pybid.files.rules import example_rules, set_leave_rules
    from pybid.files.saving import Stream
    from pybid.files.wishes import WishesReport, import_wishes
    from pybid.files.writing.data import to_json
    from pybid.generated.models import (
        Address,
        Alias,
        AliasHolder,
        Area,
        AuditEvent,
        AuditStamp,
        Availability,
        Balance,
        Bidder,
        BidYear,
        BidYearLifecycle,
        EffectiveAreaMembership,
        EffectiveBidOrder,
        EffectiveBidWindows,
        EffectiveCrew,
        EffectiveEligibility,
        EffectiveUser,
        Guard,
        LeaveDay,
        Permission,
        Position,
        RankedBidder,
        SnapshotUser,
        User,
        UserType,
    )
    from pybid.generated.queries import Querier
else:
    __getattr__, __dir__ = lazy.defer_imports(globals())

__all__ = [
    "FIELD_TITLES",
    "KEEP",
    "SENIORITY_FIELDS",
    "Address",
    "AddressNotFound",
    "Alias",
    "AliasHolder",
    "AnotherBidYearAlreadyActive",
    "Area",
    "AreaNotEmpty",
    "AreaNotFound",
    "AreaRound",
    "AssignedInitials",
    "AuditEvent",
    "AuditStamp",
    "Availability",
    "Award",
    "Balance",
    "BalancesReport",
    "BidOrderNotComputed",
    "BidOverLimit",
    "BidRefused",
    "BidSchedule",
    "BidYear",
    "BidYearLifecycle",
    "BidYearNotFound",
    "Bidder",
    "BootstrapIncomplete",
    "Cancellation",
    "CanonicalDataIncomplete",
    "Canonicalization",
    "CommitOutcomeUnknown",
    "Conflict",
    "ContractError",
    "Database",
    "DatabaseBusy",
    "DatabaseUnavailable",
    "DuplicateArea",
    "DuplicateBidYear",
    "DuplicateInitials",
    "EffectiveAreaMembership",
    "EffectiveBidOrder",
    "EffectiveBidWindows",
    "EffectiveCrew",
    "EffectiveEligibility",
    "EffectiveSeniority",
    "EffectiveUser",
    "EmptyRoster",
    "Fate",
    "FiledWishes",
    "Guard",
    "IdempotencyConflict",
    "ImmutableRecord",
    "ImportReport",
    "InvalidInput",
    "InvalidOverrideReason",
    "InvalidStateTransition",
    "InvalidValue",
    "Keep",
    "LeaveDay",
    "LeaveRules",
    "LeaveRulesNotFound",
    "LimitExceeded",
    "LineRule",
    "NoOpenRound",
    "NotFound",
    "NotYourTurn",
    "OperationNotAllowed",
    "Outcome",
    "Override",
    "Permission",
    "Position",
    "Problem",
    "PybidError",
    "Querier",
    "RankedBidder",
    "RosterEntry",
    "RosterError",
    "RoundNotFinished",
    "RoundRule",
    "Rows",
    "SchemaOutOfDate",
    "SchemaTooNew",
    "SeniorityConflict",
    "SlotRule",
    "SlotsFull",
    "SnapshotUser",
    "Stream",
    "SystemAreaProtected",
    "Turn",
    "Unavailable",
    "User",
    "UserChange",
    "UserNotFound",
    "UserType",
    "UsersInNoBidArea",
    "Wish",
    "WishesReport",
    "YearStatus",
    "add_alias",
    "add_user_type",
    "allowed_operations",
    "assign_user_to_area",
    "assign_user_to_crew",
    "award_wishes",
    "cancel_leave",
    "canonicalize_bid_year",
    "check_readiness",
    "clear_bid_window_override",
    "close_round",
    "compute_bid_order",
    "compute_bid_windows",
    "connect",
    "copy_database",
    "create_area",
    "create_bid_year",
    "create_user",
    "delete_area",
    "delete_user",
    "describe_database",
    "describe_event",
    "describe_window",
    "example_rules",
    "export_leave",
    "export_roster",
    "find_area",
    "find_bid_schedule",
    "find_bid_year",
    "find_user",
    "format_days",
    "get_bid_year",
    "get_bidder",
    "get_effective_area_membership",
    "get_effective_bid_order",
    "get_effective_bid_windows",
    "get_effective_crew",
    "get_effective_eligibility",
    "get_effective_seniority",
    "get_leave_rules",
    "get_roster",
    "get_roster_entry",
    "get_status",
    "get_user",
    "grant_leave",
    "import_balances",
    "import_roster",
    "import_wishes",
    "list_aliases",
    "list_areas",
    "list_audit_events",
    "list_availability",
    "list_balances",
    "list_bid_years",
    "list_grants",
    "list_leave",
    "list_rounds",
    "list_turns",
    "list_users",
    "list_wishes",
    "mark_bootstrap_complete",
    "mark_bootstrap_incomplete",
    "migrate",
    "migration_status",
    "open_round",
    "override_area_membership",
    "override_bid_order",
    "override_bid_window",
    "override_crew",
    "override_eligibility",
    "override_line",
    "override_pool",
    "override_seniority",
    "parse_days",
    "parse_weekdays",
    "pass_turn",
    "pending_migrations",
    "pending_sql",
    "place_bid",
    "preview_bid_order",
    "record_digest",
    "rename_area",
    "reschedule_bid_windows",
    "resolve_address",
    "roll_over_bid_year",
    "rollback",
    "set_leave_balance",
    "set_leave_rules",
    "set_wishes",
    "skip_turn",
    "to_json",
    "transition_to_bidding_active",
    "transition_to_bidding_closed",
    "transition_to_bootstrap_complete",
    "update_bid_year",
    "update_user",
    "update_user_initials",
    "update_user_name",
    "verify",
    "void_bid_year",
]
