"""Documents on their way into a row and back."""

from datetime import UTC, datetime
from decimal import Decimal

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from pybid.errors import ContractError
from tests.contract.schemas import (
    BOOLEAN,
    DATE,
    INTEGER,
    MONEY,
    NUMBER,
    STRING,
    TIME,
    UUID,
    array,
    contract_of,
    enum,
    obj,
    ref,
)

OWNER = {"id": 1, "year": 2027}

CONTRACT = contract_of(
    {
        "Owner": obj({"id": INTEGER, "year": INTEGER}, "id year", identity=["year"]),
        "Thing": obj(
            {
                "name": STRING,
                "nick": {"type": ["string", "null"], "maxLength": 5},
                "token": UUID,
                "at": TIME,
                "day": DATE,
                "count": INTEGER,
                "total": INTEGER | {"format": "int64"},
                "ratio": NUMBER,
                "price": MONEY,
                "done": BOOLEAN,
                "state": enum("on", "off"),
                "anything": {"oneOf": [STRING, INTEGER, {"type": "object"}, array({})]},
                "options": obj({"loud": BOOLEAN}),
                "place": obj({"city": STRING, "geo": obj({"x": NUMBER}, "x")}, "city"),
                "owner": ref("Owner"),
                "year": INTEGER,
                "lines": array(obj({"count": INTEGER}, "count")),
            },
            "name nick options",
            equal=[["$.year", "$.owner.year"]],
        ),
    }
)

LEAST = {"name": "n", "nick": None, "options": {}}

letters = st.characters(codec="utf-8", exclude_characters="\0")
floats = st.floats(allow_nan=False, allow_infinity=False)
whole = st.integers(-(2**63), 2**63 - 1)  # in JSON, MySQL rounds a longer one
leaves = st.text(letters) | whole | st.sampled_from(["12", "null", '"q"', "{}"])
json_values = st.recursive(
    leaves,
    lambda inner: st.lists(inner | st.none()) | st.dictionaries(st.text(letters), inner),
    max_leaves=4,
)
things = st.fixed_dictionaries(
    {
        "name": st.text(letters),
        "nick": st.none() | st.text(letters, max_size=5),
        "options": st.fixed_dictionaries({}, optional={"loud": st.booleans()}),
    },
    optional={
        "token": st.uuids().map(str),
        "at": st.datetimes().map(lambda time: f"{time.isoformat()}Z"),
        "day": st.dates().map(str),
        "count": st.integers(-(2**31), 2**31 - 1),
        "total": whole,
        "ratio": floats,
        "price": st.integers(0, 2**31 - 1).map(lambda cents: cents / 100),
        "done": st.booleans(),
        "state": st.sampled_from(["on", "off"]),
        "anything": json_values,
        "place": st.fixed_dictionaries(
            {"city": st.text(letters)}, optional={"geo": st.fixed_dictionaries({"x": floats})}
        ),
        "owner": st.just(OWNER),
        "year": st.just(OWNER["year"]),
    },
)


def test_a_document_survives_the_database_unchanged(built):
    built.insert("owner", **OWNER)

    @settings(derandomize=True, deadline=None, database=None, max_examples=100)
    @given(things)
    def survives(document):
        assert built.store(CONTRACT, "Thing", document) == document
        assert CONTRACT.from_row("Thing", CONTRACT.to_row("Thing", document)) == document

    survives()


@pytest.mark.parametrize(("amount", "cents"), [(19.99, 1999), (Decimal("0.070"), 7), (3, 300)])
def test_money_converts_exactly(amount, cents):
    assert CONTRACT.to_row("Thing", LEAST | {"price": amount})["price_cents"] == cents


def test_an_amount_past_a_floats_digits_comes_back_exact():
    contract = contract_of({"T": obj({"sum": MONEY | {"format": "int64"}})})
    document = {"sum": Decimal("92233720368547758.07")}
    assert contract.from_row("T", contract.to_row("T", document)) == document


def test_a_time_is_stored_in_utc():
    row = CONTRACT.to_row("Thing", LEAST | {"at": "2027-03-01T08:00:00-05:00"})
    assert (row["at"], row["at"].tzinfo) == (datetime(2027, 3, 1, 13, tzinfo=UTC), UTC)


def test_a_child_table_takes_the_items_of_its_array():
    assert CONTRACT.to_row("thing_lines", {"count": 2}) == {"count": 2}
    with pytest.raises(ContractError, match=r"\$\.lines\[\*\]\.count: is required"):
        CONTRACT.to_row("thing_lines", {})


def test_an_absent_value_takes_the_default_but_null_does_not():
    contract = contract_of({"T": obj({"n": {"type": ["integer", "null"], "default": 1}})})
    assert contract.to_row("T", {}) == {}
    assert contract.to_row("T", {"n": None}) == {"n": None}


@pytest.mark.parametrize(
    ("change", "problem"),
    [
        ({"name": None}, "name: is required"),
        ({"name": 1}, "name: 1 is not a string"),
        ({"nick": "sixsix"}, "nick: .* longer than 5"),
        ({"price": 0.001}, "price: .* fraction of a cent"),
        ({"price": Decimal("1." + "0" * 40 + "1")}, "price: .* fraction of a cent"),
        ({"price": -1}, "price: .* negative"),
        ({"count": 2**31}, "count: .* range"),
        ({"count": True}, "count: .* not a number"),
        ({"count": 1.5}, "count: .* not an integer"),
        ({"ratio": float("nan")}, "ratio: .* finite"),
        ({"done": 1}, "done: .* true or false"),
        ({"state": "ON"}, "state: .* enum"),
        ({"token": "x"}, "token: .* UUID"),
        ({"day": "2027-02-30"}, "day: .* not a date"),
        ({"at": "2027-03-01T08:00:00"}, "at: .* offset"),
        ({"anything": {1, 2}}, "anything: .* JSON"),
        ({"place": "Oslo"}, "place: must be an object"),
        ({"place": {}}, "place.city: is required"),
        ({"owner": {"year": 2027}}, "owner.id: is required"),
    ],
)
def test_a_bad_document_is_refused_with_its_path(change, problem):
    with pytest.raises(ContractError, match=rf"^Thing \$\.{problem}"):
        CONTRACT.to_row("Thing", LEAST | change)


def test_a_wrong_schema_dialect_or_row_is_named():
    with pytest.raises(ContractError, match="It has: Owner, Thing, thing_lines"):
        CONTRACT.to_row("Nothing", {})
    with pytest.raises(ContractError, match="Use sqlite, mysql or postgres"):
        CONTRACT.ddl("oracle")
    with pytest.raises(ContractError, match="the column at does not hold"):
        CONTRACT.from_row("Thing", {"at": "noon"})
