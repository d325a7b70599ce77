"""`check` against schemas that drifted, and against hand-written ones."""

import copy
import uuid
from urllib.parse import urlsplit

import pytest
from click.testing import CliRunner

from pybid.cli.contract import contract as commands
from pybid.contract import check, load
from pybid.errors import DatabaseUnavailable, InvalidValue
from tests.contract.schemas import (
    EXAMPLE,
    INTEGER,
    MONEY,
    STRING,
    TIME,
    contract_of,
    enum,
    obj,
    ref,
    text,
)

TEN = [f"v{number}" for number in range(10)]
TEAM = obj({"year": INTEGER}, "year", identity=["year"])

# Each table is one drift: what the database was built from, what the contract says, the finding.
DRIFTS = {
    "gone": (None, obj({"a": STRING}), "gone: the table is missing"),
    "column": (obj({"a": STRING}), obj({"b": STRING}), "column.b: the column is missing"),
    "type": (obj({"a": STRING}), obj({"a": INTEGER}), "type.a: the type is"),
    "longer": (obj({"a": text(9)}), obj({"a": text(8)}), "8 characters"),
    "shorter": (obj({"a": text(7)}), obj({"a": text(8)}), "8 characters"),
    "loose": (obj({"a": STRING}), obj({"a": STRING}, "a"), "loose.a: it allows null"),
    "tight": (obj({"a": STRING}, "a"), obj({"a": STRING}), "tight.a: it is NOT NULL"),
    "unfilled": (obj({"a": INTEGER}), obj({"a": INTEGER | {"default": 1}}), "it has no default"),
    "open": (obj({"a": STRING}), obj({"a": enum("x")}), "nothing limits it"),
    "fewer": (obj({"a": enum("x")}), obj({"a": enum("x", "y")}), "the enum lacks 'y'"),
    "more": (obj({"a": enum("x", "it's")}), obj({"a": enum("x")}), 'also allows "it\'s"'),
    "numbers": (obj({"a": {"enum": [1, -7]}}), obj({"a": {"enum": [1]}}), "also allows -7"),
    "rows": (obj({"a": enum(*TEN)}), obj({"a": enum(*TEN, "z")}), "the enum lacks 'z'"),
    "fixed": (obj({"a": enum("x")}), obj({"a": enum("x") | {"x-evolving": True}}), "no foreign"),
    "emoji": (obj({"a": enum("😀", "😁")}), obj({"a": enum("😀")}), "also allows '😁'"),
    "codes": (obj({"a": text(9)}), obj({"a": text(9) | {"x-taxonomy": "rows_a"}}), "no foreign"),
    "signed": (obj({"aCents": INTEGER}), obj({"a": MONEY}), "refuses a negative amount"),
    "twice": (obj({"a": text(9)}), obj({"a": text(9)}, identity=["a"]), "no unique key on (a)"),
    "unlinked": (
        obj({"team": obj({"id": STRING | {"format": "uuid"}, "year": INTEGER}, "id year")}, "team"),
        obj({"team": ref("team")}, "team"),
        "no foreign key from (team_id, team_year) to team (id, year)",
    ),
}
CONTRACT = contract_of({"team": TEAM} | {name: d[0] for name, d in DRIFTS.items() if d[0]})


@pytest.mark.parametrize("table", DRIFTS)
def test_each_drift_is_named_once(built, table):
    _, wanted, finding = DRIFTS[table]
    (problem,) = check(contract_of({"team": TEAM, table: wanted}), built.url)
    assert problem.startswith(table)
    assert finding in problem


def test_every_check_and_trigger_of_the_example_is_missed_when_it_goes(empty):
    contract = load(EXAMPLE)
    bare = copy.deepcopy(contract)
    for table in bare._tables:
        table.checks, table.guards = [], []
    whole, partial = (c.ddl(empty.dialect) for c in (contract, bare))
    empty.run_in_client(partial)
    assert len(check(contract, empty.url)) == whole.count("CHECK (") + whole.count("CREATE TRIGGER")


def test_a_member_that_can_be_written_is_found(empty):
    plain = obj(dict.fromkeys(["a", "b", "aUnified"], INTEGER), "a b aUnified")
    empty.run_in_client(contract_of({"T": plain}).ddl(empty.dialect))
    unified = obj({"a": INTEGER, "b": INTEGER}, "a b", equal=[["$.a", "$.b"]])
    assert check(contract_of({"T": unified}), empty.url) == [
        "t.a: it is not generated from a_unified",
        "t.b: it is not generated from a_unified",
    ]


