"""The arguments and options that several commands take."""

from collections.abc import Callable
from pathlib import Path

import click

from pybid.cli.arguments import DATE

Work = Callable[..., None]


def together(*decorators: Callable[[Work], Work]) -> Callable[[Work], Work]:
    """Several arguments and options as one decorator. The help lists them in this order."""

    def decorate(work: Work) -> Work:
        for decorator in reversed(decorators):
            work = decorator(work)
        return work

    return decorate


_FILE = click.Path(path_type=Path, readable=False)
file_argument = click.argument("file", type=_FILE)
optional_file_argument = click.argument("file", type=_FILE, required=False)
year_argument = click.argument("year", type=int)
initials_argument = click.argument("initials")
area_option = click.option("--area", metavar="CODE", help="Only this area.")
reason_option = click.option("--reason", required=True, help="Why: at least 10 characters.")
request_option = click.option("--request-id", help="Makes the command safe to send twice.")
yes_option = click.option("--yes", "-y", is_flag=True, help="Do not ask first.")
seniority_options = together(
    click.option("--cumulative-bu-date", type=DATE, help="The main seniority date."),
    click.option("--bu-date", type=DATE, help="The bargaining unit date: second."),
    click.option("--eod-date", type=DATE, help="The entry on duty date: third."),
    click.option("--scd-date", type=DATE, help="The service computation date: fourth."),
    click.option("--lottery", type=int, help="Settles equal dates; the lowest goes first."),
)
