"""Each rule of the generated DDL, tried with hand-typed SQL on a real engine."""

import uuid
from datetime import UTC, datetime, timedelta

import pytest

from pybid.contract import check
from tests.contract.schemas import (
    BOOLEAN,
    INTEGER,
    MONEY,
    STRING,
    TIME,
    array,
    contract_of,
    enum,
    obj,
    ref,
    text,
)

NINE = [f"n{number}" for number in range(9)]
AWKWARD = [
    "it's",
    'say "hi"',
    "back\\slash\\",
    "a\r\n\x85\\é'",
    "$$;--",
    "%s :x",
    "ÉM",
    "😀",
    "//",
    "",
]

CONTRACT = contract_of(
    {
        "Item": obj(
            {
                "code": text(3),
                "state": enum("open", "closed"),
                "nine": enum(*NINE),
                "ten": enum(*NINE, "n9"),
                "tag": enum("a") | {"x-evolving": True},
                "mood": enum("glad", "it's") | {"x-lookup": True},
                "level": {"enum": [1, 2], "x-lookup": True, "x-evolving": True},
                "kind": enum("listed") | {"x-taxonomy": "kinds"},
                "price": MONEY,
                "flag": BOOLEAN,
                "extra": {"type": "object"},
                "small": INTEGER,
                "big": INTEGER | {"maximum": 2**40},
                "size": INTEGER | {"default": 7},
                "createdAt": TIME,
                "updatedAt": TIME,
            },
            "size",
        ),
        "Person": obj({"name": STRING, "nick": {"type": ["string", "null"]}}, "name nick"),
        "Counter": obj({"id": INTEGER}),
        "Team": obj({"year": INTEGER, "code": STRING}, "year code", identity=["year", "code"]),
        "Member": obj({"team": ref("Team")}),
        "Order": obj({"lines": array(obj({"sku": INTEGER}, identity=["sku"]))}, table="orders"),
        "Event": obj({"note": STRING}, immutability="append-only", idempotent=True),
        "Entry": obj(
            {"amount": MONEY, "parts": array(obj({"note": STRING}))}, immutability="write-once"
        ),
        "Awkward": obj(
            {
                "listed": enum(*AWKWARD[:5]),
                "more": enum(*AWKWARD[5:]),
                "lookedUp": enum(*AWKWARD),
                "preset": STRING | {"default": "".join(AWKWARD)},
            },
            table="a'b\"c`d;$$ %s\\",
            immutability="append-only",
        ),
    }
)


def new_key():
    return f"tenant:{uuid.uuid4()}"


def test_the_compilers_own_ddl_passes_check(built):
    assert check(CONTRACT, built.url) == []


@pytest.mark.parametrize(
    ("column", "good", "bad"),
    [
        ("code", "ÉÉÉ", "abcd"),
        ("state", "open", "OPEN"),
        ("state", "closed", "closed "),
        ("nine", "n8", "n9"),
        ("ten", "n9", "N9"),
        ("tag", "a", "b"),
        ("mood", "glad", "GLAD"),
        ("level", 2, 3),
        ("price_cents", 0, -1),
        ("flag", True, 2),
        ("extra", "{}", "{"),
        ("big", 2**40, "many"),
        ("size", 1, None),
    ],
)
def test_a_column_refuses_what_its_property_does(built, column, good, bad):
    built.insert("item", **{column: good})
    with pytest.raises(built.Error):
        built.insert("item", **{column: bad})


def test_required_means_not_null_unless_the_type_allows_null(built):
    assert built.insert("person", name="Ada")["nick"] is None
    with pytest.raises(built.Error, match="name"):
        built.insert("person", nick="A")


def test_a_default_fills_a_required_column(built):
    assert built.insert("item")["size"] == 7


def test_the_database_generates_ids(built):
    assert len({uuid.UUID(str(built.insert("item")["id"])) for _ in range(3)}) == 3
    assert built.insert("counter")["id"] < built.insert("counter")["id"]


def test_an_enum_of_ten_grows_by_a_row_in_its_table(built):
    built.insert("item_ten", code="n10")
    assert built.insert("item", ten="n10")["ten"] == "n10"
    built.sql("DELETE FROM item WHERE ten = 'n10'")
    built.sql("DELETE FROM item_ten WHERE code = 'n10'")


def test_a_lookup_table_gives_each_code_an_id_a_name_and_a_description(built):
    rows = built.sql("SELECT * FROM item_mood ORDER BY code")
    assert len({uuid.UUID(str(row.pop("id"))) for row in rows}) == 2
    assert rows == [{"code": code, "name": code, "description": None} for code in ("glad", "it's")]
    with pytest.raises(built.Error, match=r"(?i)unique|duplicate"):
        built.insert("item_mood", code="glad", name="Glad again")
    built.insert("item_level", code=9, name="Top", description="The highest.")
    assert built.store(CONTRACT, "Item", {"level": 9})["level"] == 9


