"""Database URLs. No message here repeats the URL: any part of a mistyped one may be a password."""

import os
import re
from dataclasses import dataclass, field
from pathlib import Path
from urllib.parse import unquote

from pybid.errors import InvalidValue

Location = str | os.PathLike[str]
"""A URL, or the path of a SQLite file."""

_FORMS = "Use a file's path, sqlite:///bids.db, or mysql://user:password@host:3306/name."
_SCHEME = re.compile(r"([A-Za-z][\w+.-]+):(?=/|.*@)")
_SERVER = re.compile(
    r"//(?:(?P<user>[^:]*?)(?::(?P<password>.*?))?@)??"
    r"(?P<hosts>[^/@?]*)/(?P<database>[^/@?]+)(?:\?(?P<query>.*))?"
)
_LOGIN = re.compile(r"//[^/:]+:[^/]*@")
_HOST = re.compile(r"(?:\[(?P<ipv6>[0-9A-Fa-f:.]+)\]|(?P<name>[\w.-]*))(?::(?P<port>[0-9]{1,5}))?")
_TEXTS = ("unix_socket", "ssl_ca", "ssl_cert", "ssl_key")
_SWITCHES = ("ssl", "ssl_verify_cert", "ssl_verify_identity")
_SECONDS = ("connect_timeout", "read_timeout")
_TRUTH = {"1": True, "true": True, "yes": True, "0": False, "false": False, "no": False}


@dataclass(frozen=True)
class SqliteUrl:
    path: Path

    def __str__(self) -> str:
        return str(self.path)


@dataclass(frozen=True)
class MysqlUrl:
    hosts: tuple[tuple[str, int], ...]
    database: str
    user: str | None
    password: str = field(repr=False)
    unix_socket: str | None = None
    connect_timeout: int = 5
    read_timeout: int | None = None
    ssl: bool | None = None
    ssl_ca: str | None = None
    ssl_cert: str | None = None
    ssl_key: str | None = None
    ssl_verify_cert: bool | None = None
    ssl_verify_identity: bool | None = None

    @property
    def wants_tls(self) -> bool:
        files = (self.ssl_ca, self.ssl_cert, self.ssl_key)
        return any((self.ssl, self.ssl_verify_cert, self.ssl_verify_identity, *files))

    def __str__(self) -> str:
        hosts = ",".join(f"{host}:{port}" for host, port in self.hosts)
        return f"{self.database} at {self.unix_socket or hosts}"


def parse_url(location: Location) -> SqliteUrl | MysqlUrl:
    """Read a URL or a path."""
    if isinstance(location, os.PathLike):
        return _sqlite(os.fspath(location))
    if not isinstance(location, str):
        raise InvalidValue("A database URL must be text.", hint=_FORMS)
    match = _SCHEME.match(location.lstrip())
    if not match:
        if _LOGIN.search(location):  # a URL with its scheme mistyped
            raise InvalidValue("The database URL has no scheme.", hint=_FORMS)
        return _sqlite(location)
    scheme, rest = match[1].lower(), match.string[match.end() :]
    if scheme == "sqlite" and rest.startswith("///"):
        return _sqlite(rest[3:])  # all of it is the path, '?', '#' and '%' included
    if scheme in ("mysql", "mariadb", "mysql+pymysql"):
        return _mysql(rest.rstrip())
    raise InvalidValue(f"pybid cannot open this '{scheme}:' URL.", hint=_FORMS)


def describe_database(url: Location) -> str:
    """A database's name for a log, without its password: a file's whole path, or `bids at host`."""
    parts = parse_url(url)
    return str(parts.path.absolute() if isinstance(parts, SqliteUrl) else parts)


def _sqlite(path: str) -> SqliteUrl:
    if path.strip() in ("", ":memory:") or "\0" in path or "://" in path:
        raise InvalidValue("The database URL names no file.", hint=_FORMS)
    return SqliteUrl(Path(os.path.expanduser(path)))  # noqa: PTH111 (Path's raises on '~nobody')


def _mysql(rest: str) -> MysqlUrl:
    match = _SERVER.fullmatch(rest)
    if not match:
        raise InvalidValue("The MySQL URL names no database after its host.", hint=_FORMS)
    pairs = (option.partition("=") for option in (match["query"] or "").split("&") if option)
    options = {name: _option(name, unquote(value)) for name, _, value in pairs}
    options.pop("charset", None)
    url = MysqlUrl(
        tuple(map(_host, match["hosts"].split(","))),
        unquote(match["database"]),
        unquote(match["user"]) if match["user"] else None,
        unquote(match["password"] or ""),
        **options,  # type: ignore[arg-type]  # _option gives each name its own type
    )
    if url.wants_tls and False in (url.ssl, url.ssl_verify_cert):
        raise InvalidValue(
            "pybid always verifies a TLS server.", hint="Name its authority with ssl_ca."
        )
    return url


def _host(text: str) -> tuple[str, int]:
    match = _HOST.fullmatch(text)
    if not match or not 0 < int(match["port"] or 3306) < 65536:
        raise InvalidValue(
            "The MySQL URL has a wrong host or port.",
            hint="Write host:3306, and percent-encode any '@', '/' or '?' in the password.",
        )
    return match["ipv6"] or match["name"] or "localhost", int(match["port"] or 3306)


def _option(name: str, value: str) -> str | int | bool:
    if (name in _TEXTS and value) or (name, value) == ("charset", "utf8mb4"):
        return value
    if name in _SWITCHES and value.lower() in _TRUTH:
        return _TRUTH[value.lower()]
    if name in _SECONDS and re.fullmatch("[1-9][0-9]{0,5}", value):
        return int(value)
    raise InvalidValue(
        "The MySQL URL has an option that pybid cannot use.",
        hint=f"It takes a path for {', '.join(_TEXTS)}; true or false for {', '.join(_SWITCHES)};"
        f" and seconds for {', '.join(_SECONDS)}.",
    )
