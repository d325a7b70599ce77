import hashlib
from itertools import count

import pytest

from pybid.contract import check
from pybid.errors import ContractError
from tests.contract.schemas import (
    INTEGER,
    MONEY,
    STRING,
    TIME,
    UUID,
    array,
    columns_in,
    contract_of,
    enum,
    obj,
    ref,
    table_in,
    text,
)

GRADE = STRING | {"x-taxonomy": "grades"}
IN_YEAR = obj({"year": INTEGER, "code": text(8)}, "year code", identity=["year", "code"])

CONTRACT = contract_of(
    {
        "Budget": obj(
            {"fiscalYear": INTEGER, "localFiscalYear": INTEGER},
            equal=[["$.fiscalYear", "$.localFiscalYear"]],
        ),
        "User": IN_YEAR,
        "Area": IN_YEAR,
        "Post": obj(
            {"user": ref("User"), "area": ref("Area")},
            identity=["user", "area"],
            equal=[["$.user.year", "$.area.year"]],
        ),
        "Note": obj({"post": ref("Post")}),
        "Owned": obj({"ownerId": UUID, "user": ref("User")}, equal=[["$.ownerId", "$.user.id"]]),
        "Graded": obj(
            {"held": GRADE, "wanted": GRADE, "low": enum("a", "b"), "any": STRING},
            "held",
            equal=[["$.held", "$.wanted"], ["$.low", "$.any"]],
        ),
        # A season's year reaches a shift directly, and by way of three other tables.
        "Season": obj({"year": INTEGER}, "year", identity=["year"]),
        "Site": obj({"season": ref("Season")}, "season", identity=["season"]),
        "Crew": obj({"site": ref("Site")}, "site", identity=["site"]),
        "Worker": obj({"crew": ref("Crew")}, "crew", identity=["crew"]),
        "Shift": obj(
            {"season": ref("Season"), "worker": ref("Worker"), "updatedAt": TIME},
            "season worker",
            equal=[["$.season.year", "$.worker.crew.site.season.year"]],
        ),
    }
)

codes = map(str, count())


def add(db, table, year):
    """A new user or area, as a document refers to it."""
    row = db.insert(table, year=year, code=next(codes))
    return row | {"id": str(row["id"])}


def test_unified_ddl_passes_check(built):
    assert check(CONTRACT, built.url) == []


@pytest.mark.parametrize(
    ("document", "expected"),
    [
        ({}, (None, None, None, None, None)),
        ({"fiscalYear": 2025}, (2025, True, None, 2025, None)),
        ({"fiscalYear": None, "localFiscalYear": 2025}, (2025, None, True, None, 2025)),
        ({"fiscalYear": 2025, "localFiscalYear": 2025}, (2025, True, True, 2025, 2025)),
    ],
)
def test_each_member_shows_the_value_only_if_it_was_given(built, document, expected):
    stored = ("fiscal_year_unified", "fiscal_year_present", "local_fiscal_year_present")
    row = CONTRACT.to_row("Budget", document)
    assert row.keys() == set(stored)
    row = built.get("budget", built.insert("budget", **row))
    assert tuple(row[name] for name in (*stored, "fiscal_year", "local_fiscal_year")) == expected


def test_members_that_disagree_are_refused_before_any_sql():
    with pytest.raises(ContractError, match=r"\$\.localFiscalYear: is 2026.*fiscalYear.*2025"):
        CONTRACT.to_row("Budget", {"fiscalYear": 2025, "localFiscalYear": 2026})


@pytest.mark.parametrize(
    ("schema", "document", "path"),
    [
        (
            "Post",
            {"user": {"id": "0" * 8 + "-0000" * 3 + "-" + "0" * 12, "code": "A"}},
            "user.year",
        ),
        ("Graded", {}, "held"),
    ],
)
def test_a_present_site_or_a_required_member_needs_the_value(schema, document, path):
    with pytest.raises(ContractError, match=f"{path}: is required"):
        CONTRACT.to_row(schema, document)


def test_a_member_is_read_only_and_a_flag_is_never_false(built):
    with pytest.raises(built.Error, match=r"(?i)generated"):
        built.insert("budget", fiscal_year=2025)
    with pytest.raises(built.Error, match="null_or_true"):
        built.insert("budget", fiscal_year_present=False)


def test_an_absent_site_never_shows_the_others_value(built):
    document = {"user": add(built, "user", 2027)}
    row = built.get("post", built.insert("post", **CONTRACT.to_row("Post", document)))
    assert (row["year_unified"], row["user_year"], row["area_year"]) == (2027, 2027, None)
    assert CONTRACT.from_row("Post", row) == document


def test_sites_of_two_years_cannot_share_a_row(built):
    user, area = add(built, "user", 2027), add(built, "area", 2028)
    row = CONTRACT.to_row("Post", {"user": user, "area": area | {"year": 2027}})
    for year in (2027, 2028, None):
        with pytest.raises(built.Error, match=r"(?i)foreign key|all_or_none"):
            built.insert("post", **row | {"year_unified": year})


def test_a_site_inherits_what_its_target_unifies(built):
    post = {"user": add(built, "user", 2027), "area": add(built, "area", 2027)}
    post["id"] = str(built.insert("post", **CONTRACT.to_row("Post", post))["id"])
    assert built.store(CONTRACT, "Note", {"post": post}) == {"post": post}
    assert len(table_in(CONTRACT, "note")["key_unification_classes"]) == 1


