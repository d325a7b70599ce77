"""Least privilege and TLS, on MySQL."""

import subprocess
from contextlib import closing

import pytest

import pybid
from pybid.db.admin.guards import find_schema_faults
from pybid.db.url import parse_url
from tests.support import servers
from tests.support.engines import on_mariadb, on_servers
from tests.support.july import everything, read_leave
from tests.support.raw import RawSql
from tests.support.years import WHY, crowd, make_year, merge


@pytest.fixture
def accounts(empty_url, account, cli, server):
    """The URLs of three accounts with just the printed grants, on a database that one migrated."""
    urls = {role: account(url=empty_url) for role in ("migrating", "application", "read_only")}
    names = [f"--{role.replace('_', '-')}={parse_url(url).user}" for role, url in urls.items()]
    for role, grants in cli("grants --json --db", empty_url, *names).data.items():
        for grant in grants:
            server.execute(grant)
        if role == "migrating":
            pybid.migrate(urls[role])
    return urls


@on_servers
def test_the_application_account_runs_every_action(accounts, tmp_path):
    with pybid.connect(accounts["application"]) as db:
        year = make_year(db)
        merge(db, year.id, crowd(4), prune=True)
        merge(db, year.id, [row | {"crew": 9} for row in crowd(4)])
        pybid.add_user_type(db, "TMC", "Traffic management")
        pybid.update_bid_year(db, year.id, year=2026)
        pybid.delete_area(db, year.id, pybid.rename_area(db, year.id, year["NORTH"], code="N").id)
        year = make_year(db, 2025).schedule()
        pybid.override_area_membership(db, year.id, year["AB"], year["SOUTH"], reason=WHY)
        pybid.override_eligibility(db, year.id, year["CD"], False, reason=WHY)
        pybid.override_crew(db, year.id, year["CD"], 2, reason=WHY)
        pybid.update_user_initials(db, year.id, year["AB"], "AL")
        pybid.add_alias(db, "2025/users/AB", "pay-1")
        pybid.roll_over_bid_year(db, year.advance("BiddingClosed").id, 2028)
        pybid.void_bid_year(db, year.id, reason=WHY)
        year = everything(db)
        year.do(pybid.override_seniority, "CC", lottery=9, reason=WHY)
        year.do(pybid.override_seniority, "CC", lottery=8, reason=WHY)
        assert pybid.verify(db) == []
        leave = read_leave(db, year.id)
    assert pybid.migrate(accounts["application"]) == []
    with pybid.connect(accounts["read_only"]) as db:
        assert pybid.verify(db) == []
        assert read_leave(db, year.id) == leave
        pybid.export_leave(db, year.id, tmp_path / "leave.html", user_id=year["AA"])
        with pytest.raises(pybid.OperationNotAllowed, match="pybid grants"):
            pybid.create_bid_year(db, 2030)
    assert pybid.copy_database(accounts["read_only"], tmp_path / "backup.db")["bid_years"] == 4
    assert pybid.rollback(accounts["migrating"], to="0", force=True)


@on_servers
def test_the_lesser_accounts_see_a_lost_guard_view_and_check(accounts, engine, account):
    with closing(RawSql(accounts["migrating"])) as raw:
        raw.execute("DROP TRIGGER audit_events_no_update")
        raw.execute("CREATE OR REPLACE VIEW former_addresses AS SELECT 1 AS alias_text")
        raw.execute("ALTER TABLE users DROP CONSTRAINT users_crew_valid")
    expected = ["check_missing", "guard_missing", "view_altered"]
    for role in ("application", "read_only"):
        with pybid.connect(accounts[role]) as db:
            assert sorted(code for code, _ in find_schema_faults(db)) == expected
    with pybid.connect(account("SELECT", url=accounts["migrating"])) as db:  # as in format 1
        faults = dict(find_schema_faults(db))
    assert (
        sorted(faults) == expected if engine == "mariadb" else "EXECUTE" in faults["guard_missing"]
    )


