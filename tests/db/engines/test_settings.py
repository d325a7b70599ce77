"""Settings that a site's server may have, each on a server of the tests' own."""

import uuid
from contextlib import ExitStack, closing, contextmanager

import pymysql
import pytest

import pybid
from pybid.db.admin.grants import list_grants
from pybid.db.admin.review import pending_migrations, pending_sql
from pybid.db.url import parse_url
from tests.support import servers
from tests.support.clients import run_client
from tests.support.engines import on_mysql, on_servers
from tests.support.july import everything, read_leave
from tests.support.raw import RawSql
from tests.support.years import WHY, make_year

REPLICATING = {
    "mariadb": ("--log-bin", "--debug-no-sync"),
    "mysql": (
        "--gtid-mode=ON",
        "--enforce-gtid-consistency",
        "--innodb-flush-method=nosync",
        "--innodb-doublewrite=OFF",
    ),
}
# As docs/deploying.md has them.
DUMP = ["--single-transaction", "--routines", "--no-tablespaces", "--set-gtid-purged=OFF"]


@pytest.fixture(scope="module")
def own_server(require):
    """Gives the module's server of an engine and a number. Each has its binary log on."""
    started = {}
    with ExitStack() as stack:

        def own_server(engine, number=1):
            kind = servers.KINDS[engine]
            require(kind.is_installed(), kind.HOW_TO_GET_ONE)
            if (engine, number) not in started:
                more = ("--log-bin-trust-function-creators", "--sync-binlog=0")
                server = kind(*REPLICATING[engine], *more, f"--server-id={number}")
                started[engine, number] = stack.enter_context(server)
            return started[engine, number]

        yield own_server


@pytest.fixture
def server(engine, own_server):
    return own_server(engine)


@pytest.fixture
def empty_url(server):
    with server.database() as url:
        yield url


@contextmanager
def set_globally(server, **settings):
    old = {name: server.execute(f"SELECT @@GLOBAL.{name}")[0][0] for name in settings}
    with closing(servers.open_mysql(server.url())) as admin:
        try:
            for name, value in settings.items():
                admin.cursor().execute(f"SET GLOBAL {name} = %s", [value])
            yield
        finally:
            for name, value in reversed(old.items()):
                admin.cursor().execute(f"SET GLOBAL {name} = %s", [value])


def works(url):
    with pybid.connect(url) as db:
        year = make_year(db).schedule()
        pybid.override_bid_order(db, year.id, year["EF"], 1, reason=WHY)
        return pybid.verify(db) == [] and year.order()["NORTH"] == ["EF", "AB", "CD"]


def grant(server, url, role, **options):
    """The URL of a new account with the printed grants of a role."""
    user = f"pybid_{uuid.uuid4().hex[:10]}"
    server.execute(f"CREATE USER {user} IDENTIFIED BY 'invented'")
    for statement in list_grants(url, **{role: user}, **options)[role]:
        server.execute(statement)
    return url.replace("root@", f"{user}:invented@")


@on_servers
def test_a_servers_own_defaults_change_nothing(server, empty_url, tmp_path):
    with set_globally(
        server,
        autocommit=0,
        sql_safe_updates=1,
        innodb_default_row_format="compact",
        completion_type="CHAIN",
        sql_select_limit=3,
    ):
        run_client(empty_url, pending_sql(empty_url, to="16"))
        assert pybid.migrate(empty_url)[0] == "0017_authority_guards"
        assert pending_migrations(empty_url) == []
        assert works(empty_url)
        with server.database() as target:
            assert pybid.copy_database(empty_url, target)["users"] == 6


@on_servers
def test_a_statement_log_is_refused_in_one_clear_message(server, empty_url):
    pybid.migrate(empty_url)
    with set_globally(server, binlog_format="STATEMENT"), pybid.connect(empty_url) as db:
        with pytest.raises(pybid.DatabaseUnavailable, match=r"STATEMENT\. Set it to ROW"):
            make_year(db)
        assert pybid.list_bid_years(db) == []


@on_mysql
@pytest.mark.parametrize("partial_revokes", [0, 1])
def test_the_grants_open_one_database_and_no_other(server, empty_url, partial_revokes):
    sibling = parse_url(empty_url).database.replace("_", "x")
    server.execute(f"CREATE DATABASE {sibling}")
    with set_globally(server, partial_revokes=partial_revokes):
        pybid.migrate(grant(server, empty_url, "migrating"))
        application = grant(server, empty_url, "application")
        assert works(application)
        with pytest.raises(pymysql.MySQLError, match="Access denied"):
            servers.open_mysql(application, database=sibling)


