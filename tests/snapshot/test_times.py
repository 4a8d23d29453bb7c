from datetime import date

import pytest

from solver.model.time import bits, dates_of_weeks
from tests.factories import (
    MON,
    TUE,
    WED,
    WORKING_WEEK,
    at,
    block,
    make_lecture,
    make_pattern,
    make_term,
    owner,
)
from timetabling.domain.problems import build_problem
from timetabling.snapshot.calendar import next_semester_start
from timetabling.snapshot.levels import Level

pytestmark = pytest.mark.django_db
MORNINGS, MONDAYS, TUESDAYS = block(WORKING_WEEK, 8, 12), block(MON, 0, 24), block(TUE, 0, 24)


@pytest.fixture
def lecture():
    return make_lecture(make_term(), "A")


@pytest.fixture
def teacher(lecture):
    return lecture.instructors.create(term=lecture.term, code="T")


def prefer(lecture, who, level, when, **fields):
    lecture.term.time_preferences.create(level=level, **when, **owner(who), **fields)


def options(lecture):
    return build_problem(lecture.term).problem.classes[0].times


def penalties(lecture):
    return {str(time).split("-")[0]: penalty for time, penalty in options(lecture)}


def test_a_pattern_gives_each_day_at_each_start(lecture):
    assert penalties(lecture) == {"Mon 9:00": 0, "Mon 14:00": 0, "Tue 9:00": 0, "Tue 14:00": 0}
    assert {(time.length, time.break_minutes) for time, _ in options(lecture)} == {(12, 10)}


def test_a_class_replaces_its_subparts_patterns(lecture):
    twice = {"minutes": 73, "break_minutes": 15, "day_sets": [MON | WED], "starts": [at(9)]}
    lecture.time_patterns.add(make_pattern(lecture.term, "2x73", **twice))
    ((time, _),) = options(lecture)
    assert (str(time), time.length) == ("Mon/Wed 9:00-10:13", 18)


@pytest.mark.parametrize(
    ("level", "penalty"),
    [
        (Level.STRONGLY_PREFERRED, -4),
        (Level.PREFERRED, -1),
        (Level.DISCOURAGED, 1),
        (Level.STRONGLY_DISCOURAGED, 4),
    ],
)
def test_soft_levels_have_the_papers_penalties(lecture, level, penalty):
    prefer(lecture, lecture.subpart, level, block(MON, 9.5, 11))
    assert penalties(lecture) == {
        "Mon 9:00": penalty,
        "Mon 14:00": 0,
        "Tue 9:00": 0,
        "Tue 14:00": 0,
    }


def test_required_blocks_prohibit_the_rest_and_may_adjoin(lecture):
    prefer(lecture, lecture, Level.REQUIRED, block(MON, 9, 9.5))
    assert penalties(lecture) == {}
    prefer(lecture, lecture, Level.REQUIRED, block(MON, 9.5, 10))
    assert penalties(lecture) == {"Mon 9:00": 0}


def test_a_cell_of_a_pattern_is_matched_exactly(lecture):
    pattern = make_pattern(lecture.term)
    prefer(lecture, lecture, Level.PROHIBITED, block(MON, 9, 18), time_pattern=pattern)
    assert set(penalties(lecture)) == {"Mon 14:00", "Tue 9:00", "Tue 14:00"}


def test_the_strongest_of_subpart_and_instructor_wins(lecture, teacher):
    prefer(lecture, lecture.subpart, Level.STRONGLY_PREFERRED, MORNINGS)
    prefer(lecture, teacher, Level.DISCOURAGED, MONDAYS)
    prefer(lecture, teacher, Level.PROHIBITED, TUESDAYS)
    assert penalties(lecture) == {"Mon 9:00": -4, "Mon 14:00": 1}


def test_a_class_overrides_what_it_inherits(lecture, teacher):
    prefer(lecture, lecture.subpart, Level.STRONGLY_DISCOURAGED, MONDAYS)
    prefer(lecture, teacher, Level.PROHIBITED, TUESDAYS)
    prefer(lecture, lecture, Level.PREFERRED, block(TUE, 9, 10))
    prefer(lecture, lecture, Level.NEUTRAL, block(MON, 9, 10))
    assert penalties(lecture) == {"Mon 9:00": 0, "Mon 14:00": 4, "Tue 9:00": -1}


def test_a_time_that_the_class_requires_keeps_soft_wishes_from_above(lecture, teacher):
    prefer(lecture, lecture.subpart, Level.REQUIRED, MONDAYS)
    prefer(lecture, teacher, Level.PREFERRED, MORNINGS)
    prefer(lecture, lecture, Level.REQUIRED, TUESDAYS)
    assert penalties(lecture) == {"Tue 9:00": -1, "Tue 14:00": 0}


def test_preferences_apply_to_listed_times(lecture):
    for day in (MON, TUE):
        lecture.listed_times.create(**block(day, 7, 8), dates=127, penalty=2.5)
    prefer(lecture, lecture, Level.PREFERRED, MONDAYS)
    assert penalties(lecture) == {"Mon 7:00": 1.5, "Tue 7:00": 2.5}


def test_meetings_keep_to_the_term_the_pattern_and_the_holidays():
    term = make_term(starts_on=date(2027, 9, 14), ends_on=date(2027, 10, 25))
    term.holidays.create(name="Feast", starts_on=date(2027, 9, 27), ends_on=date(2027, 9, 27))
    term.holidays.create(name="Before", starts_on=date(2027, 1, 1), ends_on=date(2027, 1, 9))
    lecture = make_lecture(term, "A")
    lecture.subpart.date_patterns.create(
        term=term, code="odd", dates=dates_of_weeks(range(0, 9, 2))
    )
    meetings = {
        time.days: [term.date_of(day).strftime("%d %b") for day in bits(time.meetings)]
        for time, _ in options(lecture)
    }
    assert meetings == {MON: ["11 Oct", "25 Oct"], TUE: ["14 Sep", "28 Sep", "12 Oct"]}
    assert build_problem(term).problem.weeks == 7


def test_a_time_that_never_meets_is_no_option(lecture):
    lecture.date_patterns.create(term=lecture.term, code="one Tuesday", dates=1 << 8)
    assert set(penalties(lecture)) == {"Tue 9:00", "Tue 14:00"}


@pytest.mark.parametrize(
    ("today", "start"),
    [
        (date(2026, 12, 20), date(2027, 2, 8)),
        (date(2027, 2, 8), date(2027, 2, 8)),
        (date(2027, 2, 9), date(2027, 9, 13)),
    ],
)
def test_the_next_semester_starts_on_a_second_monday(today, start):
    assert next_semester_start(today) == start


def test_evenings_are_discouraged_unless_wanted(lecture, teacher):
    def penalties():
        (item,) = build_problem(lecture.term).problem.classes
        return {(time.days, time.start): penalty for time, penalty in item.times}

    early, *_, late = sorted(start for days, start in penalties() if days == MON)
    lecture.term.daytime_ends = late
    lecture.term.save()
    assert (penalties()[MON, early], penalties()[MON, late]) == (0, 4)
    prefer(lecture, teacher, Level.PREFERRED, MONDAYS)
    assert (penalties()[MON, late], penalties()[TUE, late]) == (-1, 4)
