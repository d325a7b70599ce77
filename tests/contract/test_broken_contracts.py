import copy
import json

import pytest
import yaml
from hypothesis import given, settings
from hypothesis import strategies as st

from pybid.contract import load
from pybid.errors import ContractError
from tests.contract.databases import DIALECTS
from tests.contract.schemas import (
    EXAMPLE,
    INTEGER,
    STRING,
    array,
    case,
    compile_text,
    contract_of,
    enum,
    obj,
    ref,
    tables_in,
)

HEAD = "openapi: 3.1.0\n"


@pytest.mark.parametrize(
    ("schema", "fault"),
    [
        (obj({"a": ref("Gone")}), r"/properties/a/\$ref: .* points to nothing"),
        (obj({"a": {"type": "text"}}), "/properties/a/type: 'text' is not a type"),
        (obj({"a": "string"}), "/properties/a: must be a mapping"),
        (obj({"a": STRING | {"maxLength": "9"}}), "/properties/a/maxLength: must be a whole"),
        (obj({"a": INTEGER | {"default": "1"}}), "/properties/a/default: '1' is not a number"),
        (obj({"a": enum("x") | {"default": "y"}}), "/properties/a/default: .* enum"),
        (obj({"a": enum("x", 2)}), "/properties/a/enum/1: 2 is not a string"),
        (obj({"a": enum("x\0")}), "/properties/a/enum/0: holds a NUL"),
        (obj({"a": enum()}), "/properties/a: its enum allows no value"),
        (
            obj({"a": {"allOf": [STRING, INTEGER]}}),
            "/properties/a/allOf/1/type: contradicts .*/0/type",
        ),
        (obj({"a": STRING | {"x-currency": True}}), "/properties/a: x-currency needs"),
        (obj({"a": STRING | {"x-taxonomy": "t"}}), "/properties/a: .* needs a property named code"),
        (obj({"aB": STRING, "a_b": STRING}), "/properties/a_b: has the same column name as 'aB'"),
        (obj({"id": array(STRING)}), "/properties/id: is the primary key"),
        (obj({"a": STRING}, identity=["b"]), r"/x-identity: \$\.b must be a scalar"),
        (obj({"up": ref("T")}, identity=["up"]), "/x-identity: contains itself"),
        (obj({"a": STRING}, immutability="frozen"), "/x-immutability: must be append-only or"),
        (obj({"a": STRING}, equal=[["a"]]), "/x-equal/0: must be two paths"),
        (obj({"a": STRING}, table="a\nb"), "/x-table: must be a table name"),
        (obj({"a": STRING}) | {"required": True}, "/required: must be a list"),
        ({"allOf": [ref("T")]}, ": is defined in terms of itself"),
        (obj({f"p{n}": INTEGER for n in range(1000)}), ": needs more than 1,000 columns"),
    ],
)
def test_a_fault_is_reported_with_its_path(schema, fault):
    with pytest.raises(ContractError, match=f"^#/components/schemas/T{fault}"):
        contract_of({"T": schema})


def test_two_schemas_cannot_share_a_table():
    with pytest.raises(ContractError, match="Set x-table"):
        contract_of({"BidYear": obj({"a": STRING}), "bid_year": obj({"a": STRING})})


def test_a_key_too_long_for_mysql_is_refused_there_alone():
    contract = contract_of({"T": obj(dict.fromkeys("abcd", STRING), identity=list("abcd"))})
    assert "UNIQUE" in contract.ddl("postgres")
    with pytest.raises(ContractError, match="smaller maxLength"):
        contract.ddl("mysql")


def body(schema):
    return {"content": {"application/json": {"schema": schema}}}


def answers(schema):
    return {"responses": {"200": body(schema)}}


IMMUTABLE = {
    "Event": obj({"note": STRING}, immutability="append-only"),
    "Account": obj({"last": ref("Event")}),
}


