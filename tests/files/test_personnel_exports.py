"""What personnel systems export: a sample of each kind, and more spellings and layouts of it."""

import io
import json
from datetime import date
from itertools import permutations
from pathlib import Path

import pytest

import pybid
from tests.files.test_limits import repack
from tests.support.engines import on_every_engine

FOLDER = Path(__file__).with_name("cases") / "hr-exports"
CASES = json.loads((FOLDER / "expected.json").read_text("utf-8"))
ORLA, TAM = date(1998, 4, 20), date(2006, 9, 18)


@pytest.fixture
def engine():
    """Most of this is the same on every engine. A test of what is written asks for them all."""
    return "sqlite"


@pytest.fixture
def load(db, year_id):
    return lambda text, **more: pybid.import_roster(db, year_id, io.BytesIO(text.encode()), **more)


@pytest.fixture
def users(db, year_id):
    """One field of each user, by initials."""
    return lambda name: {u.initials: getattr(u, name) for u in pybid.get_roster(db, year_id)}


def two(header, orla, tam, start="ID,Name"):
    return f"{start},{header}\n17,Orla Venn,{orla}\n28,Tam Quill,{tam}\n"


@pytest.mark.parametrize("case", CASES, ids=[case["file"] for case in CASES])
def test_each_export_gives_its_expected_result(cli, db, year_id, case):
    refused = case["file"] in ("ditto-marks.csv", "name-lost-to-question-marks.csv")
    for name in filter(None, [case.get("after"), case["file"]]):
        command = ["import", 2027, FOLDER / name, *case.get("options", [])]
        said = cli(command, status=int(refused)).stderr
    only_says = refused or case["file"] == "department.csv"
    must_say = case.get("says", case.get("or_says") if only_says else [])
    assert [word for word in must_say if word not in said] == []
    assert [word for word in case.get("never_says", []) if word in said] == []
    roster = sorted(pybid.get_roster(db, year_id), key=lambda user: user.cumulative_bu_date)
    assert bool(roster) != refused
    for field, name in {"order": "initials", "names": "name", "areas": "area"}.items():
        if field in case and not only_says:
            assert [getattr(user, name) for user in roster] == case[field]


@pytest.mark.parametrize(
    "header",
    [
        *("Employee ID #", "Emp. ID No.", "Person Number", "Worker ID", "Pers.No.", "PERNR"),
        *("EMPLID", "Payroll ID", "Employee Code", "Clock #", "Badge ID", "Member No", "Staff #"),
        *("Assoc #", "Operator No", "Team Member ID", "Works Number", "Workday ID", "EID"),
    ],
)
def test_the_key_has_many_headers(values, header):
    people = values(two("Area", "N", "N", start=f"{header},Name"))
    assert [person["initials"] for person in people] == ["17", "28"]


@pytest.mark.parametrize(
    "header",
    [
        "Worker",
        "Legal Name",
        "Employee Full Name",
        "Staff Member",
        "Name of Employee",
        "Driver Name",
    ],
)
def test_the_name_has_many_headers(values, header):
    assert values(two("Area", "N", "N", start=f"ID,{header}"))[0]["name"] == "Orla Venn"


def test_a_header_that_only_sounds_like_a_key_or_a_name_is_left_out(read):
    roster = read("Last Name,Member,Payroll\nVenn,Yes,Monthly\nQuill,No,Monthly\n")
    assert roster.left_out_columns == ["Member", "Payroll"]


@pytest.mark.parametrize("key", ["ID", "Badge", "Clock No", "Employee ID #", "Employee"])
@pytest.mark.parametrize(
    ("header", "orla", "tam"),
    [("Initial", "M.", "T"), ("Initials", "M.J.", ""), ("Init.", "M", "TJ"), ("Initial", "", "")],
)
def test_middle_initials_give_way_to_any_other_key(values, key, header, orla, tam):
    people = values(f"Last,First,{header},{key}\nVenn,Orla,{orla},17\nQuill,Tam,{tam},28\n")
    assert [person["initials"] for person in people] == ["17", "28"]