@on_servers
def test_the_application_account_cannot_touch_history_rules_or_guards(accounts):
    with closing(RawSql(accounts["application"])) as raw:
        for sql in (
            "UPDATE audit_events SET actor = 'x'",
            "DELETE FROM audit_events",
            "REPLACE INTO audit_events (id) VALUES (1)",
            "UPDATE lifecycle_permissions SET verdict = 'yes'",
            "INSERT INTO audit_event_types (code) VALUES ('Gossip')",
            "DELETE FROM user_types",
            "DELETE FROM leave_days",
            "UPDATE leave_turns SET bid_order = 1",
            "DELETE FROM canonical_crew",
            "DELETE FROM _yoyo_migration",
            "TRUNCATE audit_events",
            "TRUNCATE users",
            "DROP TRIGGER audit_events_no_update",
            "ALTER TABLE users DROP CONSTRAINT users_crew_valid",
            "CREATE OR REPLACE VIEW allowed_operations AS SELECT 1",
        ):
            with pytest.raises(raw.Error, match="denied"):
                raw.execute(sql)


@pytest.fixture(scope="module")
def strict_server(require):
    """A server as a managed host has it: TLS on, and the binary log on."""
    require(
        servers.Mariadb.is_installed() and servers.find_program("openssl"),
        "Needs mariadbd and openssl.",
    )
    server = servers.Mariadb()
    for name in ("server", "stranger"):
        key, cert = (server.folder / f"{name}.{ending}" for ending in ("key", "pem"))
        request = "req -x509 -newkey rsa:2048 -nodes -days 2 -subj /CN=pybid-test"
        names = ["-addext", "subjectAltName=IP:127.0.0.1", "-keyout", key, "-out", cert]
        subprocess.run(["openssl", *request.split(), *names], check=True, capture_output=True)
        key.chmod(0o644)
    tls = (f"--ssl-cert={server.folder}/server.pem", f"--ssl-key={server.folder}/server.key")
    server.options = (*tls, "--log-bin", "--debug-no-sync")
    with server:
        yield server


@on_mariadb
def test_tls_is_verified(strict_server, engine):
    folder = strict_server.folder
    with strict_server.database() as url:
        pybid.migrate(f"{url}?ssl_ca={folder}/server.pem")
        with pybid.connect(f"{url}?ssl_ca={folder}/server.pem") as db:
            assert db._session.engine.execute("SHOW STATUS LIKE 'Ssl_cipher'")[0][1]
        by_name = url.replace("127.0.0.1", "localhost") + f"?ssl_ca={folder}/server.pem"
        for untrusted in (f"{url}?ssl=1", f"{url}?ssl_ca={folder}/stranger.pem", by_name):
            with pytest.raises(pybid.DatabaseUnavailable, match="certificate verify failed"):
                pybid.connect(untrusted)
        pybid.connect(f"{by_name}&ssl_verify_identity=false").close()
        with pytest.raises(pybid.DatabaseUnavailable, match="TLS file cannot be read"):
            pybid.connect(f"{url}?ssl_ca={folder}/absent.pem")


@on_mariadb  # MySQL always has TLS
def test_asking_for_tls_never_falls_back_to_plain_text(url):
    separator = "&" if "?" in url else "?"
    for option in ("ssl=1", "ssl_verify_identity=true"):
        with pytest.raises(pybid.DatabaseUnavailable, match="SSL"):
            pybid.connect(url + separator + option)


@on_mariadb
def test_a_server_that_forbids_triggers_names_the_setting(strict_server, engine):
    with strict_server.database() as url:
        strict_server.execute("CREATE USER deploy")
        strict_server.execute(f"GRANT ALL ON {parse_url(url).database}.* TO deploy")
        own = url.replace("root@", "deploy@")
        with pytest.raises(pybid.DatabaseUnavailable, match="log_bin_trust_function_creators = 1"):
            pybid.migrate(own)
        strict_server.execute("SET GLOBAL log_bin_trust_function_creators = 1")
        pybid.migrate(own)
        with pybid.connect(own) as db:
            make_year(db).schedule()
            assert pybid.verify(db) == []


@on_mariadb
def test_an_event_past_the_packet_limit_writes_nothing(strict_server, engine):
    with strict_server.database() as url:
        pybid.migrate(url)
        with pybid.connect(url) as db:
            year = make_year(db, rows=crowd(600)).advance("BootstrapComplete")
        strict_server.execute("SET GLOBAL max_allowed_packet = 65536")
        with pybid.connect(url) as db:
            strict_server.execute("SET GLOBAL max_allowed_packet = DEFAULT")
            with pytest.raises(pybid.LimitExceeded, match="raise max_allowed_packet"):
                pybid.canonicalize_bid_year(db, year.id)
            assert db.queries.count_canonical_rows(bid_year_id=year.id) == 0
            assert pybid.get_bid_year(db, year.id).lifecycle_state == "BootstrapComplete"
