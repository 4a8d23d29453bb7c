from pathlib import Path

import pytest

from timetabling.exchange.spreadsheets.importing import import_spreadsheets

WORKBOOK = Path(__file__).parents[2] / "fixtures/school.xlsx"


@pytest.fixture
def school(db):
    """The small example: 7A and 7B, whose pupils take French 7 or German 7."""
    return import_spreadsheets([("school.xlsx", WORKBOOK.read_bytes())], "School").term
