"""Applying, reviewing and undoing migrations."""

import re
import shutil
import subprocess
import sys
from contextlib import closing

import pytest

import pybid
from pybid.db import resources
from pybid.db.admin import review
from pybid.db.admin.installed import read_installed
from pybid.db.admin.sqltext import tokens
from pybid.db.engines import open_engine
from tests.support.catalogs import read_schema
from tests.support.clients import client_command, run_client
from tests.support.engines import on_servers
from tests.support.july import everything
from tests.support.raw import RawSql
from tests.support.servers import free_port
from tests.support.years import WHY, make_year

IDS = list(resources.migration_files("sqlite"))


def works(url):
    with pybid.connect(url) as db:
        make_year(db).schedule()
        return pybid.verify(db) == []


def whole_schema(url):
    """With the text of each guard, view, key and check, since a migration may replace one."""
    with open_engine(url) as engine:
        found = read_installed(engine)
    return read_schema(url), {n: tokens(sql) for n, sql in found.items() if n.kind != "table"}


def test_each_migration_goes_up_down_and_up(empty_url):
    pybid.migrate(empty_url, to="0")
    before = whole_schema(empty_url)
    for previous, migration in zip(["0", *IDS], IDS, strict=False):
        assert pybid.migrate(empty_url, to=migration) == [migration]
        after = whole_schema(empty_url)
        assert pybid.rollback(empty_url, to=previous) == [migration]
        assert whole_schema(empty_url) == before
        assert pybid.migrate(empty_url, to=migration) == [migration]
        before = after  # so the next step down checks this second step up
    assert whole_schema(empty_url) == before
    assert pybid.migrate(empty_url) == []
    assert works(empty_url)


@on_servers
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
    named = set(re.findall(r"\w+", cli("rollback --to 0", status=1).stderr))
    assert named > {"users", "areas", "audit_events", "bid_years"}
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


def test_an_older_build_deploys_with_allow_newer(url, raw_sql, cli):
    raw_sql.execute("INSERT INTO _yoyo_migration VALUES ('hash', '9999_later', NULL)")
    raw_sql.execute("INSERT INTO _yoyo_log (id, migration_id) VALUES ('1', '9999_later')")
    raw_sql.execute("INSERT INTO _pybid_checksums VALUES ('9999_later', 'sum')")
    assert "--allow-newer" in cli("migrate", status=1).stderr
    assert pybid.migrate(url, allow_newer=True) == []
    for flags in ("--allow-newer", "--check", "--sql --allow-newer"):
        assert "Nothing is pending" in cli(f"migrate {flags}").stdout
    assert review.migration_status(url)["9999_later"]