TICKET = obj(
    {
        "state": enum("open", "shut"),
        "size": enum("s", "m"),
        "floor": INTEGER | {"minimum": 0, "maximum": 99},
        "price": MONEY,
        "createdAt": TIME,
        "updatedAt": TIME,
    }
)
HAND_WRITTEN = {
    "sqlite": """
        CREATE TABLE sizes (label TEXT PRIMARY KEY);
        INSERT INTO sizes VALUES ('s'), ('m');
        CREATE TABLE Ticket (  -- it's old (and odd)
            number INTEGER PRIMARY KEY,
            [State] VARCHAR(9) CHECK (ticket.state = 'open' OR state GLOB 'shut'),
            size TEXT REFERENCES sizes, floor INT, price_cents INT, note TEXT,
            created_at DATETIME NOT NULL DEFAULT CURRENT_TIMESTAMP,
            updated_at DATETIME NOT NULL DEFAULT CURRENT_TIMESTAMP,
            CHECK (NOT price_cents < 0 AND note <> '')
        );
        CREATE TRIGGER t1 BEFORE UPDATE OF created_at ON ticket BEGIN SELECT RAISE(FAIL, 'no'); END;
        CREATE TRIGGER t2 AFTER UPDATE ON ticket BEGIN
            UPDATE ticket SET updated_at = CURRENT_TIMESTAMP WHERE number = NEW.number;
        END;""",
    "mysql": """
        CREATE TABLE ticket (
            number INT PRIMARY KEY,
            State VARCHAR(9) CHECK (CAST(state AS BINARY) = 'open' OR BINARY state = 'shut'),
            size ENUM('s', 'm'), floor TINYINT, price_cents INT UNSIGNED,
            created_at DATETIME NOT NULL DEFAULT NOW(),
            updated_at DATETIME NOT NULL DEFAULT NOW() ON UPDATE NOW()
        );
        CREATE TRIGGER t1 BEFORE UPDATE ON ticket FOR EACH ROW SET NEW.created_at = OLD.created_at;
        """,
    "postgres": """
        CREATE TYPE size AS ENUM ('s', 'm');
        CREATE TABLE ticket (
            number serial PRIMARY KEY, state text CHECK (state ~ '^(open|shut)$'), size size,
            floor smallint, price_cents bigint CHECK (price_cents > -1),
            created_at timestamptz NOT NULL DEFAULT now(),
            updated_at timestamptz NOT NULL DEFAULT now()
        );
        CREATE FUNCTION f() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
            NEW.created_at := OLD.created_at; NEW.updated_at = now(); RETURN NEW;
        END $$;
        CREATE TRIGGER t1 BEFORE UPDATE ON ticket FOR EACH ROW EXECUTE FUNCTION f();""",
}


def test_a_hand_written_schema_is_judged_by_what_it_does(empty):
    empty.run_in_client(HAND_WRITTEN[empty.dialect])
    contract = contract_of({"Ticket": TICKET})
    assert check(contract, empty.url) == []
    empty.drop_trigger("ticket", "t1")
    assert "ticket: no trigger keeps created_at from changing" in check(contract, empty.url)


def test_an_enum_that_ignores_case_is_found(empty):
    column = {
        "sqlite": "a TEXT COLLATE NOCASE CHECK (a IN ('x'))",
        "mysql": "a TEXT COLLATE utf8mb4_general_ci CHECK (a IN ('x'))",
        "postgres": "a text CHECK (lower(a) IN ('x'))",
    }
    empty.sql(f"CREATE TABLE t (n INTEGER PRIMARY KEY, {column[empty.dialect]})")
    (problem,) = check(contract_of({"T": obj({"a": enum("x")})}), empty.url)
    assert problem.startswith("t.a: the enum also allows 'X'")


@pytest.mark.parametrize(
    ("rule", "lacking"),
    [
        ("(a = 'y') = (note IS NOT NULL) AND length(note) BETWEEN 10 AND 20", None),
        ("a <> 'y' OR coalesce(note, '') LIKE 'because %'", None),
        ("CASE WHEN a = 'y' AND n > 0 THEN note ELSE 'why' END = 'why'", None),
        ("n BETWEEN 5 AND 9 AND a <> 'y'", "y"),
        ("((a = 'y' AND note IS NULL) OR (a = 'y' AND n > 5))", "x"),
    ],
)
def test_a_check_on_several_columns_bars_only_what_no_row_could_hold(empty, rule, lacking):
    a = "CAST(a AS BINARY)" if empty.dialect == "mysql" else "a"
    columns = f"n INTEGER PRIMARY KEY, a TEXT CHECK ({a} IN ('x', 'y')), note TEXT"
    empty.sql(f"CREATE TABLE t ({columns}, CHECK ({rule}))")
    found = check(contract_of({"T": obj({"a": enum("x", "y")})}), empty.url)
    assert found == ([f"t.a: the enum lacks '{lacking}'"] if lacking else [])


