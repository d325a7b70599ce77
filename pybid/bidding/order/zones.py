"""Time zones, by name in any case, from the newer of the system's rules and the tzdata package."""

import re
import zoneinfo
from contextlib import suppress
from functools import cache
from importlib.resources import files
from pathlib import Path
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

import tzdata  # type: ignore[import-untyped]

from pybid.bidding.core import values
from pybid.errors import InvalidValue


class _PackagedZone(ZoneInfo):
    def __reduce__(self) -> tuple[object, tuple[str]]:
        return find_zone, (self.key,)  # a zone read from a file cannot be copied or pickled


def find_zone(name: str) -> ZoneInfo:
    """The zone with this IANA name. Its `key` is the name as IANA spells it."""
    key = values.text(name, "timezone")
    try:
        return _load(_packaged_names().get(key.lower(), key), zoneinfo.TZPATH)
    except (ZoneInfoNotFoundError, ValueError, OSError) as fault:
        raise InvalidValue(
            f"{name!r} is not a known time zone.",
            hint="Use an IANA name, such as America/New_York.",
        ) from fault


@cache
def _load(key: str, folders: tuple[str, ...]) -> ZoneInfo:
    # Left alone, zoneinfo takes the system's rules however old they are.
    if key.lower() in _packaged_names() and _system_version(folders) < tzdata.IANA_VERSION:
        with files(tzdata).joinpath("zoneinfo", key).open("rb") as file:
            return _PackagedZone.from_file(file, key=key)
    return ZoneInfo(key)


@cache
def _packaged_names() -> dict[str, str]:
    names = files(tzdata).joinpath("zones").read_text("utf-8").split()
    return {name.lower(): name for name in names}


def _system_version(folders: tuple[str, ...]) -> str:
    """Such as 2025b, or nothing if the system does not say. macOS has the second file."""
    for path in (Path(folder, name) for folder in folders for name in ("tzdata.zi", "+VERSION")):
        with suppress(OSError), path.open("rb") as file:
            if version := re.search(rb"\d{4}[a-z]+", file.readline()):
                return version[0].decode()
    return ""