def test_migrate_names_its_target_without_the_password(cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert f"Database: {tmp_path / 'pybid.db'}\n" in cli("migrate --db pybid.db").stdout
    assert str(tmp_path) in cli("migrate --json --db pybid.db").stderr
    host = f"127.0.0.1:{free_port()}"
    failed = cli("migrate --db", f"mysql://rep:hunter2@{host}/bids", status=1)
    assert f"Database: bids at {host}\n" in failed.stdout
    assert "hunter2" not in failed.output


def test_leaving_a_locked_year_unguarded_needs_force(url, locked_year, cli):
    before = read_schema(url)
    assert "locked roster of 2027" in cli("rollback --to 4", status=1).stderr
    assert read_schema(url) == before


def test_a_locked_year_goes_back_to_format_1_and_up_again(url, scheduled_year):
    later = IDS[IDS.index("0018_address_aliases") + 1 :]
    assert pybid.rollback(url, to="18") == later[::-1]
    with pytest.raises(pybid.OperationNotAllowed, match="--force"):
        pybid.rollback(url, to="17")
    assert pybid.rollback(url, to="17", force=True) == ["0018_address_aliases"]
    pybid.migrate(url)
    assert pybid.verify(scheduled_year.db) == []


def test_leave_is_rolled_back_only_by_force_and_never_in_silence(db, url, raw_sql):
    year = everything(db)
    before, schema = raw_sql.dump(), whole_schema(url)
    with pytest.raises(pybid.OperationNotAllowed, match=r"data in .*leave_days.*--force"):
        pybid.rollback(url, to="25")
    assert raw_sql.dump() == before
    assert pybid.rollback(url, to="18", force=True)[::-1] == pybid.migrate(url)
    assert whole_schema(url) == schema
    assert raw_sql.dump()["audit_events"] == before["audit_events"]
    assert {problem.code for problem in pybid.verify(db)} == {"leave_differs", "rules_differ"}
    pybid.void_bid_year(db, year.id, reason=WHY)
    assert everything(db).problems() == []


def test_a_column_that_holds_data_is_not_dropped_unasked(url, year, raw_sql):
    assert pybid.rollback(url, to="16")
    raw_sql.execute("UPDATE bid_years SET authority = 'enacted'")
    with pytest.raises(pybid.OperationNotAllowed, match=r"data in bid_years\.authority\."):
        pybid.rollback(url, to="15")


def test_a_migration_edited_since_it_was_applied_is_refused(url, dialect, tmp_path, monkeypatch):
    files = resources.migration_files(dialect)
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


def test_status_check_and_sql_change_nothing(empty_url, cli, tmp_path):
    status = cli("migrate --status --json --db", empty_url).data
    assert status == [{"id": migration, "applied": False} for migration in IDS]
    assert "CREATE TRIGGER" in cli("migrate --sql --db", empty_url).stdout
    assert cli("migrate --check --json --db", empty_url, status=1).data == IDS
    assert not (tmp_path / "0.db").exists()
    assert pybid.migrate(empty_url, to="2") == IDS[:2]
    assert IDS[2] in cli("migrate --check --db", empty_url, status=1).stdout
    cli("migrate --check --to 2 --db", empty_url)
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


def yoyo(command, url, folder):
    options = ["--batch", "--no-config-file", "--database", url]
    folder = resources.MIGRATIONS / folder
    subprocess.run([sys.executable, "-m", "yoyo", command, *options, folder], check=True)


def test_plain_yoyo_and_pybid_can_take_turns(empty_url, dialect):
    yoyo("apply", empty_url, dialect)
    assert works(empty_url)
    assert pybid.migrate(empty_url) == []
    assert pybid.rollback(empty_url, to=IDS[-3]) == [IDS[-1], IDS[-2]]
    with closing(RawSql(empty_url)) as raw:
        raw.execute("INSERT INTO yoyo_lock (locked, pid) VALUES (1, 1)")  # as a killed yoyo leaves
    pybid.migrate(empty_url, to=IDS[-2])
    yoyo("apply", empty_url, dialect)
    assert all(review.migration_status(empty_url).values())


def test_plain_yoyo_can_use_the_ledger_that_pybid_makes(empty_url, dialect):
    pybid.migrate(empty_url, to=IDS[-3])
    yoyo("apply", empty_url, dialect)
    assert works(empty_url)


def test_a_sites_own_migrations_do_not_get_in_the_way(empty_url, tmp_path):
    def add(name, sql):
        (tmp_path / "site" / f"{name}.sql").write_text(sql)
        yoyo("apply", empty_url, tmp_path / "site")

    (tmp_path / "site").mkdir()
    add("0001_makes_no_table", "DELETE FROM yoyo_lock WHERE pid = 0;")
    assert pybid.migrate(empty_url) == IDS
    add("9000_notes", "CREATE TABLE notes (id INT PRIMARY KEY);")
    assert pybid.migrate(empty_url) == []
    assert list(review.migration_status(empty_url)) == IDS
    assert works(empty_url)
    assert pybid.copy_database(empty_url, tmp_path / "copy.db")["users"] == 6
    assert pybid.rollback(empty_url, to="0", force=True) == IDS[::-1]
    with closing(RawSql(empty_url)) as raw:
        left = raw.execute("SELECT migration_id FROM _yoyo_migration ORDER BY 1")
    assert left == [("0001_makes_no_table",), ("9000_notes",)]


def test_a_table_that_a_sites_migration_made_is_never_adopted(empty_url, tmp_path):
    (tmp_path / "0001_logins.sql").write_text("CREATE TABLE users (login VARCHAR(20));")
    yoyo("apply", empty_url, tmp_path)
    with pytest.raises(pybid.OperationNotAllowed, match="already has users"):
        pybid.migrate(empty_url)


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