def test_a_hand_written_enum_may_hold_any_character(empty):
    native = {"mysql": "ENUM('😀', 'é') CHARACTER SET utf8mb4", "postgres": "mood"}
    if empty.dialect == "postgres":
        empty.sql("CREATE TYPE mood AS ENUM ('😀', 'é')")
    a = native.get(empty.dialect, "TEXT CHECK (a IN ('😀', 'é'))")
    empty.sql(f"CREATE TABLE t (n INTEGER PRIMARY KEY, a {a})")
    assert check(contract_of({"T": obj({"a": enum("😀", "é")})}), empty.url) == []
    wider = contract_of({"T": obj({"a": enum("😀", "é", "x😀")})})
    assert check(wider, empty.url) == ["t.a: the enum lacks 'x😀'"]


def test_the_table_of_an_x_lookup_is_compared_too(empty):
    empty.run_in_client(contract_of({"T": obj({"a": enum(*TEN)})}).ddl(empty.dialect))
    assert check(contract_of({"T": obj({"a": enum(*TEN) | {"x-lookup": True}})}), empty.url) == [
        f"t_a.{name}: the column is missing" for name in ("id", "name", "description")
    ]


@pytest.fixture(params=["mariadb", "mysql"])
def visitor(request, new_database):
    """The example with no trigger on `charge`, and the name and URL of an account with a role."""
    with new_database(request.param) as database:
        database.run_in_client(load(EXAMPLE).ddl("mysql"))
        database.drop_trigger("charge", "charge_no_update")
        database.drop_trigger("charge", "charge_no_delete")
        name, parts = f"pybid_{uuid.uuid4().hex[:12]}", urlsplit(database.url)
        database.sql(f"CREATE USER {name} IDENTIFIED BY 'word'")
        database.sql(f"CREATE ROLE {name}_role")
        database.sql(f"GRANT SELECT, INSERT ON * TO {name}")
        database.sql(f"GRANT {name}_role TO {name}")
        to = "TO" if request.param == "mysql" else "FOR"
        database.sql(f"SET DEFAULT ROLE {name}_role {to} {name}")
        host = parts.netloc.rpartition("@")[2]
        yield database, name, parts._replace(netloc=f"{name}:word@{host}").geturl()
        database.sql(f"DROP USER {name}")
        database.sql(f"DROP ROLE {name}_role")


def test_an_account_that_cannot_see_triggers_is_told_so_once(visitor):
    database, name, url = visitor
    database.sql(f"GRANT TRIGGER ON elsewhere.* TO {name}")
    database.sql(f"GRANT TRIGGER ON season TO {name}")
    result = CliRunner().invoke(commands, ["check", str(EXAMPLE), "--db", url])
    (line,) = result.stdout.splitlines()
    assert line.startswith("Not checked: this account cannot see triggers, which booking, charge")
    assert (result.exit_code, result.stderr) == (1, "")
    database.sql("ALTER TABLE booking_days DROP COLUMN date")
    assert check(load(EXAMPLE), url) == ["booking_days.date: the column is missing", line]


@pytest.mark.parametrize("grant", ["ON * TO {}", "ON charge TO {}", "ON *.* TO {}_role"])
def test_an_account_that_can_see_triggers_is_told_which_are_missing(visitor, grant):
    database, name, url = visitor
    database.sql(f"GRANT TRIGGER {grant.format(name)}")
    assert check(load(EXAMPLE), url)[:2] == [
        "charge: no trigger refuses every UPDATE",
        "charge: no trigger refuses every DELETE",
    ]


def test_a_guard_that_keeps_its_name_but_not_its_duty_is_found(empty):
    contract = contract_of({"Log": obj({"n": INTEGER}, immutability="append-only")})
    empty.run_in_client(contract.ddl(empty.dialect))
    if empty.dialect == "postgres":
        empty.sql("ALTER TABLE log DISABLE TRIGGER log_no_delete")
    else:
        body = {
            "sqlite": "BEGIN SELECT RAISE(ABORT, 'no') WHERE OLD.n > 0; END",
            "mysql": "IF OLD.n > 0 THEN SIGNAL SQLSTATE '45000'; END IF",
        }[empty.dialect]
        empty.drop_trigger("log", "log_no_delete")
        empty.sql(f"CREATE TRIGGER log_no_delete BEFORE DELETE ON log FOR EACH ROW {body}")
    assert check(contract, empty.url) == ["log: no trigger refuses every DELETE"]


def test_a_missing_file_is_not_created(tmp_path):
    with pytest.raises(DatabaseUnavailable):
        check(CONTRACT, tmp_path / "none.db")
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize(
    ("account", "error"),
    [
        ("me:hunter2@", DatabaseUnavailable),
        ("me:hunter2%zz@", InvalidValue),
        ("me:a@hunter2@", InvalidValue),
        ("me:hunter2/a@", InvalidValue),
        ("me:hunter2", InvalidValue),
    ],
)
def test_no_postgres_error_is_bare_or_shows_the_password(tmp_path, account, error):
    with pytest.raises(error) as refusal:
        check(CONTRACT, f"postgresql://{account}/name?host={tmp_path}")
    assert "hunter2" not in str(refusal.value)
    assert refusal.value.__cause__ is None