@pytest.mark.parametrize(
    "paths",
    [
        {"/log/{id}": {"put": {"requestBody": body(ref("Event"))}}},
        {"/log/{id}": {"patch": answers(ref("Event"))}},
        {"/log/{id}": {"get": answers(ref("Event")), "delete": {}}},
        {"/log": {"get": answers(array(ref("Event")))}, "/log/{id}": {"delete": {}}},
        {"/v1/events/{id}": {"delete": {}}},
    ],
)
def test_no_operation_may_change_an_immutable_resource(paths):
    with pytest.raises(
        ContractError, match=r"^#/paths/.* would change Event, which is append-only"
    ):
        contract_of(IMMUTABLE, paths)


def test_an_operation_may_change_what_only_mentions_an_immutable_resource():
    account = {"get": answers(ref("Account")), "delete": answers(ref("Event"))}
    paths = {"/events": {"post": answers(ref("Event"))}, "/events/{id}/account": account}
    assert contract_of(IMMUTABLE, paths).manifest()["tables"]


def test_enums_that_share_no_value_are_both_named():
    here, there = "Halt/allOf/1/properties/kind", "#/components/schemas/Signal/properties/kind"
    with pytest.raises(ContractError, match=f"^#/components/schemas/{here}: .*{there} share no"):
        case("disjoint-enums")


def test_a_bad_schema_can_be_left_out():
    assert tables_in(case("disjoint-enums", exclude=["Halt"])) == {"signal"}
    with pytest.raises(ContractError, match="Area/properties/season: refers to Season, which is"):
        load(EXAMPLE, exclude="Season")
    with pytest.raises(ContractError, match="Cannot exclude 'Gone'"):
        load(EXAMPLE, exclude=["Gone"])


OUTSIDE = {"$ref": "https://me:secret@example.invalid/a#/B"}


@pytest.mark.parametrize("schemas", [[], ["Parcel"]])
def test_an_outside_ref_that_no_table_needs_is_passed_over(schemas):
    assert tables_in(case("unused-outside-ref", schemas=schemas)) == {"parcel"}


def test_outside_refs_hinder_neither_json_nor_taxonomies_nor_the_check_of_paths():
    properties = {"a": {"oneOf": [OUTSIDE, STRING]}, "b": STRING | {"x-taxonomy": "codes"}}
    schemas = IMMUTABLE | {"T": obj(properties), "Error": OUTSIDE, "Errors": array(OUTSIDE)}
    operation = {"requestBody": OUTSIDE} | answers(array(OUTSIDE))
    paths = {"/a": OUTSIDE, "/b": {"put": operation, "get": answers(ref("Error"))}}
    contract = contract_of(schemas, paths)
    assert tables_in(contract) == {"event", "account", "t", "codes"}
    (note,) = contract.notes
    assert note.startswith("#/components/schemas/Error: is defined in another file")
    with pytest.raises(ContractError, match="would change Event"):
        contract_of(schemas, {"/events": {"put": operation}})


@pytest.mark.parametrize(
    "schema",
    [
        obj({"a": OUTSIDE}),
        obj({"a": array({"$ref": "other.yaml#/B"})}),
        obj({"a": ref("Error")}),
        {"allOf": [OUTSIDE, obj({"a": STRING})]},
        obj({"a": STRING}) | {"oneOf": [OUTSIDE]},
    ],
)
def test_an_outside_ref_that_a_table_needs_is_refused(schema):
    schemas = {"T": schema, "Error": OUTSIDE, "Other": obj({"a": STRING})}
    with pytest.raises(ContractError, match=r"^#/.*/\$ref: points outside.*Bundle") as refusal:
        contract_of(schemas)
    assert "secret" not in str(refusal.value)
    assert tables_in(contract_of(schemas, schemas=["Other"])) == {"other"}


def laughs(first, item):
    levels = (f"a{n}: &a{n} [{', '.join([f'*a{n - 1}'] * item)}]\n" for n in range(1, 80))
    return f"{HEAD}a0: &a0 {first}\n" + "".join(levels)


# One small mapping in the end, so only a count of the work done can refuse it.
MERGES = f"a: &a {json.dumps(dict.fromkeys(range(999)))}\nb: {{<<: [{'*a, ' * 999}]}}"


