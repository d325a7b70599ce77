"""Read a file of leave balances, and apply it to a year: all of it, or nothing."""

from collections.abc import Mapping
from dataclasses import dataclass

from pybid.bidding.leave.balances import apply_balances
from pybid.db.database import Database
from pybid.files.matching import match_users
from pybid.files.reading.leave.balances import Balance, read_balances
from pybid.files.reading.opening import File
from pybid.files.refusing import naming, refuse_any


@dataclass(frozen=True)
class BalancesReport:
    """What an import of balances changed, or in a dry run would change."""

    changed: list[str]
    """Their initials."""
    unchanged: int
    dry_run: bool
    columns: dict[str, str]
    """The header that fed each field."""
    left_out_columns: list[str]
    sheets: list[str]
    left_out_sheets: list[str]
    warnings: list[str]


def import_balances(
    db: Database,
    bid_year_id: int,
    path: File,
    *,
    reason: str | None = None,
    columns: Mapping[str, str | None] | None = None,
    sheet: str | None = None,
    encoding: str | None = None,
    dry_run: bool = False,
) -> BalancesReport:
    """Give users their accrued and carried hours from a file, matching them by initials or alias.

    The file is read as a roster is. A blank cell, or a missing column, leaves that figure alone.
    """
    with naming(path) as name:
        reading, rows = read_balances(path, columns=columns, sheet=sheet, encoding=encoding)
        users = match_users(db, bid_year_id, reading, [row.who for row in rows])
        first: dict[int, Balance] = {}
        for row in rows:
            user = users.get(row.who)
            if user and row.hours and first.setdefault(user.id, row).hours != row.hours:
                reading.problems.append(
                    f"{row.who.where}: {user.initials} has other hours in "
                    f"{first[user.id].who.where}; keep the row that is right"
                )
        refuse_any(reading.problems)
    changed = apply_balances(
        db,
        bid_year_id,
        {user_id: row.hours for user_id, row in first.items()},
        source={"file": name, "sha256": reading.sha256},
        reason=reason,
        dry_run=dry_run,
    )
    return BalancesReport(
        changed=changed,
        unchanged=len({user.id for user in users.values()}) - len(changed),
        dry_run=dry_run,
        columns=reading.columns,
        left_out_columns=reading.left_out_columns,
        sheets=reading.sheets,
        left_out_sheets=reading.left_out_sheets,
        warnings=reading.warnings,
    )
