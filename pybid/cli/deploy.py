"""`pybid migrate`, `rollback`, `copy` and `grants`."""

import click

import pybid
from pybid.cli.common import Run, command
from pybid.cli.output import count, warn
from pybid.db.admin import review
from pybid.db.admin.grants import grant_statements
from pybid.db.url import MysqlUrl, parse_url


@command("migrate")
@click.option("--status", is_flag=True, help="Only list what is applied and what is pending.")
@click.option(
    "--sql", is_flag=True, help="Only print the pending SQL, for the engine's own client."
)
@click.option("--to", metavar="ID", help="Stop after this migration.")
def migrate(run: Run, status: bool, sql: bool, to: str | None) -> None:
    """Create the database, or bring it up to date. Safe to kill, and to run from several hosts."""
    if status and sql:
        raise click.UsageError("Give --status or --sql, not both.")
    if status:
        states = review.migration_status(run.url)
        data = [{"id": migration, "applied": applied} for migration, applied in states.items()]
        rows = ([migration, "applied" if done else "pending"] for migration, done in states.items())
        run.show_table(data, ["Migration", "State"], rows, "")
    elif sql:
        script = review.pending_sql(run.url, to=to)
        run.show({"sql": script}, script)
    else:
        applied = pybid.migrate(run.url, to=to)
        done = (
            f"Applied {count(len(applied), 'migration')}, up to {applied[-1]}." if applied else ""
        )
        run.show(applied, done or "Nothing is pending.")


@command("rollback")
@click.option("--to", required=True, metavar="ID", help="The last migration to keep; 0 for none.")
@click.option("--force", "--yes", is_flag=True, help="Go on even if that destroys data.")
def rollback(run: Run, to: str, force: bool) -> None:
    """Undo migrations. It refuses to destroy data unless told to."""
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
    run.show(counts, f"Copied {' and '.join(sizes)} to {parse_url(target)}, and checked every row.")


@command("grants")
@click.option("--database", metavar="NAME", help="Default: the one in --db, else pybid.")
@click.option("--migrating", default="pybid_migrate", show_default=True, metavar="USER")
@click.option("--application", default="pybid_app", show_default=True, metavar="USER")
@click.option("--read-only", default="pybid_read", show_default=True, metavar="USER")
@click.option("--host", default="%", show_default=True, help="Where the accounts connect from.")
def grants(run: Run, database: str | None, host: str, **accounts: str) -> None:
    """Print the MySQL grants of a migrating, an application and a read-only account."""
    url = parse_url(run.url)
    database = database or (url.database if isinstance(url, MysqlUrl) else "pybid")
    roles = grant_statements(database, accounts, host)
    lines = [
        "-- Create the three accounts first, with CREATE USER. Grant the migrating account and",
        "-- migrate before the rest: the application's grants name tables.",
    ]
    for role, statements in roles.items():
        lines += ["", f"-- The {role.replace('_', '-')} account", *statements]
    run.show(roles, "\n".join(lines))


COMMANDS = [migrate, rollback, copy, grants]
