"""Addresses, aliases and authority."""

import time
from contextlib import closing
from datetime import UTC, datetime, timedelta

import pytest

import pybid
from pybid import BidYearLifecycle as State
from pybid.generated.catalog import SEEDED_ROWS, TABLES
from tests.support.catalogs import read_schema
from tests.support.raw import RawSql
from tests.support.years import make_year

BEFORE_ADDRESSES = "0014"


def now():
    """A moment that lies clearly between two hand-typed changes, even to SQLite's clock."""
    moment = datetime.now(UTC)
    time.sleep(0.002)
    return moment


def holder(db, address, at=None):
    try:
        return pybid.resolve_address(db, address, at=at).id
    except pybid.AddressNotFound:
        return None


def test_everything_has_an_address(db, year):
    tower = pybid.create_area(db, year.id, "TOWER/A 1")
    for address, expected in {
        "2027": ("bid_year", year.id, "2027"),
        " 2027/Areas/tower/a 1": ("area", tower.id, "2027/areas/TOWER/A 1"),
        "2027/users/ab": ("user", year["AB"], "2027/users/AB"),
    }.items():
        found = pybid.resolve_address(db, address)
        assert (found.kind, found.id, found.address) == expected
    for nobody in ("2028", "2027/users/ZZ", "2027/users/", "AB", ""):
        with pytest.raises(pybid.AddressNotFound):
            pybid.resolve_address(db, nobody)


def test_each_old_address_gives_the_right_person_at_each_moment(db, year, raw_sql):
    ada, cy = year["AB"], year["CD"]
    held, past = {ada: "AB", cy: "CD"}, []
    # A chain, then a swap, then two renames by hand.
    renames = [(ada, "A1"), (ada, "A2"), (ada, "AB"), (ada, "TMP"), (cy, "AB"), (ada, "CD")]
    for index, (user_id, initials) in enumerate([*renames, (ada, "HAND"), (cy, "A1")]):
        past.append((now(), dict(held)))
        if index < len(renames):
            pybid.update_user_initials(db, year.id, user_id, initials)
        else:
            raw_sql.execute("UPDATE users SET initials = ? WHERE id = ?", initials, user_id)
        held[user_id] = initials
    for moment, then in [*past, (now(), held)]:
        for initials in ("AB", "CD", "A1", "A2", "TMP", "HAND"):
            expected = next((user_id for user_id in then if then[user_id] == initials), None)
            assert holder(db, f"2027/users/{initials}", moment) == expected
    # With no time: the current holder, else the latest former one.
    assert [holder(db, f"2027/users/{i}") for i in ("A1", "AB", "CD")] == [cy, cy, ada]
    assert pybid.resolve_address(db, "2027/users/A2").address == "2027/users/HAND"
    assert holder(db, "2027/users/AB", past[0][0] - timedelta(days=1)) is None


def test_a_time_read_just_before_a_rename_is_before_it(db, year):
    for number in range(20):
        old = pybid.get_user(db, year.id, year["AB"]).initials
        moment = datetime.now(UTC)
        pybid.update_user_initials(db, year.id, year["AB"], f"N{number}")
        assert holder(db, f"2027/users/{old}", moment) == year["AB"]


def test_correcting_a_years_number_keeps_every_old_address(db, year):
    pybid.rename_area(db, year.id, year["NORTH"], code="N")
    before = now()
    assert pybid.update_bid_year(db, year.id, year=2028).canonical_address == "2028"
    (alias,) = pybid.list_aliases(db, "2028")
    assert (alias.alias_text, alias.alias_kind) == ("2027", "previous_canonical")
    assert pybid.resolve_address(db, "2027/areas/NORTH").address == "2028/areas/N"
    assert pybid.resolve_address(db, "2027/users/AB").address == "2028/users/AB"
    pybid.update_bid_year(db, year.id, year=2029)
    real = make_year(db, 2027)
    assert holder(db, "2027/users/AB") == real["AB"]
    assert holder(db, "2027/users/AB", before) == year["AB"]
    assert holder(db, "2028", before) is None


def test_an_alias_in_force_beats_a_former_holder_but_not_the_current_one(db, year):
    pybid.add_alias(db, "2027/users/EF", "2027/users/ab", kind="redirect")
    assert holder(db, "2027/users/AB") == year["AB"]
    before = now()
    pybid.update_user_initials(db, year.id, year["AB"], "AL")
    assert holder(db, "2027/users/AB") == year["EF"]
    assert holder(db, "2027/users/AB", before) == year["AB"]


def test_an_external_reference_holds_for_its_span_and_is_on_the_record(db, year):
    start = datetime(2020, 1, 1, tzinfo=UTC)
    end = start.replace(year=2022)
    span = {"valid_from": start, "valid_until": end}
    alias = pybid.add_alias(db, "2027/users/AB", "pay-0042", rationale="Payroll", **span)
    assert (alias.alias_kind, alias.created_by, alias.valid_until) == (
        "external_reference",
        "rep",
        end,
    )
    assert pybid.list_aliases(db, "pay-0042") == [alias]
    assert [holder(db, "pay-0042", at) for at in (start, end)] == [year["AB"], None]
    assert year.events()[-1].payload["after"]["alias_text"] == "pay-0042"
    for wrong in ({"kind": "nickname"}, {"valid_from": end, "valid_until": start}):
        with pytest.raises(pybid.InvalidValue, match="An alias"):
            pybid.add_alias(db, "2027", "x", **wrong)
    pybid.delete_user(db, year.id, year["AB"])
    assert holder(db, "pay-0042") is None


def test_the_address_migrations_backfill_years_in_every_state_and_roll_back(empty_url):
    pybid.migrate(empty_url)
    with pybid.connect(empty_url) as db:
        for number, state in enumerate(reversed(State), start=2020):
            make_year(db, number).advance(state)
    undone = pybid.rollback(empty_url, to=BEFORE_ADDRESSES, force=True)
    with closing(RawSql(empty_url)) as raw:
        old_tables = (TABLES.keys() - SEEDED_ROWS.keys()) & {
            table for table, *_ in read_schema(empty_url)["columns"]
        }
        old = {
            name: raw.execute(f"SELECT * FROM {name}") for name in [*old_tables, "effective_roster"]
        }
        assert pybid.migrate(empty_url) == sorted(undone)
        for name, rows in old.items():
            new = raw.execute(f"SELECT * FROM {name}")
            assert [row[: len(was)] for row, was in zip(new, rows, strict=True)] == rows
        raw.execute("INSERT INTO bid_years (year) VALUES (2030)")  # as an older writer would
    with pybid.connect(empty_url) as db:
        years = pybid.list_bid_years(db)
        assert [y.authority for y in years] == ["enacted"] * 3 + ["draft"] * 3
        assert [y.canonical_address for y in years] == [str(y.year) for y in years]
        assert {y.canonical_address_format_version for y in years} == {"canonical-address-v1"}
        assert pybid.verify(db) == []