@on_servers
def test_a_privilege_that_format_1_did_not_print_is_named_with_its_grant(server, empty_url):
    migrating = grant(server, empty_url, "migrating")
    parts = parse_url(migrating)
    everything = "`{}`.*".format(parts.database.replace("_", r"\_"))
    server.execute(
        f"REVOKE CREATE ROUTINE, ALTER ROUTINE, EXECUTE ON {everything} FROM {parts.user}"
    )
    with pytest.raises(pybid.OperationNotAllowed, match=r"GRANT .*CREATE ROUTINE") as refusal:
        pybid.migrate(migrating)
    server.execute(str(refusal.value).rpartition(": ")[2])
    assert pybid.migrate(migrating)[0] == "0019_installed_views"
    assert works(migrating)


@on_mysql
def test_the_documented_dump_restores_with_gtids_on(server, empty_url):
    migrating = grant(server, empty_url, "migrating")
    pybid.migrate(migrating)
    with pybid.connect(migrating) as db:
        year = everything(db)
        leave = read_leave(db, year.id)
    dump = run_client(migrating, dump_options=DUMP)
    name = parse_url(empty_url).database
    server.execute(f"DROP DATABASE {name}")
    server.execute(f"CREATE DATABASE {name} CHARACTER SET latin1")
    run_client(migrating, dump)
    with pybid.connect(grant(server, empty_url, "read_only")) as db:
        assert pybid.verify(db) == []
        assert read_leave(db, year.id) == leave


@on_mysql
def test_a_first_login_without_tls_works_and_a_wrong_password_is_explained(server, empty_url):
    url = grant(server, empty_url, "migrating") + "?ssl=false"  # no login has warmed the cache
    with pytest.raises(pybid.DatabaseUnavailable, match="user and the password"):
        pending_migrations(url.replace("invented", "wrong"))
    assert pending_migrations(url)


@on_mysql
def test_the_servers_own_certificates_are_trusted_through_its_authority(
    server, own_server, empty_url
):
    # They name no host.
    url = empty_url + "?ssl_verify_identity=false&ssl_ca={}/data/ca.pem"
    assert pending_migrations(url.format(server.folder))
    with pytest.raises(pybid.DatabaseUnavailable, match="certificate verify failed"):
        pending_migrations(url.format(own_server("mysql", 2).folder))


@on_mysql
def test_writes_follow_a_switchover_from_a_primary_to_its_replica(server, own_server, empty_url):
    def catch_up():
        [(done,)] = server.execute("SELECT @@gtid_executed")
        [(timed_out,)] = replica.execute(f"SELECT wait_for_executed_gtid_set('{done}', 30)")
        assert not timed_out, (replica.folder / "server.log").read_text()[-3000:]

    def years_on(host):
        with closing(RawSql(host.url(name))) as raw:
            return [year for (year,) in raw.execute("SELECT year FROM bid_years ORDER BY 1")]

    replica, name = own_server("mysql", 2), parse_url(empty_url).database
    [(earlier,)] = server.execute("SELECT @@gtid_executed")
    replica.execute(f"SET GLOBAL gtid_purged = '+{earlier}'")  # the other tests' doings
    replica.execute(f"CREATE DATABASE {name} CHARACTER SET latin1")
    replica.execute(
        f"CHANGE REPLICATION SOURCE TO SOURCE_HOST = '127.0.0.1', SOURCE_PORT = {server.port},"
        " SOURCE_USER = 'root', SOURCE_AUTO_POSITION = 1"
    )
    replica.execute("SET GLOBAL super_read_only = 1")
    replica.execute("START REPLICA")
    url = empty_url.replace("@", f"@127.0.0.1:{replica.port},")  # the replica first
    pybid.migrate(url)
    with pybid.connect(url) as db:
        make_year(db, 2026)
        catch_up()
        with set_globally(server, read_only=1, super_read_only=1):
            with pytest.raises(pybid.DatabaseUnavailable, match="takes writes"):
                pybid.create_bid_year(db, 2030)
            assert len(pybid.list_bid_years(db)) == 1  # while neither takes writes, reads go on
            replica.execute("STOP REPLICA")
        make_year(db, 2027)
        with set_globally(server, read_only=1, super_read_only=1):
            replica.execute("SET GLOBAL read_only = 0")
            make_year(db, 2028)
        assert pybid.verify(db) == []
    assert (years_on(server), years_on(replica)) == ([2026, 2027], [2026, 2028])
