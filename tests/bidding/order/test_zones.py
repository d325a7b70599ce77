"""Which rules a zone's name stands for."""

import copy
import pickle
import zoneinfo
from dataclasses import replace
from datetime import datetime, timedelta
from importlib.resources import files

import pytest

from tests.support.years import SCHEDULE


@pytest.fixture
def system(tmp_path):
    """A system whose rules, unlike the package's, put Nairobi on UTC."""
    (tmp_path / "Africa").mkdir()
    (tmp_path / "Africa/Nairobi").write_bytes((files("tzdata") / "zoneinfo/UTC").read_bytes())
    zoneinfo.reset_tzpath([tmp_path])
    zoneinfo.ZoneInfo.clear_cache(only_keys=["Africa/Nairobi"])
    yield tmp_path
    zoneinfo.reset_tzpath()
    zoneinfo.ZoneInfo.clear_cache(only_keys=["Africa/Nairobi"])


@pytest.mark.parametrize(
    ("file", "text", "hours"),
    [
        ("tzdata.zi", "# version 2020a\n", 3),
        ("tzdata.zi", "# version 2999a\n", 0),
        ("+VERSION", "2999a\n", 0),
        ("README", "no version", 3),
    ],
)
def test_the_newer_rules_count(system, file, text, hours):
    (system / file).write_text(text)
    moment = datetime(2027, 1, 1, tzinfo=replace(SCHEDULE, timezone="africa/nairobi").zone)
    assert moment.utcoffset() == timedelta(hours=hours)
    assert pickle.loads(pickle.dumps(moment)) == copy.deepcopy(moment) == moment


def test_a_name_is_taken_in_any_case_and_kept_as_iana_spells_it():
    schedule = replace(SCHEDULE, timezone=" america/VANCOUVER")
    assert schedule.timezone == str(schedule.zone) == "America/Vancouver"
