"""Turn what a trigger or a constraint refused into a typed error, the same on both engines."""

import re

from pybid import errors

# What each column's CHECK, length or type asks for. A CHECK is named <table>_<column>_valid.
_RULES = {
    "year": "A year is a number from 1900 to 2200.",
    "label": "A label is 1 to 200 characters.",
    "pay_periods": "A year has 26 or 27 pay periods.",
    "code": "A code is 1 to 64 characters.",
    "name": "A name is 1 to 200 characters.",
    "initials": "Initials are 1 to 16 characters, with no spaces.",
    "crew": "A crew is a number from 1 to 2147483647.",
    "user_type": "The user type is not in user_types; add it first.",
    "lottery": "A lottery value is a number from 0 to 2147483647.",
    "window": "A window has both ends or neither, and ends after it starts.",
    "override_reason": "An override's reason is 10 to 2000 characters.",
    "actor": "An actor is 1 to 200 characters.",
    "created_by": "An actor is 1 to 200 characters.",
    "idempotency_key": "A request id is at most 230 characters.",
    "alias_text": "An alias is 1 to 255 characters.",
    "alias_kind": "An alias kind is previous_canonical, rename, redirect or external_reference.",
    "valid_until": "An alias cannot end before it starts.",
    "rationale": "A rationale is at most 2000 characters.",
    "scenario_ref": "A scenario reference is at most 255 characters.",
}

# A trigger sees a duplicate first, unless a rival commits it in between. Only MySQL lets one.
_UNIQUE_KEYS = {
    "bid_years_year_unique": "DuplicateBidYear: that year already exists",
    "bid_years_canonical_address_unique": "DuplicateBidYear: that year already exists",
    "bid_years_active_unique": "AnotherBidYearAlreadyActive: close the active year first",
    "areas_code_unique": "DuplicateArea: the year already has that area code",
    "users_initials_unique": "DuplicateInitials: those initials are taken in this year",
    "user_types_code_unique": "InvalidValue: that user type already exists",
    "audit_events_sequence_unique": "DatabaseBusy: another writer added an event; try again",
}

# What is wrong, where a trigger's message gives only the way out.
_DETAILS = {
    "add the user type to user_types first": "There is no such user type.",
    "after the lock, override the area": "The year is locked.",
    "after the lock, override the crew": "The year is locked.",
    "close the active year first": "Another year is still active.",
    "move or delete the users of the area first": "The area still has users.",
    "place every user before the lock": "Some users are still in NO BID.",
}


def from_trigger(message: str) -> errors.PybidError:
    """The error that a trigger's message names. A site's own trigger may name none."""
    name, _, sentence = message.partition(": ")
    kind = getattr(errors, name, None)
    if isinstance(kind, type) and issubclass(kind, errors.PybidError):
        text = f"{sentence[:1].upper()}{sentence[1:]}."
        if sentence in _DETAILS:
            return errors.worded(kind(_DETAILS[sentence], hint=text), text)
        return _error(kind, text)
    return errors.OperationNotAllowed(f"A trigger refused the change: {message}")


def from_constraint(message: str) -> errors.PybidError:
    """The error for an engine's message about a key, a CHECK, or a value that does not fit."""
    # The name comes last, after any value that the message quotes.
    names = re.findall(r"\w+", re.sub(r" (failed for .*|at row \d+|is violated\.)$", "", message))
    name = names[-1]
    if name in _UNIQUE_KEYS:
        return from_trigger(_UNIQUE_KEYS[name])
    for column, rule in _RULES.items():
        if name == column or name.endswith(f"_{column}_valid"):
            return _error(errors.InvalidValue, rule)
    return errors.InvalidValue(f"The database refused a value: {message}")


def _error(kind: type[errors.PybidError], message: str) -> errors.PybidError:
    return errors.from_sentence(kind, message) if "; " in message else kind(message)
