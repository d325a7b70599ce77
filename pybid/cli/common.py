"""What every command shares: its three options, its database, and its way of failing."""

import functools
import sys
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any, Concatenate

import click

import pybid
from pybid.cli.output import cell, say, say_json, say_table, warn

DRY_RUN = "This was a dry run: nothing was written."


@dataclass
class Run:
    """One run of a command."""

    url: str
    actor: str | None
    as_json: bool

    @functools.cached_property
    def db(self) -> pybid.Database:
        """The database, opened on first use and closed with the command."""
        pybid.describe_database(self.url)  # it refuses ":memory:", which would keep nothing
        return click.get_current_context().with_resource(pybid.connect(self.url, actor=self.actor))

    def year(self, number: int) -> pybid.BidYear:
        """The live year of this number; or else the void year of this id."""
        if year := pybid.find_bid_year(self.db, number):
            return year
        way_out = f"Create it with: pybid year create {number}"
        for void in (year for year in pybid.list_bid_years(self.db) if year.voided_at):
            if void.id == number:
                return void
            if void.year == number:
                way_out = (
                    f"It was voided. Read it by its id: pybid log {void.id}\n"
                    f"Start again from its roster: pybid year create {number} --from {void.id}"
                )
        found = self._resolve(str(number))
        if found and found.kind == "bid_year":
            way_out = f"The year that had that number is now {found.address}."
        raise pybid.BidYearNotFound(f"There is no bid year {number}. {way_out}")

    def area(self, year: pybid.BidYear, code: str) -> pybid.Area:
        area = pybid.find_area(self.db, year.id, code)
        if area is None:
            codes = ", ".join(area.code for area in pybid.list_areas(self.db, year.id))
            raise pybid.AreaNotFound(f"{year.year} has no area {cell(code)}. It has: {codes}.")
        return area

    def user(self, year: pybid.BidYear, initials: str, *, follow: bool = False) -> pybid.User:
        """Who has these initials. Former ones are followed only if nothing is to be changed."""
        if user := pybid.find_user(self.db, year.id, initials):
            return user
        found = self._resolve(f"{year.year}/users/{initials}")
        if found is None or (found.kind, found.bid_year_id) != ("user", year.id):
            raise pybid.UserNotFound(
                f"{year.year} has no user {cell(initials)}. List them: pybid roster {year.year}"
            )
        user = pybid.get_user(self.db, year.id, found.id)
        notice = f"{initials.strip().upper()} is now {user.initials} ({cell(user.name)})."
        if not follow:
            raise pybid.UserNotFound(f"{notice} Nothing was changed; use {user.initials}.")
        warn(notice)
        return user

    def area_ids(self, number: int, code: str | None) -> tuple[int, int | None]:
        """The id of a year, and that of one of its areas if a code is given."""
        year = self.year(number)
        return year.id, None if code is None else self.area(year, code).id

    def user_ids(self, number: int, initials: str) -> tuple[int, int]:
        """The id of a year, and that of one of its users."""
        year = self.year(number)
        return year.id, self.user(year, initials).id

    def _resolve(self, address: str) -> pybid.Address | None:
        try:
            return pybid.resolve_address(self.db, address)
        except pybid.AddressNotFound:
            return None

    def show(self, data: object, text: str) -> None:
        """Print `data` for a program, or `text` for a person."""
        say_json(data) if self.as_json else say(text)

    def show_table(
        self,
        data: object,
        headers: Sequence[str],
        rows: Iterable[Sequence[object]],
        empty: str,
        spare: Sequence[str] = (),
    ) -> None:
        """Print `data` for a program, or for a person a table, or `empty` if it has no rows."""
        if self.as_json or not data:
            self.show(data, empty)
        else:
            say_table(headers, rows, spare)


def confirm(question: str) -> None:
    """Ask before a one-way step. Where nobody can answer, it needs --yes."""
    if not sys.stdin.isatty():
        raise pybid.OperationNotAllowed("This step cannot be undone. To take it, add --yes.")
    click.confirm(f"{question} This cannot be undone.", abort=True, err=True)


def command(name: str) -> Callable[[Callable[Concatenate[Run, ...], None]], click.Command]:
    """Make a command of a function that takes a `Run` first. It goes above the options."""

    def decorate(work: Callable[Concatenate[Run, ...], None]) -> click.Command:
        @functools.wraps(work)
        def main(db: str, actor: str | None, as_json: bool, **options: Any) -> None:
            try:
                work(Run(db, actor, as_json), **options)
            except pybid.PybidError as error:
                warn(str(error))
                sys.exit(1)

        made = click.command(name)(main)
        made.params += [
            click.Option(
                ["--db"],
                envvar="PYBID_DB",
                default="pybid.db",
                metavar="URL",
                help="A file or a URL. Default: $PYBID_DB, else pybid.db.",
            ),
            click.Option(
                ["--actor"],
                envvar="PYBID_ACTOR",
                metavar="NAME",
                help="Who the record names. Default: $PYBID_ACTOR, else your login.",
            ),
            click.Option(["--json", "as_json"], is_flag=True, help="Print JSON."),
        ]
        return made

    return decorate
