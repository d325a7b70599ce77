"""The digest: the same wherever the record is, and different if any of it is."""

import json
import re
from pathlib import Path

import pytest

import pybid
from pybid.bidding.core.action import as_payload
from pybid.db.admin.guards import defined_guards
from tests.support.clients import run_client
from tests.support.engines import on_sqlite
from tests.support.years import WHY, make_year

AWKWARD = (
    '{ "z": [7.5, 8.0, -0.0, 1e2, 1E16, 0.00001, 0.1, 9007199254740993], "aa": "1.0,",'
    ' "é": "Ἀδα 🛫 \\u00e9\\n\\u007f\\/", "b": {"yy": null, "x": true} }'
)


def add_event(raw_sql, year_id, number, payload, at):
    raw_sql.execute(
        "INSERT INTO audit_events (id, uuid, bid_year_id, sequence_number, event_type, actor,"
        " occurred_at, payload) VALUES (?, ?, ?, ?, 'AliasAdded', 'Zoë', ?, ?)",
        *(1000 + number, f"{number:036}", year_id, number, at, payload),
    )


@pytest.fixture
def awkward_year(scheduled_year, raw_sql):
    """With more events than one page holds, and some typed by hand."""
    year = scheduled_year
    for number in range(len(year.events()) + 1, 230):
        at = "2027-03-01 13:00:00" + ("", ".5", ".250", ".000001")[number % 4]
        add_event(raw_sql, year.id, number, AWKWARD, at)
    pybid.update_user_name(year.db, year.id, year["AB"], "Ἀδα 🛫 O'Brook")
    return year


def test_the_method_never_changes(db, raw_sql):
    raw_sql.execute("INSERT INTO bid_years (id, year) VALUES (5, 2027)")
    assert pybid.record_digest(db, 5) == "0-e3b0c442-98fc1c14-9afbf4c8-996fb924-27ae41e4"
    add_event(raw_sql, 5, 1, AWKWARD, "2027-03-01 13:00:00")
    add_event(raw_sql, 5, 2, '{"hours": 8.0}', "2027-03-01 13:00:00.25")
    assert pybid.record_digest(db, 5) == "2-83ca39f4-4fb4c68f-0b7f62e8-f98012ed-449732e6"


def test_the_lines_in_the_docs_compute_it_from_the_log(awkward_year, cli, tmp_path, monkeypatch):
    page = (Path(__file__).parents[3] / "docs/trust.md").read_text()
    monkeypatch.chdir(tmp_path)
    Path("log.json").write_text(cli("log 2027 --json").stdout)
    exec(re.search(r"```python\n(.*?)```", page, re.DOTALL)[1], names := {})
    assert names["digest"]("log.json", 230) == cli("status 2027 --json").data["digest"]
    assert "unchanged" in cli("verify 2027 --digest", names["digest"]("log.json", 7)).stdout


def test_a_copy_on_another_engine_has_the_same_digest(awkward_year, db, url, engine, new_url):
    copy = new_url("mariadb" if engine == "sqlite" else "sqlite")
    pybid.copy_database(url, copy)
    with pybid.connect(copy) as other:
        assert pybid.record_digest(other, awkward_year.id) == pybid.record_digest(
            db, awkward_year.id
        )


def test_a_restored_dump_has_the_same_digest(awkward_year, db, url, empty_url, engine):
    options = ["--set-gtid-purged=OFF"] * (engine == "mysql")
    run_client(empty_url, run_client(url, dump_options=options))
    digest = pybid.record_digest(db, awkward_year.id)
    with pybid.connect(empty_url) as restored:
        assert pybid.record_digest(restored, awkward_year.id) == digest


def test_later_events_change_the_digest_and_leave_the_old_one_good(db, scheduled_year):
    year = scheduled_year
    old = pybid.record_digest(db, year.id)
    assert old.startswith(f"{len(year.events())}-")
    pybid.override_crew(db, year.id, year["AB"], 2, reason=WHY)
    other = make_year(db, 2028)
    assert pybid.record_digest(db, year.id) != old
    assert pybid.verify(db, year.id, digest=old) == []
    assert pybid.verify(db, digest=f" {old.upper()}\n") == []
    assert [p.code for p in pybid.verify(db, other.id, digest=old)] == ["digest_differs"]


def test_a_change_to_any_field_of_an_event_is_reported(db, scheduled_year, raw_sql, dialect):
    year, other = scheduled_year, make_year(db, 2028)
    digest, event = pybid.record_digest(db, year.id), year.events()[2]
    forged = {
        "id": 999,
        "uuid": "0" * 36,
        "bid_year_id": other.id,
        "sequence_number": 99,
        "event_type": "AliasAdded",
        "actor": "rep ",
        "occurred_at": "2020-01-01 00:00:00",
        "user_id": 1,
        "idempotency_key": "k",
        "payload": json.dumps(event.payload | {"note": 1}),
    }
    assert forged.keys() == as_payload(event).keys()
    raw_sql.execute("DROP TRIGGER audit_events_no_update")
    for field, value in forged.items():
        (true,) = raw_sql.execute(f"SELECT {field} FROM audit_events WHERE id = {event.id}")
        update = f"UPDATE audit_events SET {field} = ? WHERE id IN ({event.id}, 999)"
        raw_sql.execute(update, value)
        assert pybid.verify(db, year.id, digest=digest)[-1].code == "digest_differs", field
        raw_sql.execute(update, *true)
    raw_sql.execute(defined_guards(dialect)["audit_events_no_update"])
    assert pybid.verify(db, year.id, digest=digest) == []


def test_only_the_digest_shows_rows_and_record_cut_back_together(
    db, scheduled_year, raw_sql, dialect, cli
):
    year = scheduled_year
    pybid.add_alias(db, "2027/users/AB", "badge 7")
    digest = pybid.record_digest(db, year.id)
    raw_sql.execute("DROP TRIGGER audit_events_no_delete")
    raw_sql.execute("DELETE FROM audit_events WHERE event_type = 'AliasAdded'")
    raw_sql.execute(defined_guards(dialect)["audit_events_no_delete"])
    assert cli("verify 2027 --json").data == []
    told = cli("verify 2027 --digest", digest, status=1).stdout
    assert f"2027: the record does not begin with the 9 events of the digest {digest}." in told
    assert "No year's record begins" in cli("verify --digest", digest, status=1).stdout


@on_sqlite
@pytest.mark.parametrize("text", ["", "7", "7-3f9a1c07", "9" * 5000 + "-00000000" * 5, 7])
def test_what_is_no_digest_is_refused(db, year, text):
    with pytest.raises(pybid.InvalidValue, match="digest"):
        pybid.verify(db, year.id, digest=text)


def test_status_and_each_page_of_the_notice_print_it(db, scheduled_year, cli, tmp_path):
    digest = pybid.record_digest(db, scheduled_year.id)
    assert f"Digest: {digest}" in cli("status 2027").stdout
    notice = pybid.export_roster(db, scheduled_year.id, tmp_path / "notice.html")
    assert notice.read_text().count(digest) == 2
