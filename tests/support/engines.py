"""Marks that run a test on some of the engines. One with no mark runs on all three."""

import pytest


def on(*engines):
    return pytest.mark.parametrize("engine", engines)


on_sqlite = on("sqlite")
on_mariadb = on("mariadb")
on_mysql = on("mysql")
on_servers = on("mariadb", "mysql")
on_every_engine = on("sqlite", "mariadb", "mysql")
"""For a test in a module whose own `engine` fixture is SQLite."""
