"""A large year, by the commands, as the application account of a MySQL with no setting changed.

.ci/run repeats this on the oldest and newest MySQL, and on the newest Python.
"""

import csv
import os

import pytest

from tests.support import servers
from tests.support.years import crowd

USERS = int(os.environ.get("PYBID_TEST_USERS", "4000"))


@pytest.fixture
def url(require):
    require(servers.Mysql.is_installed(), servers.Mysql.HOW_TO_GET_ONE)
    with servers.Mysql() as server:
        server.execute("CREATE DATABASE bids")
        for user in ("pybid_app", "pybid_read"):
            server.execute(f"CREATE USER {user} IDENTIFIED BY 'invented'")
        yield server.url("bids")


def test_a_year_goes_from_import_to_notice_on_a_default_mysql(url, cli, tmp_path):
    rows = crowd(USERS, areas=max(8, USERS // 500))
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
    app("verify")
    cli("verify --db", url.replace("root@", "pybid_read:invented@"))