def test_a_middle_initial_is_no_key_even_alone_and_the_hint_names_a_likely_one(load):
    with pytest.raises(pybid.RosterError, match='--column "initials=Tour Ref"'):
        load("Last,First,Initial,Tour Ref\nVenn,Orla,M,K17\nQuill,Tam,T,K28\n")


@pytest.mark.parametrize(
    "form",
    [
        "{n} ({i})",
        "{n} [{i}]",
        "{i} - {n}",
        "{n} - {i}",
        "{n} #{i}",
        "{i} {n}",
        "{n} (ID: {i})",
        "{n} (Emp #{i})",
        "{n} ID {i}",
    ],
)
@pytest.mark.parametrize("ids", [("004417", "019028"), ("E17", "E28")])
def test_an_id_is_taken_out_of_the_names_cell(values, form, ids):
    people = list(zip(ids, ["Venn, Orla", "Tam O'Quill-Dale"], strict=True))
    text = "Employee;Area\n" + "".join(form.format(i=i, n=n) + ";N\n" for i, n in people)
    text += "Total 2\n"
    assert [(person["initials"], person["name"]) for person in values(text)] == people


def test_an_id_is_taken_out_before_a_remark_and_beside_a_column_of_its_own(values):
    (person,) = values("Worker,Area\nOrla Venn (004417) (On Leave),N\n")
    assert (person["initials"], person["name"]) == ("004417", "Orla Venn (On Leave)")
    assert values("Worker,Employee ID\nOrla Venn (17),17\n")[0]["name"] == "Orla Venn"


@pytest.mark.parametrize(
    "names", [["1 Orla Venn", "2 Tam Quill"], ["Orla Venn (PT)", "Tam Quill (PT)", "Bo Dale (PT)"]]
)
def test_a_rank_or_a_tag_in_the_names_cell_is_no_id(values, names):
    people = values("Name,Area\n" + "".join(f"{name},N\n" for name in names))
    assert [(person["initials"], person["name"]) for person in people] == [(None, n) for n in names]


@pytest.mark.parametrize(
    ("header", "orla", "tam"),
    [
        ("Name,", "Orla,Venn", "Tam,Quill"),
        ("First Name,", "Orla,Venn", "Tam,Quill"),
        ("Surname,", "Venn,Orla", "Quill,Tam"),
        (",Surname", "Orla,Venn", "Tam,Quill"),
        ("Employee,,", "Orla,M.,Venn", "Tam,,Quill"),
        ("Name,Unnamed: 1", "Orla,Venn", "Tam,Quill"),
        ("Surname,Other Names", "Venn,Orla", "Quill,Tam"),
        ("Name,", "Orla Venn,North", "Tam Quill,South"),
    ],
)
def test_half_a_name_under_a_blank_header_is_kept(values, header, orla, tam):
    people = values(f"{header},ID\n{orla},17\n{tam},28\n")
    assert [person["name"] for person in people] == ["Orla Venn", "Tam Quill"]


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("First,Last,Name Suffix", "Otto,Venn,III"),
        ("Sfx,Last,First", "III,Venn,Otto"),
        ("First,Last,Title/Suffix", "Otto,Venn,III"),
        ("First,Last,", "Otto,Venn,III"),
        ("Name,Generation", "Otto Venn,III"),
        ("Name,Suffix", "Otto Venn III,III"),
        ("Name,Generation", "Otto Venn III,Millennial"),
    ],
)
def test_a_suffix_is_part_of_the_name_once(values, header, row):
    assert values(f"{header},ID\n{row},17\n")[0]["name"] == "Otto Venn III"


@pytest.mark.parametrize("mark", ['""""', "''", "\u3003", "\u201d", "ditto", "do.", "-do-"])
def test_a_ditto_mark_repeats_the_cell_above(values, refusal, mark):
    tam = values(two("Area,Hire Date", "North,1998-04-20", f"{mark},{mark}"))[1]
    assert (tam["area"], tam["cumulative_bu_date"]) == ("NORTH", ORLA)
    assert "row 2: a ditto mark" in refusal(two("Area", mark, "North"))


