import pytest

from timetabling.exchange.spreadsheets import import_spreadsheets
from timetabling.exchange.spreadsheets.exporting import template


@pytest.fixture(scope="session")
def example():
    return template(filled=True).data


@pytest.fixture
def term(db, example):
    return import_spreadsheets([("example.xlsx", example)], "Autumn").term
