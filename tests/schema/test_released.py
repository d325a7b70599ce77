"""Databases exist that these files made, so the files never change."""

import hashlib
from pathlib import Path

from pybid.db.resources import MIGRATIONS

LAST_RELEASED = 35


def test_a_released_migration_is_never_edited():
    lines = Path(__file__).with_name("released.sha256").read_text().splitlines()
    released = {name: digest for digest, name in map(str.split, lines)}
    found = {
        path.relative_to(MIGRATIONS).as_posix(): hashlib.sha256(path.read_bytes()).hexdigest()
        for path in MIGRATIONS.glob("*/*.sql")
        if int(path.name[:4]) <= LAST_RELEASED
    }
    assert found == released
