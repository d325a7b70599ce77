"""A large year and a short round, by the commands, as the application account of a default MySQL.

.ci/run repeats this on the oldest and newest MySQL, and on the newest Python.
"""

import csv
import os

import pytest

from tests.support import servers
from tests.support.years import crowd

USERS = int(os.environ.get("PYBID_TEST_USERS", "2000"))
AREAS = max(8, USERS // 500)
SECOND, THIRD = f"U{2 + AREAS}", f"U{2 + 2 * AREAS}"  # in A2, after U2
RULES = """
slots = [{per_day = 1}]
lines = [{code = "SS", off = "sat,sun", crews = [1, 2, 3, 4, 5, 6, 7]}]
rounds = [{name = "One", max_days = 5}]
"""


@pytest.fixture
def url(require):
    require(servers.Mysql.is_installed(), servers.Mysql.HOW_TO_GET_ONE)
    with servers.Mysql() as server:
        server.execute("CREATE DATABASE bids")
        for user in ("pybid_app", "pybid_read"):
            server.execute(f"CREATE USER {user} IDENTIFIED BY 'invented'")
        yield server.url("bids")


def test_a_year_goes_from_import_to_notice_and_award_on_a_default_mysql(url, cli, tmp_path):
    rows = crowd(USERS, areas=AREAS)
    with (tmp_path / "roster.csv").open("w", newline="") as file:
        writer = csv.DictWriter(file, rows[0])
        writer.writeheader()
        writer.writerows(rows)
    cli("migrate")
    grants = cli("grants --json").data
    for grant in grants["application"] + grants["read_only"]:
        servers.Server(url).execute(grant)

    def app(line, *more):
        return cli(line, *more, "--db", url.replace("root@", "pybid_app:invented@"))

    app("year create 2027")
    app("import 2027", tmp_path / "roster.csv")
    app("bootstrap 2027")
    app("canonicalize 2027 --yes")
    assert len(app("order 2027 --json").data) == USERS
    app("windows 2027 --first-day 2026-10-05 --timezone America/New_York --per-day 10")
    before = app("log 2027 --json").data[-1]["sequence_number"]
    app("override area 2027 U0 A1 --reason 'Transfer agreed with the union'")
    app("export 2027", tmp_path / "notice.html")
    assert f"Invented Person {USERS - 1}" in (tmp_path / "notice.html").read_text()
    assert "Transfer agreed" in app("log 2027").stdout
    assert "Transfer agreed" in app("user show 2027 U0").stdout
    then = app(f"roster 2027 --json --at {before}").data
    assert [entry["area"] for entry in then if entry["initials"] == "U0"] == ["A0"]
    bid_a_short_round(app, tmp_path)
    assert "Wish 1, 2027-07-06: not granted" in app(f"log 2027 --user {THIRD}").stdout
    app("verify")
    read_only = url.replace("root@", "pybid_read:invented@")
    held = cli("leave list 2027 --json --db", read_only).data
    assert [day["initials"] for day in held] == ["U2", "U2", THIRD]
    cli("verify --db", read_only)


def bid_a_short_round(app, folder):
    """The first three of one area bid, pass, and get their second wish."""
    (folder / "rules.toml").write_text(RULES)
    (folder / "wishes.csv").write_text(
        f"Initials,Choice 1,Choice 2\n{THIRD},2027-07-06,2027-07-07\n"
    )
    app("rules 2027", folder / "rules.toml")
    app("start 2027 --yes")
    app("round open 2027 --area A2")
    app("bid 2027 U2 2027-07-05..2027-07-06")
    app(f"pass 2027 {SECOND}")
    app("wishes 2027", folder / "wishes.csv")
    assert "1 awarded, 0 skipped" in app("award 2027 --area A2").stdout
