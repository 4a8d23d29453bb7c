"""Cells as people type them."""

from datetime import date

import pytest
from hypothesis import given
from hypothesis import strategies as st

from solver import InputError
from solver.rules import KINDS
from timetabling.exchange.spreadsheets.book import Book
from timetabling.exchange.spreadsheets.clock import Days, End, Start
from timetabling.exchange.spreadsheets.dates import Date, Dates
from timetabling.exchange.spreadsheets.kinds import FLAG, Decimal, Many, Percentage, Text
from timetabling.exchange.spreadsheets.sentences import Sentence
from timetabling.snapshot.term import Snapshot

BOOK = Book(Snapshot(name="", starts_on=date(2027, 3, 1), ends_on=date(2027, 4, 23)))
SPELLINGS = [
    (
        Start(),
        "9:00",
        ["9", "9.00", "9,00", "09:00:00", "9:00 AM", "9 a.m.", "9h", "0900", "0.375"],
    ),
    (Start(), "13:30", ["1:30 PM", "1.30pm", "13h30", "13.3", "1330", "1:30\u202fPM"]),
    (Start(), "12:00", ["12 noon", "12/30/1899 12:00:00 PM", "1899-12-30 12:00:00"]),
    (Days(), "Sat Sun", ["weekends", "Sat thru Sun"]),
    (Date(), "2027-03-05", ["2027. 03. 05.", "2027-03-05T00:00:00+02:00", "5th Mar 2027"]),
    (Dates(), "weeks 1-3, 6", ["Wk 1 to 3 and 6", "wks. 1-3 & 6"]),
    (Start(), "0:30", ["12:30 AM", "0030"]),
    (End(), "24:00", ["0:00", "midnight", "12 AM"]),
    (Days(), "Mon Wed Fri", ["MWF", "monday, Wednesday and Friday", "Mo/We/Fr", "Mon. Wed. Fri."]),
    (Days(), "Tue Thu", ["TTh", "TR", "Tues & Thurs", "Tuesdays; Thursdays"]),
    (Days(), "Mon-Fri", ["weekdays", "Monday to Friday", "Mon \N{EN DASH} Fri", "M-F"]),
    (Date(), "2027-03-25", ["25/03/2027", "3/25/27", "25. 3. 2027", "2027/3/25", "46471", "25/3"]),
    (Date(), "2027-03-04", ["4 March 2027", "Mar 4, 2027", "Thu, 4-Mar-27", "2027-03-04 00:00:00"]),
    (Dates(), "weeks 1-3, 5", ["1-3,5", "Weeks 1 - 3; week 5"]),
    (Dates(), "odd weeks", ["Odd", "1, 3, 5, 7"]),
    (Dates(), "week 2 Mon-Fri", ["2027-03-08 to 2027-03-12", "8 March - 12 March"]),
    (Decimal(-9, 9999), "-1.5", ["-1,5", "\N{MINUS SIGN}1.50", "-15E-1"]),
    (Decimal(), "1234.5", ["1,234.5", "1.234,5", "1\u00a0234,5"]),
    (Percentage(), "110%", ["110", "110,0 %"]),
    (FLAG, "yes", ["TRUE", "x", "Y"]),
    (Many(Start()), "9:00; 11:00", ["9:00, 11:00", "9.00|11.00", "9\n11;"]),
    (Sentence(), "take at most 1 h 30 min a day", ["MaxDayLoad(90 min)", "max day load 1,5 hours"]),
    (Sentence(), "use at most 1 room", ["Use at most 1 room.", "MaxRooms 1"]),
]


@pytest.mark.parametrize(
    ("kind", "clean", "typed"), [(k, clean, t) for k, clean, all_ in SPELLINGS for t in all_]
)
def test_spellings_read_alike(kind, clean, typed):
    assert kind.write(kind.read(typed, BOOK), BOOK) == clean


@pytest.mark.parametrize(
    ("kind", "typed", "message"),
    [
        (Start(), "9.5", "not a clear time"),
        (Start(), "13 PM", "not a clear time"),
        (Start(), "9:02", "Did you mean 9:00"),
        (Days(), "Wendesday", "Did you mean “Wednesday”"),
        (Days(), "S", "not a day"),
        (Date(), "03/04", "3 April 2027 or 4 March 2027"),
        (Date(), "31/02/2027", "not a date"),
        (Dates(), "weeks 1-9", "Use weeks 1 to 8"),
        (Dates(), "2028-03-04", "not within the term"),
        (Decimal(), "1,234", "1234 or 1.234"),
        (Decimal(), "NaN", "not a number"),
        (Percentage(), "1.1", "1.1% or 110%"),
        (Sentence(), "take at most 6 a day", "like “take at most 2 h a day”"),
        (Sentence(), "meet on diferent days", "Did you mean “meet on different days”"),
    ],
)
def test_what_is_unclear_is_not_guessed(kind, typed, message):
    with pytest.raises(InputError, match=message):
        kind.read(typed, BOOK)


@given(st.integers(0, 2**56 - 1) | st.integers(0, 55).map(lambda day: 1 << day))
def test_any_dates_read_back(mask):
    assert Dates().read(Dates().write(mask, BOOK), BOOK) == mask


@given(st.lists(st.text('a;|", ', min_size=1).map(str.strip).filter(bool), unique=True).map(tuple))
def test_any_list_reads_back(items):
    assert Many(Text()).read(Many(Text()).write(items, BOOK), BOOK) == items


def test_all_days_and_rules_read_back():
    assert all(Days().read(Days().write(days, BOOK), BOOK) == days for days in range(128))
    for name, kind in KINDS.items():
        for amount in (0, 6, 12, 31):
            rule = name, tuple(amount for unit in kind.units if unit != "rooms")
            assert Sentence().read(Sentence().write(rule, BOOK), BOOK) == rule


@given(st.text('0123456789 ²-/.:,;%"hwekmarpt', min_size=1).filter(str.strip))
def test_any_text_is_read_or_refused(text):
    for kind in (Start(), End(), Days(), Date(), Dates(), Decimal(), Percentage(), Sentence()):
        assert kind.accepts(text.strip(), BOOK) in (True, False)


@pytest.mark.parametrize("ends", ["11:30 and 14:00", "11.30 and 2 PM", "11:30am and 2:00pm"])
def test_a_rule_can_name_times_of_day(ends):
    assert Sentence().read(f"leave 0.75 h free between {ends}", BOOK) == (
        "LunchBreak",
        (9, 138, 168),
    )