def test_only_the_taxonomy_table_defines_its_values(built):
    built.insert("kinds", code="unlisted")
    built.insert("item", kind="unlisted")
    with pytest.raises(built.Error, match=r"(?i)foreign key"):
        built.insert("item", kind="listed")


def test_the_clock_columns_are_utc_and_only_updated_at_moves(built):
    old = "2001-01-01 00:00:00"
    row = built.insert("item", updated_at=old)
    built.sql("UPDATE item SET size = size WHERE id = ?", row["id"])
    assert built.get("item", row) == row
    built.sql("UPDATE item SET size = 8 WHERE id = ?", row["id"])
    document = CONTRACT.from_row("Item", built.get("item", row))
    for name in ("createdAt", "updatedAt"):
        assert abs(datetime.fromisoformat(document[name]) - datetime.now(UTC)) < timedelta(hours=1)
    with pytest.raises(built.Error, match="ImmutableRecord"):
        built.sql("UPDATE item SET created_at = ? WHERE id = ?", old, row["id"])


def test_a_natural_key_is_unique_and_case_exact(built):
    built.insert("team", year=1, code="a")
    built.insert("team", year=1, code="A")
    with pytest.raises(built.Error, match=r"(?i)unique|duplicate"):
        built.insert("team", year=1, code="a")


def test_a_reference_is_whole_and_true_or_absent(built):
    team = built.insert("team", year=2, code="b")
    whole = {"team_id": team["id"], "team_year": 2, "team_code": "b"}
    built.insert("member", **whole)
    built.insert("member")
    with pytest.raises(built.Error, match=r"(?i)foreign key"):
        built.insert("member", **whole | {"team_year": 3})
    for column in whole:
        with pytest.raises(built.Error, match="all_or_none"):
            built.insert("member", **whole | {column: None})


def test_child_rows_are_unique_within_their_parent_and_go_with_it(built):
    order = built.insert("orders")["id"]
    for parent in (order, built.insert("orders")["id"]):
        built.insert("orders_lines", orders_id=parent, position=0, sku=1)
    for position, sku in ((0, 2), (1, 1)):
        with pytest.raises(built.Error, match=r"(?i)unique|duplicate"):
            built.insert("orders_lines", orders_id=order, position=position, sku=sku)
    built.sql("DELETE FROM orders")
    assert built.sql("SELECT * FROM orders_lines") == []


@pytest.mark.parametrize("key", [None, "plain", ":a:b", "a:", "a:" + "b" * 254])
def test_an_idempotency_key_has_a_tenant_and_an_event(built, key):
    with pytest.raises(built.Error):
        built.insert("event", idempotency_key=key)


def test_an_idempotency_key_is_used_once(built):
    key = new_key().ljust(255, "x")
    built.insert("event", idempotency_key=key)
    with pytest.raises(built.Error, match=r"(?i)unique|duplicate"):
        built.insert("event", idempotency_key=key)


def test_immutable_rows_and_their_children_cannot_change(built):
    built.insert("event", idempotency_key=new_key())
    entry = built.insert("entry", amount_cents=-500)
    built.insert("entry_parts", entry_id=entry["id"], position=0)
    for table in ("event", "entry_parts", "entry"):
        for statement in (f"UPDATE {table} SET id = id", f"DELETE FROM {table}"):
            with pytest.raises(built.Error, match="ImmutableRecord"):
                built.sql(statement)


def test_an_immutable_row_cannot_be_replaced_or_truncated_away(built):
    row = built.insert("event", idempotency_key=new_key())
    attempts = [
        ("REPLACE INTO event (id, idempotency_key) VALUES (?, ?)", row["id"], new_key()),
        ("REPLACE INTO event (idempotency_key) VALUES (?)", row["idempotency_key"]),
    ]
    for attempt in [("TRUNCATE event",)] if built.dialect == "postgres" else attempts:
        with pytest.raises(built.Error, match="ImmutableRecord"):
            built.sql(*attempt)


def test_an_immutable_table_says_so(built):
    query = {
        "sqlite": "SELECT sql FROM sqlite_schema WHERE name = 'entry'",
        "mysql": "SHOW CREATE TABLE entry",
        "postgres": "SELECT obj_description('entry'::regclass)",
    }
    assert "Immutable (write-once)" in str(built.sql(query[built.dialect]))


def test_the_role_may_only_read_and_add_to_an_immutable_table(built):
    if built.dialect == "sqlite":
        assert "app_rw" not in CONTRACT.ddl("sqlite")
        return
    rows = built.sql(
        "SELECT privilege_type AS p FROM information_schema.table_privileges"
        " WHERE table_name = 'event' AND grantee LIKE '%app_rw%'"
    )
    assert {row["p"] for row in rows} == {"SELECT", "INSERT"}


@pytest.mark.parametrize("value", AWKWARD)
def test_awkward_names_and_values_reach_the_engine_intact(built, value):
    document = {"listed" if value in AWKWARD[:5] else "more": value, "lookedUp": value}
    assert built.store(CONTRACT, "Awkward", document) == document | {"preset": "".join(AWKWARD)}