@pytest.mark.parametrize(
    "text",
    [
        two("Area,Notes", 'N,"on days', 'N,is 6 foot 2"'),
        two("Area,Notes", 'N,"', 'N,x\n39,Bo Harrow,N,"').replace(",", "\t"),
        two("Area,Notes", 'N,"', 'N,"').replace(",", ", "),
        two("Notes,Area,Phone", '",N,1', '",N'),
        two("Area,Type,Notes", "N,CPC,x", '",",x'),
        two('Area,"Notes', 'N,x"', "N,"),
        f'Hire Date,Name\n{ORLA},"Orla Venn\n{TAM},Tam Quill"\n',
        'Notes,ID,Name\n",17,Orla Venn\n",28,Tam Quill\n',
    ],
)
def test_stray_quotes_in_any_column_swallow_nobody(refusal, text):
    assert '(")' in refusal(text)


@pytest.mark.parametrize("note", ["1 Mill Lane,\nQuay, North, 12, UK", "a\nb\nc", "\nsee, if, so"])
@pytest.mark.parametrize("header", ["Area,Notes", "Notes,Area"])
def test_a_cell_may_still_have_several_lines(values, header, note):
    row = header.replace("Area", "N").replace("Notes", f'"{note}"')
    assert [person["area"] for person in values(two(header, row, row))] == ["N", "N"]


@pytest.mark.parametrize(
    ("right", "other"),
    [
        *((h, "Birth Date") for h in ("Date Joined", "Employment Date", "Entry", "Date Appointed")),
        *((h, "Re-hire Date") for h in ("Continuous Service Date", "Start Date", "Hire Date")),
        *((h, "Date of Hire") for h in ("Seniority", "Union Seniority Date", "Sen. Date")),
        *((h, "DOH") for h in ("Sen", "Snr Date", "Seniority Start Date")),
        *((h, "Date of Rank") for h in ("Entered Service", "Sworn Date", "Orig Hire", "Start Dt")),
        *((h, "Most Recent Hire Date") for h in ("Service Date", "Original Hire Date")),
        ("Adj Svc Date", "Last Rehire Date"),
        ("Original Hire Date", "Rehire Date"),
        ("Service Date", "Start Date"),
    ],
)
def test_the_date_that_ranks_wins_wherever_it_stands(values, right, other):
    for text in (
        two(f"{right},{other}", f"{ORLA},2021-06-14", f"{TAM},2001-01-22"),
        two(f"{other},{right}", f"2021-06-14,{ORLA}", f"2001-01-22,{TAM}"),
    ):
        assert [person["cumulative_bu_date"] for person in values(text)] == [ORLA, TAM]


def test_a_rehire_date_counts_only_if_it_is_everyones_only_date(values):
    assert values(two("Rehire Date", ORLA, TAM))[0]["cumulative_bu_date"] == ORLA
    assert "cumulative_bu_date" not in values(two("Rehire Date", "", TAM))[0]
    assert "cumulative_bu_date" not in values(two("Rehire Date,Since", *[f"{TAM},{ORLA}"] * 2))[0]


@pytest.mark.parametrize("other", ["Rank", "SCD"])
def test_a_start_date_does_not_outrank_what_already_ranks_people(read, other):
    cells = {"Rank": (1, 2), "SCD": (ORLA, TAM)}[other]
    roster = read(two(f"{other},Start Date", f"{cells[0]},2026-10-06", f"{cells[1]},2026-10-05"))
    assert roster.left_out_columns == ["Start Date"]


@pytest.mark.parametrize("other", ["DOB", "Date of Birth", "Born", "Next Review", "Term Date"])
@pytest.mark.parametrize("header", ["Eintritt", ""])
def test_an_unknown_date_is_offered_and_an_unlikely_one_is_not(read, header, other):
    roster = read(two(f"{other},{header},Area", f"2031-01-30,{ORLA},N", f"2031-07-22,{TAM},N"))
    (warning,) = roster.warnings
    assert f'--column "cumulative_bu_date={header or "(D)"}"' in warning
    assert other not in warning


