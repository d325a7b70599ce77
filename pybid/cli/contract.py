"""`pybid contract`. The compiler is an extra, so it is imported only when a command runs."""

import sys
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from pybid.cli.common import Run, command
from pybid.cli.options import together
from pybid.cli.output import count, say_json, warn

if TYPE_CHECKING:
    from pybid.contract import Contract

DIALECTS = click.Choice(["sqlite", "mysql", "postgres"])

# The FILE, and an option for each argument of `load`.
load_parameters = together(
    click.argument("file", type=click.Path(path_type=Path)),
    click.option(
        "--schema",
        "schemas",
        multiple=True,
        metavar="NAME",
        help="Only this schema, and those it needs. May be repeated.",
    ),
    click.option(
        "--exclude", multiple=True, metavar="NAME", help="Leave this schema out. May be repeated."
    ),
    click.option(
        "--embed", is_flag=True, help="Store a $ref to a schema with no key as if written inline."
    ),
    click.option(
        "--natural-keys", is_flag=True, help="Refer to a schema with no id by its x-identity alone."
    ),
    click.option("--local-ids", is_flag=True, help="Let the items of two arrays have the same id."),
)


def _load(file: Path, options: dict[str, Any]) -> "Contract":
    from pybid.contract import load

    loaded = load(file, **options)
    for note in loaded.notes:
        warn(f"Note: {note}")
    return loaded


@command("ddl")
@click.option("--dialect", type=DIALECTS, required=True, help="The engine to write for.")
@load_parameters
def ddl(run: Run, file: Path, dialect: str, **options: Any) -> None:
    """Print a draft migration for the OpenAPI FILE."""
    script = _load(file, options).ddl(dialect)
    run.show({"dialect": dialect, "ddl": script}, script.removesuffix("\n"))


@command("manifest")
@click.option("--dialect", type=DIALECTS, help="Describe one engine, not all three.")
@load_parameters
def manifest(run: Run, file: Path, dialect: str | None, **options: Any) -> None:
    """Print the tables of the OpenAPI FILE as JSON."""
    say_json(_load(file, options).manifest(dialect))


@command("check")
@load_parameters
def check(run: Run, file: Path, **options: Any) -> None:
    """Compare a database with the OpenAPI FILE. --db may be a postgresql:// URL."""
    import pybid.contract

    lines = pybid.contract.check(_load(file, options), run.url)
    run.show(lines, "\n".join(lines) or "The database matches the contract.")
    if found := sum(not line.startswith("Not checked:") for line in lines):
        warn(f"Found {count(found, 'difference')}. Migrate the database, or edit {file}.")
    if lines:
        sys.exit(1)


contract = click.Group(
    "contract", [ddl, manifest, check], help="Hold a schema to an OpenAPI contract."
)
