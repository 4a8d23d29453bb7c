"""Inputs that once did harm."""

import csv
import io
import re
from itertools import chain

import pytest
from django.test import Client
from hypothesis import example, given
from hypothesis import strategies as st

from solver import InputError, read_problem
from solver.tables import write_rows
from solver.tables.writing import unguarded
from timetabling.exchange.spreadsheets import import_spreadsheets
from timetabling.exchange.spreadsheets.exporting import export_term
from timetabling.serving.charsets import with_usual_charsets
from timetabling.wsgi import application


def cells_of(data, separator):
    return list(csv.reader(io.StringIO(data.decode(), newline=""), delimiter=separator))


def test_a_carriage_return_does_not_begin_a_row_with_a_formula():
    assert cells_of(write_rows([["a\r=1+1", "b"]]), ",") == [["a\r'=1+1", "b"]]


@given(st.lists(st.text("a1=+-@;,'\" \t\r\n", max_size=6), min_size=1, max_size=3))
@example(["x", "a;=1", 'a;"=1', "a\t@b", "a\n+1", "a; -1"])
@example(["-1", "5+cmd"])
def test_no_separator_makes_a_formula_and_reading_gives_the_text_back(row):
    data = write_rows([row])
    for separator in ",;\t":
        for cell in chain.from_iterable(cells_of(data, separator)):
            assert not re.match(r" *(?![+-]1*\Z)[=+\-@]", cell), (separator, data)
    assert [unguarded(cell) for cell in cells_of(data, ",")[0]] == row


def test_a_negative_number_stays_a_number():
    assert write_rows([["a", "-1.5"]]) == b"a,-1.5\n"


@pytest.mark.parametrize("name", ["a;=1", "a;'=1", "'-1", "-1"])
def test_a_guarded_name_comes_back_from_csv_and_from_a_workbook(name, draft):
    rooms = draft.term.rooms.filter(pk=draft.term.rooms.first().pk)
    for sheet, file in ((["rooms"], "rooms.csv"), ([], "term.xlsx")):
        rooms.update(name=name)
        data = export_term(draft.term, *sheet).data
        rooms.update(name="other")
        import_spreadsheets([(file, data)], draft.term)
        assert rooms.get().name == name


def test_a_null_character_reaches_no_view(draft, admin_client):
    refused = admin_client.post(f"/terms/{draft.term_id}/rooms/new/", {"code": "A", "x": "a\0"})
    assert (refused.status_code, "null character" in refused.text) == (400, True)
    assert admin_client.get("/people/?q=a%00").wsgi_request.GET["q"] == "a\ufffd"
    stranger = Client().get("/", headers={"Cookie": r'sessionid="abcdefgh\000"'})
    assert (stranger.status_code, stranger.wsgi_request.COOKIES) == (302, {})


def test_a_charset_cannot_make_half_a_character_or_none(rf):
    def answer(site, charset):
        environ = rf.get(r"/?q=\ud800").environ | {"CONTENT_TYPE": f"text/plain; charset{charset}"}
        return b"".join(site(environ, lambda *_: None))

    for charset in ("=unicode_escape", "=utf-7", "=hex", "=none", "*=none''%41"):
        assert b"unusual charset" in answer(application, charset)
    for charset in ("=UTF-8", "=latin-1"):
        assert answer(with_usual_charsets(lambda *_: [b"a page"]), charset) == b"a page"


def test_a_declared_codec_cannot_make_half_a_character():
    with pytest.raises(InputError, match="Save it as UTF-8"):
        read_problem(b'<?xml version="1.0" encoding="unicode_escape"?><a b="\xff\\ud800"/>')


def test_a_short_file_cannot_ask_for_millions_of_lectures():
    courses = "".join(f"c{n} t 672 1 1\n" for n in range(5000))
    with pytest.raises(InputError, match="too large: 3,360,000 lectures"):
        read_problem(f"Name: x\nDays: 7\nPeriods_per_day: 96\nCOURSES:\n{courses}END.".encode())


@pytest.mark.parametrize(
    ("body", "message"),
    [
        (b"[" * 100_000, "nested"),
        (b'{"name": %s}' % (b"[" * 30 + b"]" * 30), "nested"),
        (b"[]", "not a JSON object"),
        (b'{"term": 1e999}', "too large"),
        (b'{"term": ["\\ud800"]}', "surrogate"),
        (b'{"\\u0000": 1}', "null character"),
    ],
    ids=range(6),
)
def test_json_that_cannot_be_stored_is_refused_in_words(body, message, admin_client):
    response = admin_client.post("/api/solves/", body, "application/json")
    assert response.status_code == 400
    assert message in response.text