@pytest.mark.parametrize("other", ["Service Date", "Adj Svc Date", "Credited From"])
def test_a_likely_date_beside_the_hire_date_is_a_warning(read, other):
    (warning,) = read(two(f"Hire Date,{other}", *[f"{TAM},{ORLA}"] * 2)).warnings
    assert f'--column "cumulative_bu_date={other}"' in warning


def test_an_adjusted_seniority_date_beside_the_plain_one_is_a_warning(read):
    roster = read(two("Seniority Date,Adj. Seniority Date", *[f"{TAM},{ORLA}"] * 2))
    assert "cumulative_bu_date=Adj. Seniority Date" in roster.warnings[0]


def test_no_hint_offers_to_drop_the_dates(refusal):
    assert "--column" not in refusal(two("Hire Date", "soon", TAM))


@pytest.mark.parametrize(
    ("header", "gone", "here"),
    [
        ("Status", "Retired", "CPC"),
        ("Empl Status", "T", "A"),
        ("HR Status", "Inactive", "Active"),
        ("Active?", "N", "Y"),
        ("Terminated", "Yes", "No"),
        ("Separation Date", "5/31/2019", ""),
        ("Term Dt", "2019-05-31", "9999-12-31"),
        ("Date Left", "31-May-19", "1900-01-01"),
        ("Last Day Worked", "2026-12-31", "-"),
        ("Retire Date", "5/31/25", "5/31/41"),
        ("Termination Date", "2019-05-31 17:00", ""),
        ("Date Terminated", "May 2019", ""),
        ("Term Reason", "Voluntary", "N/A"),
        ("Active/Inactive", "I", "A"),
        ("Worker Status", "Not Employed", "Employed"),
        ("Remarks", "resigned in May", "on leave"),
    ],
)
def test_a_leaver_is_counted_and_named(read, header, gone, here):
    (warning,) = read(two(f"Hire Date,{header}", f"{ORLA},{gone}", f"{TAM},{here}")).warnings
    assert warning.startswith("1 person seems to have left")
    assert f"Orla Venn (17), where {header} is {gone!r}" in warning


def test_a_sheet_of_leavers_is_a_warning_and_an_excluded_leaver_is_none(read):
    book = {"Staff": [["ID", "Name"], [28, "Tam Quill"]], "Leavers": [["ID", "Name"], [17, "Orla"]]}
    assert "Orla (17), where the sheet is 'Leavers'" in read(book).warnings[0]
    assert read(two("Status,Excluded", "Retired,yes", "CPC,")).warnings == []


def test_those_under_a_heading_of_leavers_are_named(read):
    warning = read("ID,Name\nRETIRED\n17,Orla Venn\nACTIVE\n28,Tam Quill\n").warnings[1]
    assert "would bid: Orla Venn (17), where the heading above is 'RETIRED'." in warning


@pytest.mark.parametrize("day", ["1/1/1900", "1901-01-01", "1970-01-01", "12/31/1969", "1-Jan-50"])
def test_a_placeholder_date_is_counted_and_named(read, day):
    (warning,) = read(two("SCD", "1975-03-17", day)).warnings
    assert warning.startswith("1 person has a date that looks like a placeholder")
    assert "Tam Quill (28)" in warning


def hide_in_xls(data):
    """Set the flag of the record for row 4."""
    at = data.index(b"\x08\x02\x10\x00\x03\x00") + 16
    return data[:at] + bytes([data[at] | 0x20]) + data[at + 1 :]


def hide_in_ods(xml):
    start = xml.rindex(b"<table:table-row", 0, xml.index(b"Ada Brook")) + len("<table:table-row")
    return xml[:start] + b' table:visibility="filter"' + xml[start:]


def test_a_hidden_row_is_read_counted_and_named_in_every_format(read, cases):
    def filtered(sheet):
        sheet.write_column("A1", ["Init", "ZD", "AB"])
        sheet.write_column("B1", ["Name", "Zoë Dale", "Ada Brook"])
        sheet.set_row(2, options={"hidden": True})
        sheet.set_row(9, options={"hidden": True})

    for content in (
        {"List": filtered},
        hide_in_xls((cases / "plain.xls").read_bytes()),
        repack(cases / "plain.ods", "content.xml", hide_in_ods),
        '<table><tr><td>Init<td>Name<tr style="display:none"><td>AB<td>Ada Brook</table>',
    ):
        (warning,) = read(content).warnings
        assert warning.startswith("1 hidden row was read like any other: Ada Brook (AB).")


