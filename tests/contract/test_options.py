"""The options of `load`, for contracts whose keys are not all called `id`."""

import pytest

from pybid.contract import check
from pybid.errors import ContractError
from tests.contract.schemas import (
    INTEGER,
    STRING,
    UUID,
    array,
    case,
    columns_in,
    contract_of,
    obj,
    ref,
    table_in,
    tables_in,
    text,
)

DEPOT = {"name": "North", "yard": {"lane": "Elm"}}
CREW = {"crewUuid": "00000000-0000-4000-8000-000000000001"}


def build(database, contract):
    database.run_in_client(contract.ddl(database.dialect))
    assert check(contract, database.url) == []
    return contract


def test_an_embedded_document_is_stored_whole(empty):
    contract = build(empty, case("ref-without-id", embed=True))
    assert empty.store(contract, "Depot", DEPOT) == DEPOT
    (depot,) = empty.sql("SELECT * FROM depot")
    assert depot["yard_lane"] == "Elm"
    slot = contract.to_row("depot_hours", {"opens": "08:00"})
    row = empty.insert("depot_hours", depot_id=depot["id"], position=0, **slot)
    assert contract.from_row("depot_hours", row) == {"opens": "08:00"}


def test_embedding_gives_the_tables_of_the_contract_written_inline():
    def depot(yard):
        return obj({"yard": yard, "spare": array(yard), "owner": ref("Owner")}, "yard")

    keyed = {"Owner": obj({"id": INTEGER}), "Crew": obj({"n": INTEGER}, identity=["n"])}
    gate = obj({"width": INTEGER, "crew": ref("Crew")}, "width")
    named = {"Depot": depot(ref("Yard")), "Yard": obj({"gate": ref("Gate")}), "Gate": gate}
    inline = contract_of(keyed | {"Depot": depot(obj({"gate": gate}))})
    assert contract_of(keyed | named, embed=True).manifest() == inline.manifest()


def test_an_embedded_schema_keeps_its_table_if_asked_or_in_a_cycle():
    more = ref("Keyed") | {"oneOf": [obj({"a": STRING})]}
    schemas = {
        "Top": obj({"a": ref("Named"), "b": ref("Log"), "c": ref("Plain"), "d": more}),
        "Keyed": obj({"id": INTEGER}),
        "Named": obj({"a": STRING}, table="names"),
        "Log": obj({"a": STRING}, immutability="append-only"),
        "Plain": obj({"a": STRING}),
        "Hen": obj({"egg": ref("Egg")}),
        "Egg": obj({"hen": ref("Hen")}),
    }
    contract = contract_of(schemas, embed=True)
    assert tables_in(contract) == {"top", "keyed", "names", "log", "hen", "egg"}
    assert columns_in(contract, "hen")["egg_hen"]["json_reason"] == "recursive object"
    assert tables_in(contract_of(schemas, embed=True, schemas=["Top", "Plain"])) == {"top", "plain"}


@pytest.mark.parametrize(
    ("name", "schema", "document", "advice"),
    [
        ("ref-without-id", "Depot", DEPOT, "yard.id: .* Yard .*embed=True .--embed"),
        ("ref-without-id", "depot_hours", {"opens": "8"}, "Slot .*embed=True"),
        ("key-not-named-id", "Shift", {"crew": CREW}, "crew.id: .*natural_keys=True"),
    ],
)
def test_a_reference_without_an_id_is_told_its_option(name, schema, document, advice):
    with pytest.raises(ContractError, match=advice):
        case(name).to_row(schema, document)


def test_a_natural_key_alone_can_be_the_reference(empty):
    contract = build(empty, case("key-not-named-id", natural_keys=True))
    (key,) = table_in(contract, "shift")["foreign_keys"]
    assert (key["columns"], key["target_columns"]) == (["crew_crew_uuid"], ["crew_uuid"])
    with pytest.raises(empty.Error, match=r"(?i)foreign key"):
        empty.store(contract, "Shift", {"crew": CREW})
    empty.store(contract, "Crew", CREW)
    assert empty.store(contract, "Shift", {"crew": CREW}) == {"crew": CREW}


def test_natural_keys_nest_and_unify_and_leave_a_declared_id_alone(empty):
    in_season = obj({"season": ref("Season"), "code": text(8)}, identity=["season", "code"])
    post = {"user": ref("User"), "area": ref("Area"), "desks": array(ref("Desk"))}
    schemas = {
        "Season": obj({"year": INTEGER}, "year", identity=["year"]),
        "User": in_season,
        "Area": in_season,
        "Desk": obj({"id": UUID, "n": INTEGER}, identity=["n"]),
        "Post": obj(post, equal=[["$.user.season.year", "$.area.season.year"]]),
    }
    contract = build(empty, contract_of(schemas, natural_keys=True))
    assert {"desk_id", "desk_n"} < columns_in(contract, "post_desks").keys()
    key = {"season": empty.store(contract, "Season", {"year": 2027}), "code": "A"}
    both = {name.lower(): empty.store(contract, name, key) for name in ("User", "Area")}
    for document in ({}, {"user": key}, both):
        assert empty.store(contract, "Post", document) == document


def test_two_arrays_can_use_one_local_id(empty):
    contract = build(empty, case("item-id-is-global-key", local_ids=True))
    step = {"id": "first", "text": "Sign"}
    for _ in range(2):
        place = {"form_id": empty.insert("form")["id"], "position": 0}
        row = empty.insert("form_steps", **place, **contract.to_row("form_steps", step))
        assert contract.from_row("form_steps", row) == step
    assert contract.notes == ()


def test_a_local_id_can_be_unique_in_its_array_and_have_children(empty):
    step = obj({"id": INTEGER, "notes": array(obj({"a": STRING}))}, identity=["id"])
    form = obj({"id": INTEGER, "steps": array(step)})
    build(empty, contract_of({"Form": form}, local_ids=True))
    row = empty.insert("form_steps", form_id=empty.insert("form")["id"], position=0, id=1)
    empty.insert("form_steps_notes", form_steps_id=row["row_id"], position=0)
    with pytest.raises(empty.Error, match=r"(?i)unique|duplicate"):
        empty.insert("form_steps", form_id=row["form_id"], position=1, id=1)


def test_an_id_that_arrays_cannot_repeat_draws_a_note():
    contract = case("item-id-is-global-key")
    assert table_in(contract, "form_steps")["primary_key"] == ["id"]
    (note,) = contract.notes
    assert "--local-ids" in note
    for unique in (UUID, INTEGER | {"readOnly": True}):
        assert contract_of({"T": obj({"rows": array(obj({"id": unique}))})}).notes == ()
