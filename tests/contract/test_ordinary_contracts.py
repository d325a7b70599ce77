"""A contract written with no thought of a database."""

import json
import os
import subprocess
import sys

import pytest

from pybid.contract import check
from tests.contract.schemas import (
    DATE,
    EXAMPLE,
    INTEGER,
    NUMBER,
    STRING,
    TIME,
    UUID,
    array,
    columns_in,
    compile_text,
    contract_of,
    enum,
    obj,
    ref,
    table_in,
    text,
)

LONG = "aVeryLongNameThatGoesOnAndOn" * 4
COUNTRIES = [f"C{number}" for number in range(12)]

SCHEMAS = {
    "Base": obj({"id": INTEGER | {"format": "int64"}, "createdAt": TIME}),
    "Country": enum(*COUNTRIES),
    "User": {
        "allOf": [
            ref("Base"),
            obj(
                {
                    "select": STRING,
                    "group": ref("Group"),
                    "groupId": STRING,
                    "manager": {"anyOf": [ref("User"), {"type": "null"}]},
                    "address": obj({"country": ref("Country"), "geo": obj({"xmin": NUMBER})}),
                    "born": ref("Country"),
                    "tags": array(STRING),
                    "pet": {"oneOf": [ref("User"), ref("Group")]},
                    "settings": {"type": "object", "default": {"a": [1]}},
                    "since": TIME | {"default": "2027-01-01T09:00:00+09:00"},
                    "day": DATE | {"default": "2027-01-01"},
                },
                "select manager",
            ),
        ]
    },
    "Group": obj({"owner": ref("User"), "members": array(ref("User")), "order": INTEGER}),
    "GroupMembers": obj({"xmax": NUMBER, "@type": STRING, "type": STRING, "größe": INTEGER}),
    "Person": ref("User"),
    "Order": obj(
        {
            "lines": array(
                obj({"position": STRING, "orderId": UUID, "notes": array(obj({"a": STRING}))})
            )
        }
    ),
    "Hen": obj({"egg": ref("Egg")}, "egg"),
    "Egg": obj({"hen": ref("Hen")}, "hen"),
    "Tree": obj({"root": obj({"left": ref("Tree/properties/root"), "value": INTEGER})}),
    f"{LONG}One": obj({f"{LONG}A": enum("x"), f"{LONG}B": ref(f"{LONG}Two"), "é" * 40: STRING}),
    f"{LONG}Two": obj({f"{LONG}C": array(obj({"d": enum(*COUNTRIES)})), "updatedAt": TIME}),
    "Wide": obj(
        {f"short{n}": text(50) for n in range(60)}
        | {f"long{n}": text(4000) for n in range(10)}
        | {"huge": text(2**31 - 1)}
    ),
}
CONTRACT = contract_of(SCHEMAS)


def test_the_ddl_runs_and_passes_check(built):
    assert check(CONTRACT, built.url) == []


def test_all_of_nesting_and_defaults_come_back_as_a_document(built):
    document = {"select": "s", "manager": None, "address": {"country": "C3", "geo": {"xmin": 1.5}}}
    stored = built.store(CONTRACT, "User", document)
    defaults = {"settings": {"a": [1]}, "since": "2027-01-01T00:00:00Z", "day": "2027-01-01"}
    assert stored == document | defaults | {"id": 1, "createdAt": stored["createdAt"]}


def test_a_string_too_wide_for_a_mysql_row_keeps_its_limit(built):
    for column, length in (("short59", 50), ("long9", 4000)):
        built.insert("wide", **{column: "é" * length})
        with pytest.raises(built.Error):
            built.insert("wide", **{column: "é" * (length + 1)})


def test_rows_that_require_each_other_go_in_together(built):
    hen, egg = (f"00000000-0000-4000-8000-00000000000{n}" for n in (1, 2))
    built.sql("SET foreign_key_checks = 0" if built.dialect == "mysql" else "BEGIN")
    built.insert("hen", id=hen, egg_id=egg)
    built.insert("egg", id=egg, hen_id=hen)
    built.sql("SET foreign_key_checks = 1" if built.dialect == "mysql" else "COMMIT")
    for table in ("hen", "egg"):
        with pytest.raises(built.Error, match=r"(?i)foreign key"):
            built.sql(f"DELETE FROM {table}")


def test_the_manifest_says_why_a_column_is_json():
    columns = columns_in(CONTRACT, "user") | columns_in(CONTRACT, "tree")
    assert {name: c["json_reason"] for name, c in columns.items() if c["type"] == "json"} == {
        "tags": "array of scalars or of free-form values",
        "pet": "oneOf",
        "settings": "free-form object",
        "root_left": "recursive object",
    }


def test_a_stated_name_wins_over_a_derived_one():
    assert table_in(CONTRACT, "group_members")["schema"] == "GroupMembers"
    assert columns_in(CONTRACT, "user")["group_id"]["source_path"] == "$.groupId"
    assert columns_in(CONTRACT, "order_lines")["position"]["source_path"] == "$.lines[*].position"


def test_properties_that_share_an_enum_share_its_table():
    keys = table_in(CONTRACT, "user")["foreign_keys"]
    assert [key["target_table"] for key in keys if key["kind"] == "lookup"] == ["country"] * 2
    assert table_in(CONTRACT, "country")["codes"] == COUNTRIES


