"""The types of the query files, and how each is read and written."""

from dataclasses import dataclass
from typing import NamedTuple


class Kind(NamedTuple):
    sql_types: str
    """The column types that have this kind, as sqlc spells them."""
    python_type: str
    read: str = "{}"
    write: str = "{}"


KINDS = {
    "int": Kind("tinyint smallint mediumint int integer bigint", "int", "codec.read_int({})"),
    "float": Kind(
        "float double real decimal numeric", "float", "float({})", "codec.write_float({})"
    ),
    "str": Kind("char varchar tinytext text mediumtext longtext enum", "str"),
    "bytes": Kind("binary varbinary tinyblob blob mediumblob longblob", "bytes"),
    "bool": Kind("bool boolean", "bool", "bool({})"),
    "date": Kind("date", "date", "codec.read_date({})", "{}.isoformat()"),
    "time": Kind("time", "time", "codec.read_time_of_day({})", "{}.isoformat()"),
    "datetime": Kind(
        "datetime timestamp", "datetime", "codec.read_time({})", "codec.write_time({})"
    ),
    "window": Kind("", "datetime", "codec.read_time({})", "codec.write_window({})"),
    "json": Kind("json", "JsonObject", "json.loads({})", "codec.write_json({})"),
    "lifecycle": Kind("", "models.BidYearLifecycle", "models.BidYearLifecycle({})", "{}.value"),
}

KIND_OF = {sql_type: name for name, kind in KINDS.items() for sql_type in kind.sql_types.split()}


@dataclass(frozen=True)
class Type:
    kind: str
    nullable: bool
    literals: tuple[str, ...] = ()
    """The only values that a text takes, if they are declared."""