@pytest.mark.parametrize("size", ["1:6", "A:D", "", "A1:D", "A0:D6", "A1", "A1:XFD1048576"])
def test_the_size_that_a_workbook_claims_does_not_matter(values, cases, three_people, size):
    def resize(xml):
        start = xml.index(b'<dimension ref="') + len('<dimension ref="')
        return xml[:start] + size.encode() + xml[xml.index(b'"', start) :]

    assert values(repack(cases / "plain.xlsx", "xl/worksheets/sheet1.xml", resize)) == three_people


PAGE = """<!DOCTYPE html><html><head><style>td > b {}</style><script>"<tr><td>x"</script></head>
<body><table><tr><td><h1>Seniority list</h1><!-- <tr><td>Old<td>Row -->
<TABLE border=1><THEAD><TR><TH rowspan=2>Initials<TH rowspan="2">Name<TH colspan=2>Details
<TR><TH>Area<TH>Seniority<br>Date</THEAD>
<tr><td x:str><b>AB</b></td><td>Ada&nbsp;Brook</td><td rowspan='2'>North</td><td>2004-03-15</td>
<tr><td>NA<td><a href="#">No&eacute;</a>
  Ar&#232;ne<td>2011-11-02
<tr><td>ZD<td>Zoë Dale<td>South<td>1999-07-16</TABLE></td></tr></table></body></html>"""
XML_2003 = """<?xml version="1.0"?><Workbook><Worksheet ss:Name="List"><Table>{}</Table></Worksheet>
</Workbook>""".format(
    "".join(
        '<Row><Cell ss:Index="2">'
        + "</Cell><Cell>".join(f'<Data ss:Type="String">{cell}</Data>' for cell in row.split(","))
        + "</Cell><Cell/></Row>"
        for row in (
            "Initials,Name,Area,Seniority Date",
            "AB,Ada Brook,North,2004-03-15T00:00:00.000",
            "NA,Noé Arène,North,2011-11-02T00:00:00.000",
            "ZD,Zoë Dale,South,1999-07-16T00:00:00.000",
        )
    )
)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize("text", [PAGE, XML_2003], ids=["web page", "XML"])
def test_markup_saved_as_a_workbook_is_read(values, three_people, text, encoding):
    assert values(text.encode(encoding)) == three_people


def test_a_web_page_is_read_in_the_encoding_that_it_declares(values):
    page = '<meta charset="windows-1250"><table><tr><td>Name<tr><td>Jiří Němec</table>'
    assert values(page.encode("cp1250"))[0]["name"] == "Jiří Němec"


@pytest.mark.parametrize("start", ["Seniority list<br>\n", "<span>List, 2027</span>", "<br>"])
def test_a_web_page_may_be_loosely_written(read, start):
    row = '<tr style="overflow:hidden"><td>=&quot;017&quot;</td><td>Orla Venn</td></tr>'
    roster = read(f"{start}<table><thead><th>ID<th>Name</thead>{row}</table>")
    assert (roster.people[0].values["initials"], roster.warnings) == ("017", [])


def test_a_web_page_that_is_cut_short_is_refused(refusal):
    assert "no whole table" in refusal(PAGE[: PAGE.index("<tr><td>ZD")])


@pytest.mark.parametrize(
    "text",
    [
        "Name\nOrla Venn\n??? ?????\n",
        "ID,Name\n17,Orla Venn\n28,???\n",
        'Name,Area\nOrla Venn,N\n"?????, ?.",N\n',
        "First,Last,Area\nOrla,Venn,N\n????,Quill,N\n",
        "First,Last,Area\nOrla,Venn,N\n?,?,N\n",
        "Name,Area\nOrla Venn,N\n\ufffd\ufffd\ufffd,N\n",
    ],
)
def test_a_name_lost_to_question_marks_is_refused(refusal, text):
    message = refusal(text)
    assert message.startswith("row 3")
    assert "question marks" in message


