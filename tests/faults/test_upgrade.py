"""The whole upgrade from a full format 1 database, killed and raced."""

import random

import pytest

import pybid
from pybid.db.resources import migration_files
from tests.db.format1.test_format1 import reads_of_each_table
from tests.faults.test_rebuild import rows
from tests.support.catalogs import read_schema
from tests.support.processes import ROUNDS, Child, race, started

FORMAT_1 = 18


@pytest.fixture
def check_upgraded(url):
    def check_upgraded(upgraded, before):
        assert (rows(upgraded, before), read_schema(upgraded)) == (before, read_schema(url))
        with pybid.connect(upgraded) as db:
            assert pybid.verify(db) == []

    return check_upgraded


def test_an_upgrade_that_is_killed_again_and_again_loses_nothing(format1_url, check_upgraded):
    chance, kills, first_patience = random.Random(1), 0, 0.05
    while kills < ROUNDS:
        victim, patience = format1_url(), first_patience
        before = rows(victim, reads_of_each_table(victim))
        while True:  # each run may live a little longer, until one reaches the end
            child = Child(started(pybid.migrate, victim))
            child.hear()
            child.finish(kill_after=patience * chance.uniform(0.5, 1))
            if not child.was_killed:
                break
            assert rows(victim, before) == before
            kills, patience = kills + 1, patience * 1.4
        check_upgraded(victim, before)
        first_patience = patience / 10


@pytest.mark.parametrize("attempt", range(0, ROUNDS, 20))
def test_of_three_upgrades_at_once_each_migration_is_applied_by_one(
    format1_url, check_upgraded, attempt
):
    old = format1_url()
    before = rows(old, reads_of_each_table(old))
    applied = race(*[(lambda: old, pybid.migrate)] * 3)
    assert (
        sorted(one for each in applied for one in each) == [*migration_files("sqlite")][FORMAT_1:]
    )
    check_upgraded(old, before)
