"""The `pybid` command."""

import io
import re
import sys
from typing import Any

import click

from pybid.cli import (
    addresses,
    bidding,
    contract,
    deploy,
    files,
    imports,
    reports,
    steps,
    users,
    years,
)
from pybid.cli.output import plain

_PASSWORD = re.compile(r"(://[^:/\s]*:).*@")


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


@click.group(cls=_Main, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(package_name="pybid")
def main() -> None:
    """Annual leave bidding by seniority, on an append-only record.

    A year goes: migrate, year create, import, bootstrap, canonicalize, order, windows, start,
    close. At any point, `pybid status` gives the next command.
    """


for _module in (deploy, years, users, imports, files, steps, bidding, reports, addresses, contract):
    for _command in _module.COMMANDS:
        main.add_command(_command)
