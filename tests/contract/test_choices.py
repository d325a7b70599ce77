"""Properties that only one branch of a schema lists are kept."""

import pytest

from pybid.contract import check
from tests.contract.schemas import (
    INTEGER,
    STRING,
    array,
    case,
    columns_in,
    contract_of,
    obj,
    ref,
)

LIMIT = obj({"limit": INTEGER})
IF = {"if": {"required": ["op"]}}
ABOVE = {"op": "above", "limit": 5}


def with_op(**keywords):
    return obj({"op": STRING}) | keywords


def test_a_choice_beside_properties_survives_named_inline_and_alone(empty):
    contract = case("choice-beside-properties")
    empty.run_in_client(contract.ddl(empty.dialect))
    assert check(contract, empty.url) == []
    search = {"named": ABOVE, "inline": {"op": "like", "word": "5"}}
    assert empty.store(contract, "Search", search) == search
    for document in search.values():
        assert empty.store(contract, "Filter", document) == document
    columns = columns_in(contract, "search") | columns_in(contract, "filter")
    assert {columns[name]["json_reason"] for name in ("named", "inline", "limit")} == {"oneOf"}


@pytest.mark.parametrize(
    ("schema", "document"),
    [
        (with_op(anyOf=[LIMIT, obj({"word": STRING})]), ABOVE),
        (with_op(oneOf=[{"oneOf": [LIMIT, True]}, STRING]), ABOVE),
        ({"allOf": [with_op(), {"oneOf": [{"allOf": [LIMIT]}]}]}, ABOVE),
        (with_op(oneOf=[LIMIT, obj({"limit": STRING})]), {"limit": "5"}),
        (with_op(oneOf=[obj({"id": INTEGER}), LIMIT]), {"id": 7}),
        ({"allOf": [ref("Keyed")], "anyOf": [ref("Keyed"), LIMIT]}, {"id": 1, "limit": 5}),
        (with_op(**IF, then=LIMIT), ABOVE),
        (with_op(**IF | {"else": LIMIT}), {"limit": 5}),
        (with_op(dependentSchemas={"op": LIMIT}), ABOVE),
        (obj({"in": with_op(**IF, then=LIMIT)}), {"in": ABOVE}),
        (obj({"in": with_op()}) | {"oneOf": [obj({"in": LIMIT})]}, {"in": ABOVE}),
        (obj({"in": array(with_op())}) | {"oneOf": [obj({"in": array(LIMIT)})]}, {"in": [ABOVE]}),
        (obj({"in": ref("Keyed") | {"oneOf": [LIMIT]}}), {"in": {"id": 1, "limit": 5}}),
        (obj({"in": array(ref("Filter"))}), {"in": [ABOVE]}),
    ],
)
def test_no_kind_of_branch_loses_a_value(schema, document):
    others = {"Keyed": obj({"id": INTEGER}), "Filter": with_op(oneOf=[LIMIT])}
    contract = contract_of({"T": schema} | others, schemas=["T"])
    assert contract.from_row("T", contract.to_row("T", document)) == document


def test_a_choice_that_adds_no_property_changes_no_table():
    plain = obj({"a": STRING, "b": obj({"c": INTEGER})})
    narrowed = plain | {"oneOf": [{"required": ["a"]}, obj({"b": obj({"c": {"const": 1}})})]}
    one, other = (contract_of({"T": t, "U": obj({"t": ref("T")})}) for t in (plain, narrowed))
    assert one.ddl("postgres") == other.ddl("postgres")


def test_a_parent_holds_every_branch_and_a_subtype_only_its_own():
    contract = contract_of(
        {
            "Pet": obj({"id": INTEGER}) | {"oneOf": [ref("Cat"), ref("Dog")]},
            "Cat": {"allOf": [ref("Pet"), obj({"lives": INTEGER})]},
            "Dog": {"allOf": [ref("Pet"), obj({"bark": STRING})]},
            "Home": obj({"pet": ref("Pet"), "cat": ref("Cat")}),
        }
    )
    assert list(columns_in(contract, "pet")) == ["id", "lives", "bark"]
    assert list(columns_in(contract, "cat")) == ["id", "lives"]
    assert list(columns_in(contract, "home")) == ["id", "pet_id", "cat_id"]
