"""`pybid migrate`, `rollback`, `copy` and `grants`."""

import sys
from typing import Any

import click

import pybid
from pybid.cli.common import Run, command
from pybid.cli.output import count, say, warn


@command("migrate")
@click.option("--status", is_flag=True, help="Only list what is applied and what is pending.")
@click.option(
    "--sql", is_flag=True, help="Only print the pending SQL, for the engine's own client."
)
@click.option("--check", is_flag=True, help="Only exit 1 if anything is pending.")
@click.option("--to", metavar="ID", help="Stop after this migration.")
@click.option("--allow-newer", is_flag=True, help="Accept a database that a newer pybid migrated.")
def migrate(
    run: Run, status: bool, sql: bool, check: bool, to: str | None, allow_newer: bool
) -> None:
    """Create the database, or bring it up to date. Safe to kill, and to run from several hosts."""
    if status + sql + check > 1:
        raise click.UsageError("Give only one of --status, --sql and --check.")
    _name_the_target(run, aside=sql)
    if status:
        states = pybid.migration_status(run.url)
        data = [{"id": migration, "applied": applied} for migration, applied in states.items()]
        rows = ([migration, "applied" if done else "pending"] for migration, done in states.items())
        run.show_table(data, ["Migration", "State"], rows, "")
    elif sql:
        script = pybid.pending_sql(run.url, to=to, allow_newer=allow_newer)
        run.show({"sql": script}, script)
    elif check:
        pending = pybid.pending_migrations(run.url, to=to)
        run.show(pending, f"Pending: {', '.join(pending)}." if pending else "Nothing is pending.")
        if pending:
            sys.exit(1)
    else:
        applied = pybid.migrate(run.url, to=to, allow_newer=allow_newer)
        done = (
            f"Applied {count(len(applied), 'migration')}, up to {applied[-1]}." if applied else ""
        )
        run.show(applied, done or "Nothing is pending.")


def _name_the_target(run: Run, *, aside: bool = False) -> None:
    """First, so that a log shows it even if the command then waits or fails."""
    tell = warn if aside or run.as_json else say
    tell(f"Database: {pybid.describe_database(run.url)}")


@command("rollback")
@click.option("--to", required=True, metavar="ID", help="The last migration to keep; 0 for none.")
@click.option("--force", "--yes", is_flag=True, help="Go on even if data or guards are lost.")
def rollback(run: Run, to: str, force: bool) -> None:
    """Undo migrations. It refuses to destroy data or unguard a locked year unless told to."""
    _name_the_target(run)
    undone = pybid.rollback(run.url, to=to, force=force)
    run.show(undone, f"Undid {', '.join(undone)}." if undone else "There is nothing to undo.")
    if undone:
        warn("Warning: their guards went with them, and hand-typed SQL is no longer held to those.")


@command("copy")
@click.argument("source")
@click.argument("target")
def copy(run: Run, source: str, target: str) -> None:
    """Copy a whole database to a new one, on either engine: a sandbox, a backup or a move."""
    counts = pybid.copy_database(source, target)
    with pybid.connect(target) as db:
        for problem in pybid.verify(db):
            warn(f"Warning, true of the source too: {problem}")
    sizes = (count(counts["bid_years"], "year"), count(counts["audit_events"], "event"))
    where = pybid.describe_database(target)
    run.show(counts, f"Copied {' and '.join(sizes)} to {where}, and checked every row.")


@command("grants")
@click.option("--database", metavar="NAME", help="Default: the one in --db, else pybid.")
@click.option("--migrating", default="pybid_migrate", show_default=True, metavar="USER")
@click.option("--application", default="pybid_app", show_default=True, metavar="USER")
@click.option("--read-only", default="pybid_read", show_default=True, metavar="USER")
@click.option("--host", default="%", show_default=True, help="Where the accounts connect from.")
@click.option(
    "--partial-revokes/--no-partial-revokes",
    default=None,
    help="The server's setting, which matters for a name with _ or %. Default: ask --db.",
)
def grants(run: Run, **options: Any) -> None:
    """Print the MySQL grants of a migrating, an application and a read-only account."""
    roles = pybid.list_grants(run.url, **options)
    lines = [
        "-- Create the three accounts first, with CREATE USER. Grant the migrating account and",
        "-- migrate before the rest: the other grants name tables and a function.",
    ]
    if "\\" in roles["migrating"][0]:
        lines += ["-- If the server has partial_revokes = ON, print these with --partial-revokes."]
    for role, statements in roles.items():
        lines += ["", f"-- The {role.replace('_', '-')} account", *statements]
    run.show(roles, "\n".join(lines))
