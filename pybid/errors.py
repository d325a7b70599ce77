"""Every error that pybid raises. A trigger's message begins with one of these names."""

import re
from collections.abc import Iterable
from datetime import date
from typing import TypeVar

E = TypeVar("E", bound="PybidError")


class PybidError(Exception):
    """The base of every pybid error. The message says what is wrong, and then what to do."""

    def __init__(self, message: str = "", *, hint: str = "") -> None:
        gap = " " if hint and not message.endswith("\n") else ""
        super().__init__(f"{message}{gap}{hint}")
        self.detail = message.rstrip()
        """What is wrong, in words fit for an application's own users."""
        self.hint = hint
        """The way out, which may name a command or a function. It may be empty."""
        self.cause = self.detail
        """The same as `detail`, except on a `BidRefused`, where it is the name of a rule."""


def worded(error: E, message: str) -> E:
    """Give an error a message that is not simply its detail and then its hint."""
    error.args = (message,)
    return error


def from_sentence(kind: type[PybidError], message: str) -> PybidError:
    """An error whose message ends with its way out: "What is wrong; do this."."""
    wrong, _, way_out = message.rpartition("; ")
    return worded(kind(f"{wrong}.", hint=way_out[:1].upper() + way_out[1:]), message)


class NotFound(PybidError):
    """The base of the errors for something that does not exist: an HTTP 404."""


class Conflict(PybidError):
    """The base of the errors for a request that the year's state or rules refuse: a 409."""


class InvalidInput(PybidError):
    """The base of the errors for a value or a file that is wrong in itself: a 422."""


class Unavailable(PybidError):
    """The base of the errors for a database that cannot serve just now: a 503."""


class InvalidStateTransition(Conflict):
    """A year moves one step at a time, and never back."""


class BootstrapIncomplete(Conflict):
    """The step needs the year's roster to be marked complete."""


class AnotherBidYearAlreadyActive(Conflict):
    """At most one year is `BiddingActive`."""


class OperationNotAllowed(Conflict):
    """The year's state, or the database account, does not permit the operation."""


class UsersInNoBidArea(Conflict):
    """A year cannot be locked while anyone is still in `NO BID`."""


class EmptyRoster(Conflict):
    """A year cannot be locked without users."""


class CanonicalDataIncomplete(Conflict):
    """A canonical row that should exist does not."""


class ImmutableRecord(Conflict):
    """The row is history, and cannot be changed or removed."""


class InvalidOverrideReason(InvalidInput):
    """An override needs a reason of at least 10 characters."""


class SeniorityConflict(Conflict):
    """Users of one area are equal on every seniority value."""

    def __init__(
        self, message: str, groups: tuple[tuple[str, ...], ...] = (), *, hint: str = ""
    ) -> None:
        super().__init__(message, hint=hint)
        self.groups = groups
        """The initials of each tied group."""


class BidOrderNotComputed(Conflict):
    """The operation needs the bid order."""


class NoOpenRound(Conflict):
    """The area has no open round."""


class RoundNotFinished(Conflict):
    """A bidder is still waiting, or a round is still open."""


class BidRefused(Conflict):
    """The base of the refusals of a bid. `cause` names the rule, such as `slots_full`."""

    def __init__(
        self, message: str = "", *, hint: str = "", cause: str = "", days: Iterable[date] = ()
    ) -> None:
        super().__init__(message, hint=hint)
        from_guard = re.search(r"\((\w+)\)\.$", message)  # its message ends with the rule's name
        self.cause = cause or (from_guard[1] if from_guard else "")
        self.days = list(days)
        """The days that are full, if that is the cause."""


class NotYourTurn(BidRefused):
    """A senior is still waiting, or the bidder has had their turn."""


class SlotsFull(BidRefused):
    """A day has no slot left, or a line no seat."""


class BidOverLimit(BidRefused):
    """The bid is past a limit of the round or the bidder's balance, or has no workday."""


class IdempotencyConflict(Conflict):
    """The `request_id` was already used for another request."""


class BidYearNotFound(NotFound):
    """There is no such year."""


class AreaNotFound(NotFound):
    """The year has no such area."""


class UserNotFound(NotFound):
    """The year has no such user."""


class AddressNotFound(NotFound):
    """Nothing holds, or held, the address."""


class LeaveRulesNotFound(NotFound):
    """The year has no leave rules."""


class DuplicateBidYear(Conflict):
    """The year already exists."""


class DuplicateArea(Conflict):
    """The year already has an area with this code."""


class DuplicateInitials(Conflict):
    """Another user of the year has these initials."""


class AreaNotEmpty(Conflict):
    """An area cannot be deleted while it has users."""


class SystemAreaProtected(Conflict):
    """`NO BID` cannot be renamed, deleted, or made the target of an override."""


class InvalidValue(InvalidInput):
    """A value has the wrong type, form or range."""


class RosterError(InvalidInput):
    """A roster file cannot be read, applied or written."""


class LimitExceeded(InvalidInput):
    """The data is past one of pybid's limits, or one of the server's."""


class SchemaOutOfDate(Unavailable):
    """The database lacks a migration that this version needs."""


class SchemaTooNew(Unavailable):
    """The database has a migration that this version does not know, or knows differently."""


class DatabaseUnavailable(Unavailable):
    """The database cannot be reached, opened or written."""


class DatabaseBusy(Unavailable):
    """Other writers held the database through every retry. Nothing was written."""


class CommitOutcomeUnknown(Unavailable):
    """The connection was lost during commit: the action is either whole or absent."""


class ContractError(InvalidInput):
    """An API contract, or a document under it, breaks a rule."""