def test_a_sites_id_can_be_a_member(built):
    user = add(built, "user", 2027)
    for document in ({}, {"ownerId": user["id"]}, {"user": user}):
        assert built.store(CONTRACT, "Owned", document) == document


def test_a_members_enum_binds_only_while_it_is_present(built):
    built.insert("grades", code="g")
    document = {"held": "g", "any": "z"}
    assert built.store(CONTRACT, "Graded", document) == document
    with pytest.raises(built.Error, match="low_enum"):
        built.insert("graded", held_unified="g", any_unified="z", low_present=True)


def test_an_identity_change_cascades_along_two_paths_except_on_mysql(built):
    season = document = {"year": 2027}
    for schema, site in (
        ("Season", "season"),
        ("Site", "site"),
        ("Crew", "crew"),
        ("Worker", "worker"),
    ):
        document["id"] = str(built.insert(site, **CONTRACT.to_row(schema, document))["id"])
        document = {site: document}
    shift = built.insert("shift", **CONTRACT.to_row("Shift", document | {"season": season}))
    actions = {
        key["on_update"][built.dialect] for key in table_in(CONTRACT, "shift")["foreign_keys"]
    }
    if built.dialect == "mysql":
        assert actions == {"restrict"}
        with pytest.raises(built.Error, match="foreign key"):
            built.sql("UPDATE season SET year = 2028")
    else:
        assert actions == {"cascade"}
        built.sql("UPDATE season SET year = 2028")
        shift = built.get("shift", shift)
        assert (shift["season_year"], shift["worker_crew_site_season_year"]) == (2028, 2028)


def test_the_manifest_tells_how_each_member_is_stored():
    columns = columns_in(CONTRACT, "graded")
    assert columns["held_unified"]["storage"] == {"kind": "stored"}
    assert not columns["held_unified"]["nullable"]
    assert columns["held"]["storage"]["presence_column"] is None
    assert columns["wanted"]["source_path"] == "$.wanted"
    assert columns["wanted"]["storage"] == {
        "kind": "unified_alias",
        "stored_column": "held_unified",
        "presence_column": "wanted_present",
    }


def test_one_taxonomy_key_serves_a_class():
    table = table_in(CONTRACT, "graded")
    assert [key["columns"] for key in table["foreign_keys"]] == [["held_unified"]]
    assert table["merged_taxonomy_keys"][0]["member_columns"] == ["held", "wanted"]


def test_pairs_join_transitively_and_each_gets_a_verdict():
    properties = dict.fromkeys("cba", INTEGER) | {"rows": array(obj({"a": INTEGER}))}
    pairs = [["$.c", "$.b"], ["$.b", "$.a"], ["$.a", "$.a"], ["$.a", "$.rows[*].a"]]
    table = table_in(contract_of({"T": obj(properties, equal=pairs)}), "t")
    (joined,) = table["key_unification_classes"]
    assert (joined["stored_column"], joined["member_columns"]) == ("a_unified", ["a", "b", "c"])
    assert [(pair["verdict"], pair["reason"]) for pair in table["equality_pairs"]] == [
        ("applied", None),
        ("applied", None),
        ("redundant", None),
        ("ignored", "cross_table"),
    ]


def test_a_taken_name_gets_the_hash_of_the_sorted_paths():
    properties = {"b": INTEGER, "a": INTEGER, "aUnified": STRING}
    contract = contract_of({"T": obj(properties, equal=[["$.b", "$.a"]])})
    digest = hashlib.sha256(b"$.a\n$.b").hexdigest()[:8]
    assert f"a_u{digest}_unified" in columns_in(contract, "t")


def test_a_shared_default_is_left_to_the_database(empty):
    properties = {"a": INTEGER | {"default": 5}, "b": INTEGER}
    contract = contract_of({"T": obj(properties, equal=[["$.a", "$.b"]])})
    empty.run_in_client(contract.ddl(empty.dialect))
    assert empty.store(contract, "T", {}) == {"a": 5}
    assert empty.store(contract, "T", {"b": 6}) == {"b": 6}


@pytest.mark.parametrize(
    ("one", "other", "problem"),
    [
        (INTEGER, STRING, "differ in type"),
        (INTEGER, INTEGER | {"format": "int64"}, "differ in type"),
        (text(3), text(4), "differ in length"),
        (INTEGER, MONEY, "differ in precision"),
        (GRADE, STRING, "differ in taxonomy"),
        (INTEGER, None, "matches no column"),
        (INTEGER, ref("User"), "matches several columns"),
        (array(STRING), array(STRING), "stored as JSON"),
    ],
)
def test_a_pair_that_cannot_be_one_column_is_refused(one, other, problem):
    properties = {"a": one, "b": other} if other else {"a": one}
    with pytest.raises(ContractError, match=f"^#/components/schemas/T/x-equal/0: .*{problem}"):
        contract_of({"User": IN_YEAR, "T": obj(properties, equal=[["$.a", "$.b"]])})


def test_a_clock_column_cannot_be_unified():
    with pytest.raises(ContractError, match="clock"):
        contract_of({"T": obj({"at": TIME, "createdAt": TIME}, equal=[["$.at", "$.createdAt"]])})
