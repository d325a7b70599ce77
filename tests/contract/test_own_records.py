"""docs/openapi.yaml against pybid's own, hand-written migrations."""

import pytest
import yaml
from openapi_spec_validator import OpenAPIV31SpecValidator

import pybid
from pybid.contract import check, load
from pybid.generated.catalog import TABLES
from tests.contract.schemas import EXAMPLE, ROOT

OPENAPI = ROOT / "docs" / "openapi.yaml"


@pytest.mark.parametrize("path", [OPENAPI, EXAMPLE], ids=lambda path: path.name)
def test_the_contract_is_valid_openapi(path):
    OpenAPIV31SpecValidator(yaml.safe_load(path.read_text())).validate()


@pytest.fixture(params=["sqlite", "mariadb", "mysql"])
def migrated(request, new_database):
    with new_database(request.param) as database:
        pybid.migrate(database.url)
        yield database


def test_the_contract_has_every_column_of_its_tables(migrated):
    for table in load(OPENAPI).manifest()["tables"]:
        if table["schema"]:
            # One row of nulls, though the table is empty.
            sql = f"SELECT t.* FROM (SELECT 1) AS one LEFT JOIN {table['name']} AS t ON FALSE"
            assert migrated.sql(sql)[0].keys() == {column["name"] for column in table["columns"]}


def test_the_contract_has_every_table_but_the_fixed_ones_and_the_scratch():
    described = {table["name"] for table in load(OPENAPI).manifest()["tables"]}
    assert TABLES.keys() - described == {"lifecycle_permissions", "staged_changes"}


def test_check_passes_until_a_column_or_a_guard_is_dropped(migrated):
    contract = load(OPENAPI)
    assert check(contract, migrated.url) == []
    migrated.sql("ALTER TABLE canonical_address_alias RENAME COLUMN scenario_ref TO other")
    migrated.sql("DROP TRIGGER audit_events_no_update")
    migrated.sql("DROP TRIGGER bid_years_touch")
    assert check(contract, migrated.url) == [
        "audit_events: no trigger refuses every UPDATE",
        "bid_years: no trigger sets updated_at",
        "canonical_address_alias.scenario_ref: the column is missing",
    ]
