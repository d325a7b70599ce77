"""The example service, under a real server with several workers."""

import json
import os
import re
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager
from datetime import date
from http.client import HTTPConnection
from pathlib import Path

import pytest
from click.testing import CliRunner

import pybid
from pybid.cli.main import main
from tests.support.bidding import make_bidding, rules

SERVICE = Path(__file__).parents[2] / "examples/service"
WORKERS = 2
PEOPLE = [
    {"initials": f"{area}{n}", "area": area, "crew": 1, "scd_date": date(2000 + n, 3, 1)}
    for area in "NS"
    for n in range(3)
]
WANTED = ["2027-07-06", "2027-07-07", "2027-07-08"]


@contextmanager
def serving(url, log):
    """Start uvicorn on a free port, and give a function that sends it a request."""
    command = f"-m uvicorn app:app --port 0 --workers {WORKERS} --timeout-worker-healthcheck 60"
    with log.open("w") as output:
        server = subprocess.Popen(
            [sys.executable, *command.split(), "--host", "127.0.0.1", "--no-access-log"],
            cwd=SERVICE,
            env=os.environ | {"PYBID_DB": url},
            stderr=output,
        )

    def send(path, body=None):
        with closing(HTTPConnection("127.0.0.1", port, timeout=60)) as http:
            headers = {"Content-Type": "application/json"}
            http.request("POST" if body else "GET", path, body and json.dumps(body), headers)
            response = http.getresponse()
            return response.status, json.load(response)

    try:
        deadline = time.monotonic() + 120
        while (text := log.read_text()).count("startup complete") < WORKERS:
            assert server.poll() is None, text
            assert time.monotonic() < deadline, text
            time.sleep(0.05)
        port = int(re.search(r"127\.0\.0\.1:(\d+)", text)[1])
        yield send
    finally:
        server.terminate()
        server.wait()


def test_concurrent_bidders_fill_each_slot_once_and_in_order(db, url, tmp_path):
    year = make_bidding(db, rules(per_day=2), people=PEOPLE).open()
    everyone = [person["initials"] for person in PEOPLE]
    deadline = time.monotonic() + 120

    def client(who):
        """Ask for the best day that is not known to be full, until one is granted."""
        wanted = list(WANTED)
        while wanted and time.monotonic() < deadline:
            bid = {"days": wanted[:1], "request_id": f"{who} {wanted[0]}"}
            path = f"/years/2027/bidders/{who}/bids"
            answers = list(pool.map(send, [path] * 2, [bid] * 2))  # everyone clicks twice
            status, answer = min(answers, key=lambda each: each[0])
            if status == 200:
                assert send(path, bid) == (200, answer)
                return who, *answer["days"]
            if answer.get("cause") == "slots_full":
                wanted.pop(0)
            else:
                assert status == 503 or answer["cause"] == "not_your_turn", answer
                time.sleep(0.2 * int(who[1]))
        pytest.fail(f"{who} was granted nothing")

    def free():
        status, days = send("/years/2027/bidders/N2/free-days")
        assert status == 200
        return [{day["day"]: day["slots_left"] for day in days}.get(day) for day in WANTED]

    with serving(url, tmp_path / "log") as send, ThreadPoolExecutor(3 * len(everyone)) as pool:
        assert free() == [2, 2, 2]
        granted = list(pool.map(client, everyone))
        assert free() == [None, 1, 2]
        assert send("/years/2027/bidders/ZZ/free-days")[0] == 404
        assert send("/years/2027/bidders/N0/bids", {"days": [], "request_id": "none"})[0] == 422

    assert granted == [(who, WANTED[int(who[1]) // 2]) for who in everyone]
    held = [(day.initials, day.day.isoformat()) for day in pybid.list_leave(db, year.id)]
    assert sorted(held) == granted
    taken = [day.taken for day in pybid.list_availability(db, year.id) if day.taken]
    assert taken == [2, 1, 2, 1]
    assert sorted(event.actor for event in year.events(event_type="BidPlaced")) == everyone
    assert year.problems() == []
    assert "Traceback" not in (tmp_path / "log").read_text()


def test_the_examples_queries_are_not_stale():
    words = ["generate", f"{SERVICE}/sql", "--out", f"{SERVICE}/queries.py", "--check"]
    result = CliRunner().invoke(main, words, catch_exceptions=False)
    assert result.exit_code == 0, result.output
