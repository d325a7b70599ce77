"""MySQL and MariaDB, on one server or a Galera cluster."""

import math
import re
import ssl
import struct
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any

import pymysql
from aiosql.adapters.pyformat import PyFormatAdapter
from pymysql.constants import CLIENT, FIELD_TYPE, SERVER_STATUS

from pybid import errors
from pybid.db.engines import refusals
from pybid.db.engines.base import (
    MIGRATION_LOCK_TIMEOUT,
    SEE_GRANTS,
    TRY_AGAIN,
    Adapter,
    Engine,
    ReadOnlyHost,
)
from pybid.db.url import MysqlUrl

# With NO_BACKSLASH_ESCAPES, a snapshot's quotes are sent as they are, and not doubled in size.
_SQL_MODE = "TRADITIONAL,ONLY_FULL_GROUP_BY,NO_BACKSLASH_ESCAPES"
# A site may give any of these another default. PyMySQL trusts the server's greeting on autocommit,
# which is wrong when the global value is 0.
_SESSION = (
    "autocommit = 1, completion_type = 'NO_CHAIN', time_zone = '+00:00', foreign_key_checks = 1,"
    f" sql_safe_updates = 0, sql_big_selects = 1, sql_select_limit = {2**64 - 1}"
)
_READ_ONLY_SETTINGS = ("read_only", "innodb_read_only", "transaction_read_only", "tx_read_only")
# Dates stay text, as they are on SQLite, and the codec reads both.
_TEXT_TYPES = (FIELD_TYPE.DATE, FIELD_TYPE.DATETIME, FIELD_TYPE.TIMESTAMP)
_CONVERSIONS = {k: v for k, v in pymysql.converters.conversions.items() if k not in _TEXT_TYPES}

_SIGNAL = 1644
_NODE_NOT_READY = 1047
_COMMIT_FAILED = 1180
_CONSTRAINTS = {1048, 1062, 1264, 1265, 1292, 1366, 1406, 1451, 1452, 3819, 4025}
_CONFLICTS = {1020, 1205, 1213, _NODE_NOT_READY}
_DROPPED = {0, 1053, 1927, 2006, 2013, 4031}
_DENIED = {1044, 1142, 1143, 1227, 1370}
_READ_ONLY = {1290, 1792, 1836}
_STATEMENT_LOG = 1665
_WAYS_OUT = {
    1044: "Check the database's name and the account's grants",
    1045: "Check the user and the password",
    1049: "Check the name, or have it made with CREATE DATABASE",
    1114: "Nothing was written; free some space",
    1419: "Set log_bin_trust_function_creators = 1 on the server, and migrate again",
    1449: "Create that account again: the triggers and views run as the one that migrated",
    2003: "Check that the server is running, and the host and port",
} | dict.fromkeys(_READ_ONLY, "Connect to a server that takes writes")


class _PercentAdapter(Adapter, PyFormatAdapter):
    def process_sql(self, query_name: str, op_type: Any, sql: str) -> Any:
        # PyMySQL formats with %, so a literal one must be doubled.
        return super().process_sql(query_name, op_type, sql.replace("%", "%%"))  # type: ignore[no-untyped-call]


