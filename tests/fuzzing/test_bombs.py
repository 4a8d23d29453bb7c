"""Small files that would unpack into huge ones, or read other files, at every door."""

import gzip
import io
import zipfile
from functools import cache

import pytest
from click.testing import CliRunner
from django.core.files.uploadedfile import SimpleUploadedFile

from solver import InputError, read_problem
from solver.formats import xml
from solver.tables import read_grids
from tests.fuzzing import specimens
from tests.unitime import files as unitime
from tests.workbooks import ods, parts_of, xlsx, zipped
from timetabling.cli import main
from timetabling.exchange.unitime.importing import import_unitime

MB = 2**20
SHEET, STRINGS = "xl/worksheets/sheet1.xml", "xl/sharedStrings.xml"
BOOK = parts_of(xlsx({"Rooms": [["code", "seats"], ["A", 9]]}))
LAUGHS = '<!ENTITY e0 "ha">' + "".join(f'<!ENTITY e{n + 1} "{f"&e{n};" * 10}">' for n in range(9))
PRIVATE = "not for uploaders"
# The address, the name of the file's field, and the other fields.
DOORS = (
    ("/api/terms/", "files", {}),
    ("/api/imports/", "files", {}),
    ("/api/terms/{}/unitime/", "files", {}),
    ("/api/terms/{}/fet/", "file", {}),
    ("/api/terms/{}/load/", "file", {"table": "students"}),
    ("/api/people/bulk/", "file", {}),
    ("/terms/upload/", "files", {}),
    ("/terms/{}/spreadsheets/upload/", "files", {}),
    ("/terms/{}/unitime/", "files", {}),
    ("/terms/{}/fet/", "file", {}),
    ("/terms/{}/curricula/load/", "file", {}),
    ("/people/bulk/", "file", {}),
)


def packed(method, name, data):
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w", method) as archive:
        archive.writestr(name, data)
    return out.getvalue()


def with_sheet(body, **more):
    return zipped(BOOK | {SHEET: f"<worksheet>{body}</worksheet>"} | more)


@cache
def bombs():
    filler = b"<problem>" + b"<a/>" * (3 * MB)
    return {
        "gzip": gzip.compress(filler) * 30,
        "zip": zipped({"rooms.csv": filler}),
        "gzip in a zip": zipped({f"{n}.gz": gzip.compress(filler[: 2 * MB]) for n in range(9)}),
        "workbook": zipped(BOOK | {SHEET: filler}),
    }


def knock(client, term, door, data):
    address, field, more = door
    response = client.post(
        address.format(term.pk), more | {field: SimpleUploadedFile("file", data)}, follow=True
    )
    assert response.status_code < 500, address
    return response.text


def test_every_door_refuses_bombs(draft, admin_client):
    for kind, data in bombs().items():
        for door in DOORS:
            takes_no_zip = door[0].endswith("/load/") and kind == "gzip in a zip"
            refusal = "is not a workbook" if takes_no_zip else "unzips to"
            assert refusal in knock(admin_client, draft.term, door, data), (kind, door)


def test_every_command_refuses_a_bomb(tmp_path):
    bomb, sound, out = (str(tmp_path / name) for name in ("courses.csv", "small.xml", "out"))
    for name in ("courses.csv", "sections.csv"):
        (tmp_path / name).write_bytes(bombs()["gzip"])
    (tmp_path / "small.xml").write_bytes(specimens.problem_file("itc2019"))
    for words in (
        ["solve", bomb, "--output", out],
        ["check", sound, bomb],
        ["convert", bomb, "--to", "fet", "--output", out],
        ["repair", sound, bomb, "--output-dir", out, "--close-period", "0:0"],
        ["capacity", bomb, "--minimize", "seats"],
        ["enroll", bomb, "--output", out],
        ["phased", str(tmp_path), "--output-dir", out],
    ):
        result = CliRunner().invoke(main, words)
        assert (result.exit_code, "unzips to" in result.output) == (2, True), words


