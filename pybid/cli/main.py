"""The `pybid` command."""

import io
import re
import sys
from collections import UserDict
from importlib import import_module
from typing import Any

import click

from pybid.cli.output import plain

SECTIONS: dict[str, list[str]] = {
    "Begin": ["deploy.migrate", "steps.status"],
    "Build the roster": [
        "years.year",
        "imports.import_",
        "years.area",
        "users.user",
        "users.type_",
    ],
    "Lock it, and say who bids when": [
        "steps.bootstrap",
        "steps.canonicalize",
        "order.order",
        "order.windows",
    ],
    "Bid": [
        "rules.rules",
        "leave_files.balances",
        "leave_files.wishes",
        "steps.start",
        "rounds.round_",
        "rounds.turns",
        "rounds.bid",
        "rounds.pass_",
        "rounds.skip",
        "rounds.award",
        "leave.leave",
        "steps.close",
    ],
    "Correct a locked year": ["overrides.override"],
    "Read and publish": [
        "reports.roster",
        "files.export",
        "reports.log",
        "reports.verify",
        "addresses.resolve",
        "addresses.alias",
    ],
    "For the DBA and the developer": [
        "deploy.copy",
        "deploy.grants",
        "deploy.rollback",
        "generate.generate",
        "contract.contract",
    ],
}
"""Each command, as its module and its function."""

_PASSWORD = re.compile(r"(://[^:/\s]*:).*@")


def _load(place: str) -> click.Command:
    module, function = place.split(".")
    command: click.Command = getattr(import_module(f"pybid.cli.{module}"), function)
    return command


class _Commands(UserDict[str, Any]):
    """The commands by name. Only the one that is run is imported."""

    def __init__(self) -> None:
        places = (place for section in SECTIONS.values() for place in section)
        super().__init__({place.split(".")[1].rstrip("_"): place for place in places})

    def __getitem__(self, name: str) -> Any:
        found = self.data[name]
        return _load(found) if isinstance(found, str) else found


class _Main(click.Group):
    def invoke(self, ctx: click.Context) -> Any:
        for stream in (sys.stdout, sys.stderr):
            if isinstance(stream, io.TextIOWrapper):  # a name must not crash a narrow encoding
                stream.reconfigure(errors="backslashreplace")
        try:
            return super().invoke(ctx)
        except click.UsageError as error:
            # click repeats the argument that it could not use, which may be a misplaced URL.
            message = error.format_message()
            if (safe := plain(_PASSWORD.sub(r"\1***@", message))) != message:
                raise click.UsageError(safe, error.ctx) from None
            raise

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        for title, places in SECTIONS.items():
            commands = map(_load, places)
            with formatter.section(title):
                formatter.write_dl([(c.name or "", c.get_short_help_str(200)) for c in commands])


@click.group(
    cls=_Main, commands=_Commands(), context_settings={"help_option_names": ["-h", "--help"]}
)
@click.version_option(package_name="pybid")
def main() -> None:
    """Annual leave bidding by seniority, on an append-only record.

    The commands are listed in the order of a year. At any point, `pybid status` gives the next.
    """
