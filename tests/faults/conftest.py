"""Databases as the first release left them."""

from pathlib import Path

import pytest

from tests.support.clients import client_command, run_client

DUMPS = Path(__file__).parents[1] / "db/format1"


@pytest.fixture
def format1_url(engine, new_url, require):
    """Makes a full format 1 database."""

    def format1_url():
        url = new_url(engine)
        require(client_command(url)[0], "The engine's command-line client is not installed.")
        run_client(url, (DUMPS / f"{engine}.dump").read_text("utf-8"))
        return url

    return format1_url
