"""An error's way out is in its `hint`, so that an application can show the rest to its users."""

import ast
import pickle
import re
from datetime import date
from pathlib import Path

import pytest

import pybid
from pybid.db.engines.refusals import _DETAILS, from_trigger
from pybid.db.resources import MIGRATIONS
from tests.support.engines import on_sqlite

PACKAGE = Path(pybid.__file__).parent
FOLDERS = "db contract bidding/core bidding/years bidding/roster bidding/record bidding/order"
COMMAND = re.compile(r"Run:|Call |: pybid \w|pybid \w+ \{|pip install| --[a-z]")


def refusal(call, *args, **kwargs):
    with pytest.raises(pybid.PybidError) as caught:
        call(*args, **kwargs)
    return caught.value


def test_no_error_is_made_with_a_command_in_its_detail():
    makers = {name for name in dir(pybid.errors) if name[0].isupper()} | {"fault", "reworded"}
    details = [
        ast.unparse(argument)
        for folder in FOLDERS.split()
        for path in (PACKAGE / folder).rglob("*.py")
        for node in ast.walk(ast.parse(path.read_text()))
        if isinstance(node, ast.Call) and ast.unparse(node.func).split(".")[-1] in makers
        for argument in node.args
    ]
    assert len(details) > 150
    assert [detail for detail in details if COMMAND.search(detail)] == []


def test_a_guards_way_out_is_its_hint_and_its_message_stays_whole():
    sql = "".join(path.read_text() for path in (MIGRATIONS / "sqlite").glob("*.sql"))
    sentences = dict(pair[::-1] for pair in re.findall(r"'([A-Z]\w+): ([^']+)'", sql))
    assert _DETAILS.keys() <= sentences.keys()
    for sentence, name in sentences.items():
        error = from_trigger(f"{name}: {sentence}")
        assert str(error) == f"{sentence[0].upper()}{sentence[1:]}."
        assert not re.search(r"; |\b(close|move|add|place|override) (the|or|every)\b", error.detail)
        assert error.hint or error.detail == str(error)


def test_a_guard_that_refuses_sql_of_ones_own_gives_a_detail_and_a_hint(db, year):
    error = refusal(db.execute, "DELETE FROM audit_events")
    assert str(error) == "An audit event cannot be deleted; add a new one."
    assert (error.detail, error.hint) == ("An audit event cannot be deleted.", "Add a new one.")


@on_sqlite
def test_a_reworded_refusal_has_its_command_in_the_hint(db, year):
    error = refusal(pybid.create_bid_year, db, 2027)
    assert str(error) == "The bid year 2027 already exists. See it with: pybid status 2027"
    assert error.cause == error.detail == "The bid year 2027 already exists."
    error = refusal(pybid.transition_to_bidding_active, db, year.id)
    assert error.detail.endswith("never back.")
    assert error.hint == "Its next step is: pybid bootstrap 2027"


def test_a_database_that_cannot_be_used_gives_a_hint(empty_url):
    for url in (empty_url, f"{empty_url}".replace("?", "x?") + "x" * ("?" not in empty_url)):
        error = refusal(pybid.connect, url)
        assert error.hint.startswith(("Check the", "Run: pybid migrate"))
        assert str(error) == f"{error.detail} {error.hint}"


@pytest.mark.parametrize(
    "error",
    [
        pybid.SeniorityConflict("Tied.\n", (("AB", "CD"),), hint="Name them."),
        pybid.SlotsFull("Full.", hint="Move.", cause="crew_full", days=[date(2027, 7, 5)]),
        from_trigger("SlotsFull: a day has no slot left (slots_full)"),
        from_trigger("AreaNotEmpty: move or delete the users of the area first"),
    ],
)
def test_an_error_keeps_its_attributes_in_a_pickle(error):
    copy = pickle.loads(pickle.dumps(error))
    assert (type(copy), str(copy), vars(copy)) == (type(error), str(error), vars(error))