class _Connection(pymysql.Connection):
    """Sends only what the server will read rightly."""

    packet_limit = 2**30
    """Past it, the server may hang up without saying why."""

    def _create_ssl_ctx(self, sslp: Any) -> ssl.SSLContext:
        if isinstance(sslp, ssl.SSLContext):
            return sslp
        # No TLS was asked for, so it is used if offered, unverified. PyMySQL would first read
        # every authority of the system, which takes several times as long as connecting.
        context = ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT)
        context.check_hostname, context.verify_mode = False, ssl.CERT_NONE
        return context

    def cursor(self, cursor: Any = None) -> Any:
        made = super().cursor(cursor)
        made.max_stmt_length = min(made.max_stmt_length, self.packet_limit // 2)
        return made

    def escape(self, obj: Any, mapping: Any = None) -> Any:
        if obj is None or isinstance(obj, str):
            return super().escape(obj, mapping)
        if isinstance(obj, float) and math.isfinite(obj):
            return f"{obj:.17e}"  # without an exponent, the server would read a DECIMAL
        if isinstance(obj, bytes):
            return f"X'{obj.hex()}'"
        # PyMySQL would quote any other object's text with backslashes, which this session ignores.
        if not isinstance(obj, int):
            raise errors.InvalidValue(f"A query cannot take a {type(obj).__name__}.")
        return str(int(obj))

    def query(self, sql: Any, unbuffered: bool = False) -> Any:
        packet = sql.encode() if isinstance(sql, str) else sql
        if len(packet) + 1 >= self.packet_limit:
            raise errors.LimitExceeded(
                f"A statement of {len(packet):,} bytes is past the server's limit of"
                f" {self.packet_limit:,}.",
                hint="Nothing was written; raise max_allowed_packet.",
            )
        return super().query(packet, unbuffered)


class MysqlEngine(Engine):
    name = "mysql"
    adapter = _PercentAdapter
    placeholder = "%s"
    faults = (pymysql.MySQLError, UnicodeError)
    url: MysqlUrl

    def __init__(self, url: MysqlUrl, lock_timeout: float) -> None:
        self.url = url
        self._lock_timeout = math.ceil(lock_timeout)
        self.connection = None
        self.connect()

    def connect(self) -> None:
        """Connect to the first host that takes writes, or else to the first that is ready."""
        tls = self._tls()
        causes, read_only = [], []
        for host, port in self.url.hosts:
            try:
                self._connect_to(host, port, tls)
            except (*self.faults, OSError, errors.PybidError) as fault:
                causes.append(_describe(fault))
                self.close()
            except (struct.error, IndexError, ValueError):
                causes.append(
                    (f"What answers at {host}:{port} is no MySQL server", "Check the port")
                )
                self.close()
            else:
                if not self.is_read_only:
                    break
                read_only.append(self.connection)
                self.connection = None
        else:
            if not read_only:
                raise _failure(errors.DatabaseUnavailable, f"Cannot open {self.url}", causes)
            self.connection, self.is_read_only = read_only.pop(0), True
        for spare in read_only:
            spare.close()

    def _connect_to(self, host: str, port: int, tls: ssl.SSLContext | None) -> None:
        url = self.url
        self.connection = _Connection(
            host=host,
            port=port,
            unix_socket=url.unix_socket,
            user=url.user,
            password=url.password.encode(),  # PyMySQL would send text as Latin-1
            database=url.database,
            charset="utf8mb4",
            collation="utf8mb4_bin",
            autocommit=True,
            client_flag=CLIENT.FOUND_ROWS,
            conv=_CONVERSIONS,
            connect_timeout=url.connect_timeout,
            read_timeout=url.connect_timeout,  # for a host that accepts and then says nothing
            ssl=tls,
            ssl_disabled=not tls and (url.ssl is False or bool(url.unix_socket)),
        )
        self.execute(
            f"SET sql_mode = '{_SQL_MODE}', {_SESSION},"
            f" innodb_lock_wait_timeout = {self._lock_timeout},"
            f" lock_wait_timeout = {self._lock_timeout}"
            " /*!80003 , information_schema_stats_expiry = 0 */"  # or MySQL 8 caches id counters
        )
        self.execute("SET SESSION TRANSACTION ISOLATION LEVEL READ COMMITTED")
        names = ("max_allowed_packet", "wsrep_on", *_READ_ONLY_SETTINGS)
        settings = dict(self.execute(f"SHOW VARIABLES WHERE variable_name IN {names}"))
        self.is_read_only = any(settings.get(name, "OFF") != "OFF" for name in _READ_ONLY_SETTINGS)
        self.connection.packet_limit = int(settings["max_allowed_packet"])
        if settings.get("wsrep_on") == "ON":
            if self.execute("SHOW STATUS LIKE 'wsrep_ready'")[0][1] != "ON":
                raise errors.DatabaseUnavailable(f"The node at {host}:{port} is not ready")
            self.execute("SET wsrep_sync_wait = 1")  # see what other nodes have committed
        self.connection._read_timeout = url.read_timeout

    def _tls(self) -> ssl.SSLContext | None:
        """Given a context, PyMySQL refuses a server without TLS, before it sends the password."""
        url = self.url
        if not url.wants_tls:
            return None
        try:
            context = ssl.create_default_context(cafile=url.ssl_ca)
            if url.ssl_cert:
                context.load_cert_chain(url.ssl_cert, url.ssl_key)
        except OSError as fault:
            raise errors.DatabaseUnavailable(
                f"A TLS file cannot be read: {fault}.", hint="Check ssl_ca, ssl_cert and ssl_key."
            ) from fault
        context.check_hostname = url.ssl_verify_identity is not False
        if url.ssl_ca:
            # From Python 3.13, a context refuses the certificates that MySQL makes for itself,
            # for want of a key identifier. The signature is checked all the same.
            context.verify_flags &= ~ssl.VERIFY_X509_STRICT
        return context

    @property
    def is_open(self) -> bool:
        return bool(self.connection and self.connection.open)

    def close(self) -> None:
        if self.is_open:
            super().close()

    def begin(self, *, write: bool) -> None:
        if write:
            self.execute("BEGIN")
        else:
            self.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ")
            self.execute("START TRANSACTION WITH CONSISTENT SNAPSHOT")

    def in_transaction(self) -> bool:
        with suppress(errors.PybidError):
            self.execute("DO 0")  # an error's reply carries no status
            return bool(self.connection.server_status & SERVER_STATUS.SERVER_STATUS_IN_TRANS)
        return False

    def disinherit(self) -> None:
        if self.is_open:
            self.connection._force_close()  # close() would tell the server to end the session

    def commit(self) -> None:
        if not self.is_open:
            raise self._dropped()
        try:
            self.connection.commit()
        except pymysql.MySQLError as fault:
            error = self.translate(fault)
            if _code(fault) in _DROPPED | {_COMMIT_FAILED}:
                error = errors.CommitOutcomeUnknown(
                    f"The connection to {self.url} was lost during commit.",
                    hint="The change is either whole or absent: check the log, or send it again"
                    " with the same request id.",
                )
            raise error from fault

    @contextmanager
    def exclusive(self) -> Iterator[None]:
        # Lock names are per server, and at most 64 characters. Closing the connection frees it.
        lock = "SELECT GET_LOCK(left(concat('pybid.', database()), 64), %s)"
        if self.execute(lock, [MIGRATION_LOCK_TIMEOUT]) != [(1,)]:
            raise errors.DatabaseBusy(
                f"Another migration or copy holds {self.url}.", hint="Try again."
            )
        self.execute(f"SET lock_wait_timeout = {MIGRATION_LOCK_TIMEOUT}")
        yield

    def fit_ddl(self, sql: str) -> str:
        # Under innodb_default_row_format = compact, a key could not hold 255 characters.
        return sql.replace(") ENGINE = InnoDB", ") ROW_FORMAT = DYNAMIC ENGINE = InnoDB")

    def set_next_id(self, table: str, next_id: int) -> None:
        self.execute(f"ALTER TABLE {table} AUTO_INCREMENT = {next_id}")

    def _translate(self, fault: Exception) -> errors.PybidError:
        code = _code(fault)
        if code == _SIGNAL:
            return refusals.from_trigger(fault.args[1])
        if code in _CONSTRAINTS:
            return refusals.from_constraint(fault.args[1])
        if code in _DROPPED | _READ_ONLY | {_NODE_NOT_READY}:
            self.close()  # the next action connects again, to a host that is ready
        if code in _CONFLICTS:
            return errors.DatabaseBusy(f"Another writer holds {self.url}.", hint=TRY_AGAIN)
        if code in _DROPPED:
            return self._dropped()
        cause, way_out = _describe(fault)
        if code in _DENIED:
            return errors.OperationNotAllowed(
                f"{cause}.", hint=f"{way_out}. {SEE_GRANTS}" if way_out else SEE_GRANTS
            )
        kind = ReadOnlyHost if code in _READ_ONLY else errors.DatabaseUnavailable
        return _failure(kind, f"MySQL failed on {self.url}", [(cause, way_out)])

    def _dropped(self) -> errors.PybidError:
        return errors.DatabaseUnavailable(f"The connection to {self.url} was lost.", hint=TRY_AGAIN)


def _code(fault: Exception) -> int:
    return fault.args[0] if fault.args and isinstance(fault.args[0], int) else -1


def _describe(fault: Exception) -> tuple[str, str]:
    """The cause, and the way out if one is known."""
    if not isinstance(fault, pymysql.MySQLError):
        return str(fault).rstrip("."), ""
    if _code(fault) == _STATEMENT_LOG:
        return "pybid cannot write under binlog_format = STATEMENT", "Set it to ROW on the server"
    message = re.sub(r"\[Errno -?\d+\] ", "", str(fault.args[-1])).rstrip(".")
    way_out = (
        "Check ssl_ca and the host's name" if "SSL" in message else _WAYS_OUT.get(_code(fault))
    )
    return message, way_out or ""


def _failure(
    kind: type[errors.PybidError], what: str, causes: list[tuple[str, str]]
) -> errors.PybidError:
    """One error for all the hosts. In its message, each way out follows its own cause."""
    ways_out = dict.fromkeys(f"{way_out}." for _, way_out in causes if way_out)
    error = kind(f"{what}: {'; '.join(cause for cause, _ in causes)}.", hint=" ".join(ways_out))
    told = "; ".join(". ".join(filter(None, pair)) for pair in causes)
    return errors.worded(error, f"{what}: {told}.")
