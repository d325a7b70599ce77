"""What differs between SQLite and MySQL: connecting, locking, and the meaning of each error."""

from pybid.db.engines.base import LOCK_TIMEOUT, Engine
from pybid.db.engines.sqlite import SqliteEngine
from pybid.db.url import Location, MysqlUrl, SqliteUrl, parse_url


def open_engine(
    location: Location | MysqlUrl, *, create: bool = False, lock_timeout: float = LOCK_TIMEOUT
) -> Engine:
    """Connect. Only with `create` is a missing SQLite file made."""
    url = location if isinstance(location, MysqlUrl) else parse_url(location)
    if isinstance(url, SqliteUrl):
        return SqliteEngine(url, lock_timeout, create=create)
    from pybid.db.engines.mysql import MysqlEngine  # PyMySQL takes 40 ms to import

    return MysqlEngine(url, lock_timeout)
