"""`connect(":memory:")`, for an application's tests."""

import pytest

import pybid
from tests.support.bidding import make_bidding


@pytest.mark.parametrize("name", [":memory:", "sqlite:///:memory:"])
def test_each_database_in_memory_is_new_and_makes_no_file(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with pybid.connect(name) as one, pybid.connect(name) as other:
        pybid.create_bid_year(one, 2027)
        assert pybid.list_bid_years(other) == []
    with pybid.connect(name) as later:
        assert pybid.list_bid_years(later) == []
    with pytest.raises(pybid.DatabaseUnavailable, match="is closed"):
        pybid.list_bid_years(one)
    assert list(tmp_path.iterdir()) == []


def test_a_database_in_memory_has_every_guard_and_runs_a_round():
    with pybid.connect(":memory:") as db:
        year = make_bidding(db).open()
        year.bid("AA", "2027-07-06")
        with pytest.raises(pybid.SlotsFull):
            year.bid("BB", "2027-07-06")
        assert db.execute("SELECT * FROM pragma_foreign_keys") == [(1,)]
        assert pybid.verify(db) == []


def test_there_is_nothing_in_memory_to_migrate():
    with pytest.raises(pybid.InvalidValue, match="names no file"):
        pybid.migrate(":memory:")
