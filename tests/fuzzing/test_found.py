"""Inputs that once did harm."""

import csv
import io

import pytest

from solver import InputError, read_problem
from solver.tables import write_rows


def test_a_carriage_return_does_not_begin_a_row_with_a_formula():
    row = ["a\r=1+1", "b"]
    assert list(csv.reader(io.StringIO(write_rows([row]).decode(), newline=""))) == [row]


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