def test_picked_schemas_bring_what_they_refer_to_and_no_more():
    schemas = {
        "A": obj({"b": ref("B")}),
        "B": obj({"kind": STRING | {"x-taxonomy": "kinds"}}),
        "Kind": obj({"code": STRING}, "code", table="kinds"),
        "Broken": obj({"c": ref("Nowhere")}),
    }
    tables = contract_of(schemas, schemas=["A"]).manifest()["tables"]
    assert [table["schema"] for table in tables] == ["Kind", "B", "A"]


def test_a_schema_does_not_inherit_a_table_name():
    schemas = {"A": obj({"a": STRING}, table="first"), "B": {"allOf": [ref("A")]}}
    assert [table["name"] for table in contract_of(schemas).manifest()["tables"]] == ["b", "first"]


@pytest.mark.parametrize(
    ("schema", "postgres", "mysql", "sqlite"),
    [
        (UUID, "uuid", "CHAR(36)", "TEXT"),
        (TIME, "timestamptz", "DATETIME(6)", "TEXT"),
        (DATE, "date", "DATE", "TEXT"),
        (text(9), "varchar(9)", "VARCHAR(9)", "TEXT"),
        (STRING, "text", "TEXT", "TEXT"),
        (STRING | {"x-taxonomy": "codes"}, "text", "VARCHAR(255)", "TEXT"),
        (INTEGER | {"exclusiveMaximum": 2**31}, "integer", "INTEGER", "INTEGER"),
        (INTEGER | {"minimum": -(2**31) - 1}, "bigint", "BIGINT", "INTEGER"),
        (NUMBER, "double precision", "DOUBLE", "REAL"),
        ({"type": "boolean"}, "boolean", "BOOLEAN", "INTEGER"),
    ],
)
def test_each_type_has_its_column_type(schema, postgres, mysql, sqlite):
    contract = contract_of({"T": obj({"v": schema})})
    assert f'"v" {postgres},' in contract.ddl("postgres")
    assert f"`v` {mysql}," in contract.ddl("mysql")
    assert f'"v" {sqlite},' in contract.ddl("sqlite")


@pytest.mark.parametrize(
    "name", ["total_revenue", "price", "unitCost", "pricePerHour", "taxes", "orderTotal", "dayFee"]
)
def test_a_number_named_like_money_draws_a_note_unless_it_says(name):
    (note,) = contract_of({"T": obj({name: NUMBER}), "U": {"allOf": [ref("T")]}}).notes
    assert note.startswith(f"#/components/schemas/T/properties/{name}: looks like money")
    for schema in (NUMBER | {"x-currency": True}, NUMBER | {"x-currency": False}, INTEGER, STRING):
        assert contract_of({"T": obj({name: schema})}).notes == ()


def test_other_numbers_draw_no_note():
    names = ["taxRate", "coffee", "balance_hours", "hoursTotal", "totalDistance", "value", "_"]
    assert contract_of({"T": obj(dict.fromkeys(names, NUMBER))}).notes == ()


@pytest.mark.parametrize(("schema", "value"), [(STRING, True), (enum("x"), "countries")])
def test_an_x_lookup_that_cannot_apply_draws_a_note_and_changes_nothing(schema, value):
    plain, marked = (contract_of({"T": obj({"a": schema | x})}) for x in ({}, {"x-lookup": value}))
    assert marked.ddl("sqlite") == plain.ddl("sqlite")
    assert "a/x-lookup: has no effect" in marked.notes[0]


def test_yaml_is_read_as_openapi_means_it():
    contract = compile_text("""
        openapi: 3.0.3
        components:
          schemas:
            T:
              required: [on, since]
              properties:
                on: &text {type: string, enum: [yes, no, 12:30], nullable: true}
                since: {<<: *text, nullable: false, enum: [2027-01-01]}
                404: &text {enum: [010, -1e1, ~]}
                again: *text
                tagged: {enum: [!!str 1, "2", 1_000, !!python/name:os.name x]}
    """)
    columns = columns_in(contract, "t")
    assert (columns["on"]["enum"], columns["on"]["nullable"]) == (["yes", "no", "12:30"], True)
    assert (columns["since"]["enum"], columns["since"]["nullable"]) == (["2027-01-01"], False)
    assert columns["404"]["enum"] == columns["again"]["enum"] == [10, -10]
    assert columns["tagged"]["enum"] == ["1", "2", "1_000", "x"]


def test_the_order_of_the_schemas_changes_no_byte():
    backwards = contract_of(dict(reversed(SCHEMAS.items())))
    assert backwards.ddl("postgres") == CONTRACT.ddl("postgres")
    assert json.dumps(backwards.manifest()) == json.dumps(CONTRACT.manifest())


def test_every_process_prints_the_same_bytes():
    program = (
        "import sys, pybid.contract; c = pybid.contract.load(sys.argv[1]);"
        "print(c.manifest(), *map(c.ddl, ('sqlite', 'mysql', 'postgres')))"
    )
    command = [sys.executable, "-c", program, EXAMPLE]
    one, other = (
        subprocess.check_output(command, env=os.environ | {"PYTHONHASHSEED": seed}) for seed in "12"
    )
    assert one == other