@pytest.mark.parametrize("root", ["problem", "staff", "Activities_Timetable"])
def test_no_door_expands_an_entity(root, draft, admin_client, tmp_path):
    (private := tmp_path / "private").write_text(PRIVATE)
    external = f'<!ENTITY e9 SYSTEM "{private.as_uri()}">'
    for entities, encoding in ((LAUGHS, "utf-8"), (external, "utf-16")):
        data = f"<!DOCTYPE {root} [{entities}]><{root}><a>&e9;</a></{root}>".encode(encoding)
        answers = [knock(admin_client, draft.term, door, data) for door in DOORS]
        assert any("declares XML entities" in answer for answer in answers)
        assert not any(PRIVATE in answer or "haha" in answer for answer in answers)


def test_a_second_declaration_cannot_disguise_an_entity():
    twice = '<?xml version="1.0"?><?xml version="1.0" encoding="UTF-7"?>'
    with pytest.raises(InputError):
        xml.parse(twice + '<!DOCTYPE a [+ADw-!ENTITY e "ha">]><a b="&e;"/>')


def test_an_external_dtd_is_not_read(tmp_path):
    (dtd := tmp_path / "own.dtd").write_text(f'<!ATTLIST a b CDATA "{PRIVATE}">')
    assert xml.parse(f'<!DOCTYPE a SYSTEM "{dtd.as_uri()}"><a/>').get("b") is None


@pytest.mark.parametrize("part", ["<a/>", ' a=""', "&e;"])
def test_xml_is_counted_before_it_is_parsed(part, monkeypatch):
    monkeypatch.setattr(xml, "MOST_PARTS", 1000)
    with pytest.raises(InputError, match="more than 1,000 tags and attributes"):
        xml.parse("<problem" + part * 1000)  # not well formed, which parsing would say


def test_unitimes_files_are_counted_together(db, monkeypatch):
    files = unitime.files("session rooms")
    monkeypatch.setattr(xml, "MOST_PARTS", sum(xml.count_parts(d.decode()) for _, d in files) - 1)
    with pytest.raises(InputError, match=r"rooms\.xml.*tags and attributes"):
        import_unitime(files, "Both")


def test_a_dtd_cannot_give_every_element_attributes():
    with pytest.raises(InputError, match="DTD of its own"):
        xml.parse('<!DOCTYPE a [<!ATTLIST a xmlns:b CDATA "c">]><a/>')


@pytest.mark.parametrize("kind", ["ctt", "school"])
def test_plain_text_is_measured_before_it_is_split(kind):
    with pytest.raises(InputError, match="larger than 20 MB"):
        read_problem(specimens.problem_file(kind) + b"a\n" * (10 * MB))


def test_the_cells_of_csv_are_counted_before_it_is_split():
    with pytest.raises(InputError, match="more than 20,000,000 cells"):
        read_grids(b"code,seats\nA" + b"," * (20 * MB))


def workbooks():
    uses = "<row>" + '<c t="s"><v>0</v></c>' * 100 + "</row>"
    cell = '<table:table-cell office:value-type="string" {}><text:p>{}</text:p></table:table-cell>'
    row = '<table:table-row table:number-rows-repeated="{}">{}</table:table-row>'
    far = '<sheetData><row><c r="A1"><v>1</v></c><c r="A100000"><v>1</v></c></row></sheetData>'
    return {
        "entities": zipped(BOOK | {STRINGS: f"<!DOCTYPE sst [{LAUGHS}]><sst>&e9;</sst>"}),
        "a long text, used often": with_sheet(
            f"<sheetData>{uses * 100}</sheetData>",
            **{STRINGS: f"<sst><si><t>{'x' * MB}</t></si></sst>"},
        ),
        "a long text, repeated": ods(
            row.format(10_000, cell.format('table:number-columns-repeated="99"', "x" * 30_000))
        ),
        "merged cells": with_sheet(
            far + "<mergeCells>" + '<mergeCell ref="A1:A100000"/>' * 100_000 + "</mergeCells>"
        ),
        "bzip2": packed(zipfile.ZIP_BZIP2, "content.xml", parts_of(ods(""))["content.xml"]),
    }


def test_a_workbook_cannot_multiply_what_it_holds(campaign):
    for kind, data in workbooks().items():
        with campaign.case(kind):
            try:
                read_grids(data)
            except InputError:
                continue
            raise AssertionError("It was read")
    campaign.check()