@pytest.mark.parametrize(
    ("source", "suffix", "problem"),
    [
        pytest.param("#" * 5_000_001, ".yaml", "5,000,000 bytes", id="large"),
        pytest.param(laughs("[]", 1), ".yaml", "64 levels", id="deep aliases"),
        pytest.param(laughs("x", 9).partition("a12:")[0], ".yaml", "250,000 values", id="aliases"),
        pytest.param(
            laughs("x" * 9999, 9).partition("a5:")[0], ".yaml", "bytes", id="long aliases"
        ),
        pytest.param("[" * 100_000, ".yaml", "nested|nesting", id="deep yaml"),
        pytest.param("[" * 100_000, ".json", "64 levels", id="deep json"),
        pytest.param(json.dumps({"k" * 10**6: [0] * 999}), ".json", "long keys", id="long keys"),
        pytest.param("? " * 100_000, ".yaml", "nested|nesting", id="deep keys"),
        pytest.param(MERGES, ".yaml", "250,000 values", id="merges"),
        ("a: &a [*a]", ".yaml", "recursive node at line 1"),
        ("a: 1\nb: *gone", ".yaml", "undefined alias 'gone' at line 2"),
        ("a: 1\na: 2", ".yaml", "'a' appears twice, again on line 2"),
        ('{"a": 1, "a": 2}', ".json", "'a' appears twice"),
        ("a: 1\n[b]: 2", ".yaml", "key on line 2 is not a string"),
        ("a: 1\nb: {<<: 1}", ".yaml", "only mappings .line 2"),
        ("a: [1\nb: 2", ".yaml", "not valid JSON or YAML.*line 2"),
        ('{"a": }', ".json", "not valid JSON or YAML.*line 1"),
        ("a: 1\n---\nb: 2", ".yaml", "single document.*line 2"),
        ("", ".yaml", "Is .* an OpenAPI document"),
        ("swagger: '2.0'", ".yaml", "#/openapi: must be 3.1"),
        (HEAD, ".yaml", "has no object schema"),
    ],
)
def test_a_file_that_is_no_contract_or_past_a_limit_is_refused(source, suffix, problem):
    with pytest.raises(ContractError, match=problem):
        compile_text(source, suffix)


def test_refs_that_multiply_are_refused():
    levels = {str(n): obj(dict.fromkeys("abcd", ref(f"T/$defs/{n + 1}"))) for n in range(30)}
    schema = obj({"a": ref("T/$defs/0")}) | {"$defs": levels | {"30": STRING}}
    with pytest.raises(ContractError, match=r"limit of .* properties"):
        contract_of({"T": schema})


def test_a_missing_file_or_schema_is_named(tmp_path):
    with pytest.raises(ContractError, match=r"Cannot read .*gone\.yaml"):
        load(tmp_path / "gone.yaml")
    with pytest.raises(ContractError, match="'Gone' is not an object schema"):
        load(EXAMPLE, schemas=["Gone"])


def slots(value):
    """Every place in a document where a value sits."""
    for key in range(len(value)) if isinstance(value, list) else value:
        yield value, key
        if isinstance(value[key], dict | list):
            yield from slots(value[key])


SOUND = yaml.safe_load(EXAMPLE.read_text())
JUNK = [None, True, -1, 1.5, "", "x", "$.id", [], [[]], ["id"], {}, ref("Area"), ref("Booking")]


@settings(derandomize=True, deadline=None, database=None, max_examples=200)
@given(st.integers(0, len(list(slots(SOUND))) - 1), st.sampled_from(JUNK))
def test_any_damage_gives_a_model_or_a_contract_error(slot, junk):
    document = copy.deepcopy(SOUND)
    holder, key = list(slots(document))[slot]
    holder[key] = junk
    try:
        contract = compile_text(json.dumps(document), ".json")
    except ContractError as error:
        problem = str(error)
    else:
        assert all("CREATE TABLE" in contract.ddl(dialect) for dialect in DIALECTS)
        return
    assert problem.startswith("#/")
