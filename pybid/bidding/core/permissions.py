"""Look operations up in the permission matrix."""

from pybid.bidding.core.action import report
from pybid.bidding.core.lookup import require_year
from pybid.errors import OperationNotAllowed
from pybid.generated.queries import Querier

_OVERRIDES = {
    "assign_user_to_area": "override_area_membership (pybid override area)",
    "assign_user_to_crew": "override_crew (pybid override crew)",
    "update_user": "override_seniority or override_eligibility"
    " (pybid override seniority|eligibility)",
    "compute_bid_order": "override_bid_order (pybid override order)",
    "compute_bid_windows": "reschedule_bid_windows (pybid windows --since) or override_bid_window"
    " (pybid override window)",
}


@report
def allowed_operations(queries: Querier, bid_year_id: int) -> list[str]:
    """The operations of the permission matrix that the year permits right now."""
    return queries.list_allowed_operations(bid_year_id=bid_year_id)


def require(queries: Querier, bid_year_id: int, *operations: str) -> None:
    """Refuse an operation that the matrix forbids, even one that would change nothing."""
    allowed = queries.list_allowed_operations(bid_year_id=bid_year_id)
    for operation in operations:
        if operation not in allowed:
            year = require_year(queries, bid_year_id)
            verdicts = {
                cell.lifecycle_state: cell.verdict
                for cell in queries.list_permissions()
                if cell.operation == operation
            }
            way_out = _way_out(operation, verdicts.get(year.lifecycle_state), allowed, year.year)
            raise OperationNotAllowed(
                f"{operation} is not allowed: {year.year} is {year.lifecycle_state}.", hint=way_out
            )


def _way_out(operation: str, verdict: str | None, allowed: list[str], year: int) -> str:
    if verdict == "until the lock":
        return "It already has canonical rows: run pybid canonicalize to finish the lock."
    if "mark_bootstrap_complete" in allowed:
        until_then = "edit its users" if operation == "override" else "see pybid order --preview"
        return f"Run pybid canonicalize first; until then, {until_then}."
    if "grant_leave" in allowed and "override" not in allowed:
        return "Only names, initials, and grants and cancellations of leave can still change."
    if "override" not in allowed:
        return "Only names and initials can still change."
    if operation not in _OVERRIDES and operation.endswith(("_round", "_bid", "_turn", "_wishes")):
        return f"Start the bidding first: pybid start {year}"
    if operation in _OVERRIDES:
        return f"Use {_OVERRIDES[operation]}, with a reason."
    return "Its roster is locked; only overrides, names and initials can still change it."
