"""Applying, reviewing and undoing migrations."""

import shutil
import subprocess
import sys
from contextlib import closing

import pytest

import pybid
from pybid.db import resources
from pybid.db.admin import review
from tests.support.catalogs import read_schema
from tests.support.raw import RawSql, client_command, run_client
from tests.support.years import make_year

IDS = list(resources.migration_files("sqlite"))


def works(url):
    with pybid.connect(url) as db:
        make_year(db).schedule()
        return pybid.verify(db) == []


def test_each_migration_goes_up_down_and_up(empty_url):
    pybid.migrate(empty_url, to="0")
    for previous, migration in zip(["0", *IDS], IDS, strict=False):
        before = read_schema(empty_url)
        assert pybid.migrate(empty_url, to=migration) == [migration]
        after = read_schema(empty_url)
        assert pybid.rollback(empty_url, to=previous) == [migration]
        assert read_schema(empty_url) == before != after
        assert pybid.migrate(empty_url, to=migration) == [migration]
        assert read_schema(empty_url) == after
    assert pybid.migrate(empty_url) == []
    assert works(empty_url)


@pytest.mark.parametrize("engine", ["mysql"])
def test_every_mysql_migration_is_safe_to_repeat(empty_url):
    for migration in IDS:
        pybid.migrate(empty_url, to=migration)
        with closing(RawSql(empty_url)) as raw:
            raw.execute("DELETE FROM _yoyo_migration WHERE migration_id = ?", migration)
        assert pybid.migrate(empty_url, to=migration) == [migration]
    assert works(empty_url)


def test_rollback_refuses_to_destroy_data_unless_told_to(url, year, raw_sql, cli):
    pybid.update_user_initials(year.db, year.id, year["AB"], "AL")
    before = raw_sql.dump()
    with pytest.raises(pybid.OperationNotAllowed, match=r"data in canonical_address_alias\."):
        pybid.rollback(url, to="0014")
    assert "users, areas, audit_events, bid_years" in cli("rollback --to 0", status=1).stderr
    assert raw_sql.dump() == before
    assert cli("rollback --to 0 --force --json").data == IDS[::-1]
    assert not any(read_schema(url).values())


def test_a_newer_database_opens_but_is_not_migrated_or_copied(url, raw_sql, tmp_path):
    raw_sql.execute("INSERT INTO _yoyo_migration VALUES ('hash', '9999_later', NULL)")
    raw_sql.execute("ALTER TABLE users ADD COLUMN shoe_size INTEGER")
    assert works(url)
    for refused in (
        lambda: pybid.migrate(url),
        lambda: pybid.rollback(url, to="0014"),
        lambda: pybid.copy_database(url, tmp_path / "copy.db"),
    ):
        with pytest.raises(pybid.SchemaTooNew, match="9999_later"):
            refused()


def test_a_migration_edited_since_it_was_applied_is_refused(url, engine, tmp_path, monkeypatch):
    files = resources.migration_files(engine)
    edited = shutil.copy(files["0003_roster"], tmp_path / "0003_roster.sql")
    monkeypatch.setitem(files, "0003_roster", edited)
    edited.write_bytes(edited.read_bytes().replace(b"\n", b"\r\n"))
    assert pybid.migrate(url) == []  # other line ends are no edit
    edited.write_text(edited.read_text().replace("BETWEEN 1 AND 16", "> 0").replace("(16)", "(17)"))
    with pytest.raises(pybid.SchemaTooNew, match="0003_roster has been edited"):
        pybid.migrate(url)


def test_an_unknown_migration_is_refused_before_a_file_is_made(tmp_path):
    for wrong in ("0099", "roster", ""):
        with pytest.raises(pybid.InvalidValue, match="no migration"):
            pybid.migrate(tmp_path / "bids.db", to=wrong)
    assert list(tmp_path.iterdir()) == []


def test_status_and_sql_change_nothing(empty_url, cli, tmp_path):
    status = cli("migrate --status --json --db", empty_url).data
    assert status == [{"id": migration, "applied": False} for migration in IDS]
    assert "CREATE TRIGGER" in cli("migrate --sql --db", empty_url).stdout
    assert not (tmp_path / "0.db").exists()
    pybid.migrate(empty_url, to="2")
    assert list(review.migration_status(empty_url).values())[:3] == [True, True, False]


def test_the_printed_sql_runs_in_the_engines_own_client(empty_url, url, cli, require):
    require(client_command(empty_url)[0], "The engine's command-line client is not installed.")
    run_client(empty_url, cli("migrate --sql --to 0007 --db", empty_url).stdout)
    rest = cli("migrate --sql --db", empty_url).stdout
    assert "0007_lifecycle" not in rest
    run_client(empty_url, rest)
    assert read_schema(empty_url) == read_schema(url)
    assert pybid.migrate(empty_url) == []
    assert works(empty_url)


def yoyo(command, url, engine, *more):
    options = ["--batch", "--no-config-file", "--database", url, *more]
    folder = resources.MIGRATIONS / engine
    subprocess.run([sys.executable, "-m", "yoyo", command, *options, folder], check=True)


def test_plain_yoyo_and_pybid_can_take_turns(empty_url, engine):
    yoyo("apply", empty_url, engine)
    assert works(empty_url)
    assert pybid.migrate(empty_url) == []
    assert pybid.rollback(empty_url, to=IDS[-3]) == [IDS[-1], IDS[-2]]
    with closing(RawSql(empty_url)) as raw:
        raw.execute("INSERT INTO yoyo_lock (locked, pid) VALUES (1, 1)")  # as a killed yoyo leaves
    pybid.migrate(empty_url, to=IDS[-2])
    yoyo("apply", empty_url, engine)
    assert all(review.migration_status(empty_url).values())


def test_plain_yoyo_can_use_the_ledger_that_pybid_makes(empty_url, engine):
    pybid.migrate(empty_url, to="3")
    yoyo("apply", empty_url, engine)
    assert works(empty_url)


def test_a_ledger_that_a_killed_yoyo_left_half_made_is_replaced(empty_url):
    with closing(RawSql(empty_url)) as raw:
        raw.execute("CREATE TABLE _yoyo_migration (id VARCHAR(191), ctime TIMESTAMP)")
    assert pybid.migrate(empty_url) == IDS


def test_a_migration_that_fails_says_why_and_leaves_a_way_on(empty_url):
    with closing(RawSql(empty_url)) as raw:
        raw.execute("CREATE TABLE installed_guards (precious INTEGER)")
        raw.execute("INSERT INTO installed_guards VALUES (1)")
        with pytest.raises(pybid.DatabaseUnavailable, match="installed_guards"):
            pybid.migrate(empty_url)
        assert raw.execute("SELECT precious FROM installed_guards") == [(1,)]
        raw.execute("DROP TABLE installed_guards")
    pybid.migrate(empty_url)
    assert works(empty_url)


def test_someone_elses_table_of_the_same_name_is_never_adopted(empty_url):
    with closing(RawSql(empty_url)) as raw:
        raw.execute("CREATE TABLE users (login VARCHAR(20))")
        with pytest.raises(pybid.OperationNotAllowed, match="already has users"):
            pybid.migrate(empty_url)
        raw.execute("INSERT INTO users VALUES ('still mine')")
    assert {table for table, *_ in read_schema(empty_url)["columns"]} == {"users"}