def test_a_name_that_lost_some_letters_is_a_warning(read):
    assert (
        "question marks: Micha? D?browiec (17)" in read("ID,Name\n17,Micha? D?browiec").warnings[0]
    )


@pytest.mark.parametrize("assign", [False, True])
@pytest.mark.parametrize("key", ["101", "OV"])
def test_one_person_listed_twice_is_one_user(load, key, assign):
    text = f"Init,Name,Area,SCD\n{key},Orla Venn,N,{ORLA}\n" + f'{key},"VENN, Orla",{{}},{ORLA}\n'
    with pytest.raises(pybid.RosterError, match="same person as in row 2, with another area") as e:
        load(text.format("S"), assign_initials=assign)
    assert "--assign-initials" not in str(e.value)
    report = load(text.format("n"), assign_initials=assign)
    assert report.added == [key]
    assert "same person" in report.warnings[0]


@pytest.mark.parametrize("rows", ["101,Orla Venn\n101,Tam Quill", "OV,Orla Venn\nOV,Orla M. Venn"])
def test_no_hint_offers_to_invent_an_employee_number_or_a_double(load, rows):
    with pytest.raises(pybid.RosterError, match="repeat row 2") as caught:
        load("ID,Name\n" + rows)
    assert "--assign-initials" not in str(caught.value)


@pytest.mark.parametrize(
    ("header", "rows"),
    [
        ("Name,Area,SCD", ["Kip Ox,N,1999-11-22", "Kip Ox,N,2018-06-25", "Kip Ox,N,"]),
        ("Name,Rank", ["Kip Ox,1", "Kip Ox,2"]),
        ("Name,SCD,Crew", ["Kip Ox,1999-11-22,1", "Kip Ox,1999-11-22,2"]),
        ("Init,Name,SCD", ["KO,Kip Ox,1999-11-22", "KO,Kip Ox,2018-06-25"]),
    ],
)
def test_namesakes_keep_their_own_seniority_in_any_order(load, header, rows):
    load("\n".join([header, *rows]), assign_initials=True)
    for shuffled in permutations(rows):
        assert load("\n".join([header, *shuffled]), assign_initials=True).unchanged == len(rows)


@on_every_engine
def test_namesakes_are_followed_through_a_change_or_refused(load, users):
    def kips(*rows):
        return load("Name,Area,SCD\nKip Ox," + "\nKip Ox,".join(rows), assign_initials=True)

    kips(f"N,{ORLA}", f"S,{TAM}")
    kips(f"N,{TAM}", f"N,{ORLA}")
    kips("N,2007-01-22", f"N,{ORLA}")
    assert users("scd_date") == {"KO": ORLA, "KX": date(2007, 1, 22)}
    assert kips("N,2007-01-22").unchanged == 1
    with pytest.raises(pybid.RosterError, match="same name; give the row its initials: KO, KX"):
        kips("N,2010-01-22", "N,2011-01-22")


@pytest.mark.parametrize("header", ["Dept", "Station", "Work Location", "Division Name", "Unit"])
def test_with_no_area_column_the_warning_offers_a_likely_one(load, header):
    (warning,) = load(two(f"Gender,{header}", "F,Mill", "M,Quay")).warnings
    assert "2 users are in NO BID: Orla Venn (17), Tam Quill (28)" in warning
    assert f'add --column "area={header}", or --area CODE' in warning


@on_every_engine
def test_the_area_option_places_only_those_who_have_none(load, users):
    assert "these go to NO BID: Tam Quill (28)" in load(two("Area", "North", "")).warnings[0]
    assert load("ID,Name\n17,Orla Venn\n").warnings == []
    assert load("ID,Name\n17,Orla Venn\n28,Tam Quill\n39,Bo Dale\n", area="all").warnings == []
    assert users("area") == {"17": "NORTH", "28": "ALL", "39": "ALL"}
    load(two("Area", "", "South"), area="All")
    assert users("area") == {"17": "ALL", "28": "SOUTH", "39": "ALL"}
