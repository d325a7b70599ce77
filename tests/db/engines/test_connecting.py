"""URLs, and the one sentence that each way of failing to connect gets."""

import socket
import sqlite3
import threading
from contextlib import closing
from pathlib import Path
from urllib.parse import quote

import aiosql
import pytest

import pybid
from pybid.db.url import SqliteUrl, parse_url
from tests.support.engines import on_mysql, on_servers, on_sqlite
from tests.support.servers import free_port


@pytest.mark.parametrize(
    ("url", "path"),
    [
        ("bids.db", "bids.db"),
        ("sqlite:///bids.db", "bids.db"),
        ("sqlite:////srv/bids.db", "/srv/bids.db"),
        ("sqlite:///a#b?c%20.db", "a#b?c%20.db"),
        (r"C:\leave\bids.db", r"C:\leave\bids.db"),
        (Path("mysql:"), "mysql:"),
    ],
)
def test_a_sqlite_url_is_a_path(url, path):
    assert parse_url(url) == SqliteUrl(Path(path))


@pytest.mark.parametrize("scheme", ["mysql", "mariadb", "mysql+pymysql"])
def test_a_mysql_url_has_hosts_and_options(scheme):
    url = parse_url(f"{scheme}://rep:p%40ss@w#rd@one,two:3307,[::1]/bids?ssl_ca=/etc/a@b/ca.pem")
    assert (url.user, url.password, url.database) == ("rep", "p@ss@w#rd", "bids")
    assert url.hosts == (("one", 3306), ("two", 3307), ("::1", 3306))
    assert (url.ssl_ca, url.wants_tls) == ("/etc/a@b/ca.pem", True)
    assert "ss@w" not in f"{url} {url!r}"


@pytest.mark.parametrize(
    "url",
    [
        "",
        ":memory:",
        "sqlite://bids.db",
        "postgresql://rep:hunter2@host/bids",
        "mysql:/rep:hunter2@host/bids",
        "mysql//rep:hunter2@host/bids",
        "rep:hunter2@host/bids",
        "mysql://rep:hunter2@host",
        "mysql://rep:hunter2@host:port/bids",
        "mysql://rep:hunter2@host:99999/bids",
        "mysql://rep:hunter2/bids",
        "mysql://rep@host/bids?password=hunter2",
        "mysql://rep:hunter2@host/bids?ssl=maybe",
        "mysql://rep:hunter2@host/bids?ssl=1&ssl_verify_cert=0",
        None,
    ],
)
def test_a_wrong_url_is_refused_without_repeating_it(url):
    with pytest.raises(pybid.InvalidValue) as refused:
        parse_url(url)
    assert "hunter2" not in str(refused.value)


def test_an_awkward_file_name_is_the_file_that_is_made(tmp_path):
    path = tmp_path / "100% a#b?c é.db"
    pybid.migrate(f"sqlite:///{path}")
    pybid.connect(path).close()
    assert list(tmp_path.iterdir()) == [path]


def test_connect_never_creates_a_file(tmp_path):
    with pytest.raises(pybid.DatabaseUnavailable, match=r"no database at .* pybid migrate"):
        pybid.connect(tmp_path / "absent.db")
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize("function", [pybid.connect, pybid.migrate])
def test_a_file_that_is_not_a_database_is_left_alone(tmp_path, function):
    path = tmp_path / "roster.csv"
    path.write_text("initials,name\n" * 100)
    with pytest.raises(pybid.DatabaseUnavailable, match="not a SQLite database"):
        function(path)
    assert path.read_text() == "initials,name\n" * 100
    with pytest.raises(pybid.DatabaseUnavailable, match="cannot be opened"):
        function(tmp_path)


def test_an_unmigrated_or_older_database_is_out_of_date(empty_url, engine):
    if engine == "sqlite":
        parse_url(empty_url).path.touch()
    with pytest.raises(pybid.SchemaOutOfDate, match=r"not migrated\. Run: pybid migrate"):
        pybid.connect(empty_url)
    pybid.migrate(empty_url, to="0002")
    with pytest.raises(pybid.SchemaOutOfDate, match=r"lacks \d+ of"):
        pybid.connect(empty_url)


def test_a_server_that_is_down_is_named_without_the_password():
    with pytest.raises(pybid.DatabaseUnavailable, match="server is running") as refused:
        pybid.connect(f"mysql://rep:hunter2@127.0.0.1:{free_port()}/bids")
    assert "hunter2" not in str(refused.value)


@pytest.mark.parametrize("greeting", [b"", b"\x02\x00\x00\x00hi", b"HTTP/1.1 400 Bad Request\r\n"])
def test_a_port_where_something_else_listens_does_not_hang(greeting):
    with socket.create_server(("127.0.0.1", 0)) as listener:
        accepted = []

        def greet():
            accepted.append(listener.accept()[0])
            accepted[0].sendall(greeting)

        threading.Thread(target=greet).start()
        with pytest.raises(pybid.DatabaseUnavailable, match="Cannot open"):
            pybid.connect(f"mysql://127.0.0.1:{listener.getsockname()[1]}/bids?connect_timeout=1")
        accepted[0].close()


@on_servers
def test_the_first_host_that_is_ready_is_used(url):
    with pybid.connect(url.replace("@", f"@127.0.0.1:{free_port()},")) as db:
        assert pybid.list_bid_years(db) == []


@on_servers
def test_any_password_works_and_a_wrong_one_is_explained(url, server, account):
    password = "pä/ß:@?#% 語"
    own = account("SELECT", password=password)
    assert quote(password, safe="") in own
    pybid.connect(own).close()
    with pytest.raises(pybid.DatabaseUnavailable, match="user and the password"):
        pybid.connect(own.replace(quote(password, safe=""), "wrong"))
    with pytest.raises(pybid.DatabaseUnavailable, match="CREATE DATABASE"):
        pybid.migrate(server.url("pybid_test_absent"))


def test_the_actor_defaults_to_the_login_name(url, monkeypatch):
    monkeypatch.setenv("LOGNAME", "night-shift")
    with pybid.connect(url) as db:
        year = pybid.create_bid_year(db, 2027)
        assert pybid.list_audit_events(db, year.id)[0].actor == "night-shift"
    with pytest.raises(pybid.InvalidValue, match="blank"):
        pybid.connect(url, actor=" ")


def test_a_closed_database_says_so(db):
    db.close()
    for function in (pybid.list_bid_years, lambda db: pybid.create_bid_year(db, 2027)):
        with pytest.raises(pybid.DatabaseUnavailable, match="is closed"):
            function(db)


@on_sqlite
def test_sqlite_is_durable_and_checks_its_keys(url):
    with closing(sqlite3.connect(parse_url(url).path)) as plain:
        plain.execute("PRAGMA journal_mode = DELETE")  # as a restored dump is
    with pybid.connect(url) as db:
        pragmas = ("journal_mode", "synchronous", "foreign_keys")
        found = [db._session.engine.execute(f"PRAGMA {pragma}")[0][0] for pragma in pragmas]
    assert found == ["wal", 2, 1]


@on_servers
def test_a_percent_sign_in_a_query_survives_pymysql(db):
    engine = db._session.engine
    queries = aiosql.from_str("-- name: q(x)$\nSELECT concat(:x, '%');", engine.adapter)
    assert queries.q(engine.connection, x=5) == "5%"


@on_mysql
def test_tls_that_is_only_offered_is_used_without_reading_the_authorities(db):
    assert db.execute("SHOW STATUS LIKE 'Ssl_cipher'")[0][1]
    assert db._session.engine.connection.ctx.cert_store_stats()["x509"] == 0
