"""Throwaway MariaDB and MySQL servers, each in its own temporary folder."""

import os
import pwd
import shutil
import socket
import subprocess
import tempfile
import time
import uuid
from contextlib import closing, contextmanager, suppress
from functools import cache
from pathlib import Path
from urllib.parse import urlsplit

import pymysql

from pybid.db.url import parse_url

SEARCH_PATH = os.pathsep.join([os.environ["PATH"], "/usr/sbin", "/usr/local/sbin", "/usr/libexec"])
MYSQL_VERSION = "8.4"
"""The version that the whole suite runs on."""


def find_program(name):
    return shutil.which(name, path=SEARCH_PATH)


def cached_mysql(version):
    """Where .ci/run installs the programs of a version of MySQL."""
    return Path.home() / f".cache/pybid/mysql-{version}/bin"


@cache
def find_mysql():
    """The folder of Oracle's `mysqld`, if there is one."""
    if folder := os.environ.get("PYBID_TEST_MYSQL_BIN"):
        return Path(folder)
    for folder in [cached_mysql(MYSQL_VERSION), *SEARCH_PATH.split(os.pathsep)]:
        program = shutil.which("mysqld", path=folder)
        # Debian's mysqld is MariaDB under another name.
        if program and b"MariaDB" not in subprocess.check_output([program, "--version"]):
            return Path(folder)
    return None


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def open_mysql(url, **options):
    """A plain driver connection, with the server's own defaults, as a client would have."""
    parts = parse_url(url)
    host, port = parts.hosts[0]
    return pymysql.connect(
        host=host,
        port=port,
        unix_socket=parts.unix_socket,
        user=parts.user,
        password=parts.password.encode(),
        ssl_disabled=True,
        **{"database": parts.database, "autocommit": True} | options,
    )


class Server:
    """A MySQL server on which the tests may create databases."""

    def __init__(self, url):
        self._parts = urlsplit(url)

    def url(self, database="mysql"):
        return self._parts._replace(path=f"/{database}").geturl()

    def execute(self, sql):
        with closing(open_mysql(self.url(), database=None)) as admin, admin.cursor() as cursor:
            cursor.execute(sql)
            return cursor.fetchall()

    @contextmanager
    def database(self):
        """The URL of a new, empty database. Its default charset is wrong on purpose."""
        name = f"pybid_test_{uuid.uuid4().hex[:12]}"
        self.execute(f"CREATE DATABASE {name} CHARACTER SET latin1")
        try:
            yield self.url(name)
        finally:
            for row in self.execute("SHOW PROCESSLIST"):
                if row[3] == name:  # a connection left open would hold up the drop
                    with suppress(pymysql.MySQLError):
                        self.execute(f"KILL {row[0]}")
            self.execute(f"DROP DATABASE {name}")


class OwnServer(Server):
    """A server process of the tests' own, on a free loopback port."""

    def __init__(self, *options, environment=()):
        self.environment = os.environ | dict(environment)
        self.folder = Path(tempfile.mkdtemp(prefix="pybid-server-"))
        self.port = free_port()
        self.socket = self.folder / "socket"
        self.options = options
        self.process = None
        super().__init__(f"mysql://root@127.0.0.1:{self.port}/")

    def __enter__(self):
        try:
            self._initialize()
            self.start()
        except BaseException:
            self.__exit__()
            raise
        return self

    def __exit__(self, *exception):
        self.kill()
        shutil.rmtree(self.folder, ignore_errors=True)

    def start(self, *extra):
        log = self.folder / "server.log"
        command = [
            *self._command(),
            f"--socket={self.socket}",
            f"--port={self.port}",
            f"--log-error={log}",
            "--bind-address=127.0.0.1",
            *self.options,
            *extra,
        ]
        self.process = subprocess.Popen(command, env=self.environment, stderr=subprocess.DEVNULL)
        deadline = time.monotonic() + 120
        while not self.is_ready():
            if self.process.poll() is not None or time.monotonic() > deadline:
                raise RuntimeError(f"{command[0]} did not start:\n{log.read_text()[-3000:]}")
            time.sleep(0.05)

    def is_ready(self):
        try:
            return bool(self.execute("SELECT count(*) FROM mysql.db"))
        except pymysql.MySQLError:
            return False

    def kill(self):
        if self.process:
            self.process.kill()
            self.process.wait()

    def _common(self):
        return ["--no-defaults", f"--datadir={self.folder / 'data'}", f"--tmpdir={self.folder}"]


class Mariadb(OwnServer):
    HOW_TO_GET_ONE = (
        "No MariaDB, so its tests are skipped. Install one (apt install mariadb-server, or brew"
        " install mariadb), or set PYBID_TEST_MARIADB_URL to an account that may create databases."
    )
    NO_WAIT_FOR_DISK = ("--innodb-flush-log-at-trx-commit=2", "--debug-no-sync")

    @staticmethod
    def is_installed():
        return bool(find_program("mariadbd") and find_program("mariadb-install-db"))

    def _initialize(self):
        if os.geteuid() == 0:
            shutil.chown(self.folder, _service_user())
        options = ["--auth-root-authentication-method=normal", "--skip-test-db"]
        command = [*self._command("mariadb-install-db"), *options]
        subprocess.run(command, check=True, capture_output=True)

    def _command(self, program="mariadbd"):
        # As root, run as mysql if there is one: Galera's state transfer will not work as root.
        user = [f"--user={_service_user()}"] if os.geteuid() == 0 else []
        return [find_program(program), *self._common(), *user]


class Mysql(OwnServer):
    HOW_TO_GET_ONE = (
        "No MySQL, so its tests are skipped. Install one (micromamba create -c conda-forge -p"
        f" ~/.cache/pybid/mysql-{MYSQL_VERSION} mysql-server={MYSQL_VERSION}"
        f" mysql-client={MYSQL_VERSION}), or set PYBID_TEST_MYSQL_BIN to the folder of a mysqld,"
        " or PYBID_TEST_MYSQL_URL to an account that may create databases."
    )
    NO_WAIT_FOR_DISK = (
        "--innodb-flush-log-at-trx-commit=0",
        "--innodb-flush-method=nosync",
        "--innodb-doublewrite=OFF",
        "--innodb-log-writer-threads=OFF",
        "--skip-log-bin",
    )

    def __init__(self, *options, programs=None):
        super().__init__("--mysqlx=OFF", *options)
        self._programs = programs or find_mysql()

    @staticmethod
    def is_installed():
        return bool(find_mysql())

    def _initialize(self):
        command = [*self._command(), "--initialize-insecure", *self.NO_WAIT_FOR_DISK]
        subprocess.run(command, check=True, capture_output=True)

    def _command(self):
        user = ["--user=root"] if os.geteuid() == 0 else []
        return [self._programs / "mysqld", *self._common(), *user]


KINDS = {"mariadb": Mariadb, "mysql": Mysql}


def _service_user():
    return "mysql" if any(user.pw_name == "mysql" for user in pwd.getpwall()) else "root"


def given_url(engine):
    return os.environ.get(f"PYBID_TEST_{engine.upper()}_URL")


def is_available(engine):
    return bool(given_url(engine)) or KINDS[engine].is_installed()


@contextmanager
def any_server(engine="mariadb", *options, **more):
    """The server that the environment names for this engine, or else a throwaway one."""
    if url := given_url(engine):
        yield Server(url)
    else:
        with KINDS[engine](*options, **more) as server:
            yield server
