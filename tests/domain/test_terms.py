"""New terms, their settings, and rolling forward."""

from datetime import date

import pytest
from django.core.exceptions import PermissionDenied, ValidationError

import solver
from solver.model.time import bits, dates_of_weeks
from tests.factories import MON, TUE, at, block, make_class, make_course, make_room, make_rule
from timetabling import models as m
from timetabling.domain.checks import findings
from timetabling.domain.problems import build_problem
from timetabling.domain.terms.rolling import PARTS, roll_forward
from timetabling.domain.terms.settings import change_settings, create_term
from timetabling.domain.versions.storing import pin_class
from timetabling.snapshot.levels import Level

SPRING = {"name": "Spring", "starts_on": date(2028, 2, 16), "ends_on": date(2028, 4, 21)}


@pytest.fixture
def term(admin_user):
    """Fourteen weeks with a holiday, one room, and a cohort with its teacher."""
    dates = {"starts_on": date(2027, 9, 13), "ends_on": date(2027, 12, 17)}
    term = create_term(admin_user, name="Autumn", **dates)
    term.holidays.create(name="Feast", starts_on=date(2027, 9, 28), ends_on=date(2027, 9, 28))
    make_room(term, "A1")
    term.instructors.create(code="Ada")
    term.cohorts.create(code="Y1")
    return term


def lecture(term, code, dates="ALL", times="1x110"):
    subpart = make_course(term, code).subparts.create(code="Lec")
    subpart.time_patterns.add(term.time_patterns.get(code=times))
    subpart.date_patterns.add(term.date_patterns.get(code=dates))
    klass = make_class(subpart, code)
    klass.instructors.add(term.instructors.get())
    klass.cohorts.add(term.cohorts.get())
    return klass


def first_choices(term):
    """A version with the nth class at its 2nth time."""
    built = build_problem(term)
    places = (
        solver.Placement(c.times[2 * n].time, (0,)) for n, c in enumerate(built.problem.classes)
    )
    return built.save(solver.Timetable(tuple(places), ()), "Draft")


def weeks(term, code):
    return sorted({day // 7 + 1 for day in bits(term.date_patterns.get(code=code).dates)})


def broken(version):
    built = build_problem(m.Term.objects.get(pk=version.term_id))
    return [one.message for one in solver.score(built.problem, built.load(version)).broken]


def test_a_new_term_has_usual_patterns_within_its_hours(term):
    assert weeks(term, "EVEN") == [2, 4, 6, 8, 10, 12, 14]
    assert weeks(term, "SECOND") == list(range(8, 15))
    assert term.time_patterns.get(code="3x50").day_sets == [0b10101]
    assert term.time_patterns.get(code="1x110").starts == [at(hour) for hour in range(8, 17)]


@pytest.mark.parametrize(
    ("values", "field"),
    [
        ({"ends_on": date(2027, 9, 1)}, "ends_on"),
        ({"ends_on": date(9999, 12, 31)}, "ends_on"),
        ({"day_ends": at(8)}, "day_ends"),
        ({"lunch_minutes": 200}, "lunch_ends"),
        ({"student_compact": Level.REQUIRED}, "student_compact"),
        ({"weight_time": -1}, "weight_time"),
    ],
)
def test_bad_settings_name_their_field(term, admin_user, values, field):
    with pytest.raises(ValidationError) as caught:
        change_settings(admin_user, term, values)
    assert list(caught.value.message_dict) == [field]


def test_only_admins_change_settings(term, client_as):
    with pytest.raises(PermissionDenied):
        change_settings(client_as("planner", all_departments=True).user, term, {"name": "Mine"})


def test_good_days_are_rules_on_cohorts_instructors_and_common_classes(term, admin_user):
    classes = [lecture(term, code) for code in "ABC"]
    term.cohorts.get().classes.remove(classes[0])
    curriculum = term.curricula.create(code="CS")
    year = curriculum.classifications.create(code="1", requested=10)
    for code, percent in zip("ABC", (100, 100, 50), strict=True):
        year.demands.create(course=curriculum.courses.create(code=code), percent=percent)
    change_settings(admin_user, term, {"instructor_lunch": Level.REQUIRED})
    rules = build_problem(term).problem.rules
    lunches = {rule.classes: rule.hard for rule in rules if rule.kind == "LunchBreak"}
    assert lunches == {(1, 2): False, (0, 1): False, (0, 1, 2): True}


@pytest.mark.parametrize(
    "dates",
    [
        {"starts_on": date(2028, 2, 16), "ends_on": date(2028, 4, 21)},
        {"starts_on": date(2027, 9, 6)},
        {"ends_on": date(2028, 1, 14)},
    ],
    ids=["moved", "earlier", "longer"],
)
def test_versions_and_pins_survive_new_dates(term, admin_user, dates):
    term.date_patterns.create(code="BLOCK", dates=dates_of_weeks([2, 3]))
    for code in ("ODD", "SECOND", "BLOCK"):
        lecture(term, code, code)
    version = first_choices(term)
    pin_class(version.placements.last())
    change_settings(admin_user, term, dates)
    term.refresh_from_db()
    assert broken(version) == []
    assert weeks(term, "ALL") == list(range(1, term.weeks + 1))
    assert weeks(term, "BLOCK") == ([4, 5] if term.weeks == 15 else [3, 4])


def test_an_absence_keeps_its_day_and_a_preview_changes_nothing(term, admin_user):
    absence = term.instructors.get().absences.create(dates=1 << 8, **block(TUE, 8, 18))
    notes = change_settings(admin_user, term, {"starts_on": date(2027, 10, 4)}, preview=True)
    assert any("absences on dates outside the term: 1" in note for note in notes)
    assert m.Absence.objects.get() == absence
    change_settings(admin_user, term, {"starts_on": date(2027, 8, 30)})
    term.refresh_from_db()
    assert term.date_of(next(bits(m.Absence.objects.get().dates))) == date(2027, 9, 21)


def test_new_hours_refit_usual_patterns_and_bound_the_others(term, admin_user):
    term.time_patterns.create(code="early", minutes=50, day_sets=[MON], starts=[at(8)])
    lecture(term, "A", times="early")
    change_settings(admin_user, term, {"day_starts": at(9), "day_ends": at(20)})
    assert term.time_patterns.get(code="1x50").starts == [at(hour) for hour in range(9, 20)]
    (fault,) = findings.check_term(term)
    assert "outside the teaching hours" in fault.message
    assert [fix["page"] for fix in fault.fixes] == ["subpart", "time-pattern", "term-settings"]


def test_rolling_forward_fits_a_shorter_term(term, admin_user):
    term.date_patterns.create(code="EXAMS", dates=dates_of_weeks([12, 13]))
    for code in ("EVEN", "EXAMS"):
        lecture(term, code, code)
    version = first_choices(term)
    pin_class(version.placements.first())
    absences = term.instructors.get().absences
    absences.create(**block(TUE, 16, 18))
    absences.create(dates=1 << 8, **block(TUE, 8, 9))
    rolled = roll_forward(admin_user, term, timetable=version, **SPRING)
    new = rolled.term
    assert (weeks(new, "EVEN"), weeks(new, "EXAMS")) == ([2, 4, 6, 8, 10], [9, 10])
    assert [row.dates for row in new.instructors.get().absences.all()] == [None]
    assert m.Pin.objects.filter(klass__term=new).count() == 1
    assert broken(new.timetables.get()) == []
    assert [words.split()[0] for words in rolled.left_behind] == ["Holidays:", "Instructors'"]


def test_real_students_become_history(term, admin_user):
    lecture(term, "A")
    year = term.curricula.create(code="CS").classifications.create(code="1", last_like=7)
    for code, generated in (("S1", False), ("G1", True)):
        student = year.students.create(term=term, code=code, generated=generated)
        student.demands.create(offering=term.offerings.get())
    new = roll_forward(admin_user, term, **SPRING).term
    year = new.curricula.get().classifications.get()
    assert (year.last_like, [str(row) for row in year.history.all()]) == (1, ["S1: A"])
    assert not new.students.exists()


@pytest.mark.parametrize("part", list(PARTS))
def test_any_part_can_be_left_behind(term, admin_user, part):
    klass = lecture(term, "A")
    klass.room_preferences.create(term=term, room=term.rooms.get(), level=Level.PREFERRED)
    make_rule(term, "MaxDays", term.instructors.get(), parameters=[2])
    pin_class(first_choices(term).placements.get())
    change_settings(admin_user, term, {"weight_room": 7})
    new = roll_forward(admin_user, term, carry=PARTS.keys() - {part}, **SPRING).term
    assert len(build_problem(new).problem.classes) == (part != "courses")
    assert new.rules.exists() == (part not in ("rules", "instructors"))
    assert new.room_preferences.exists() == (part not in ("rooms", "courses", "preferences"))
    assert new.classes.exclude(pin=None).exists() == (part not in ("rooms", "courses", "pins"))
    assert new.weight_room == (1 if part == "settings" else 7)


def test_checks_run_again_only_after_a_change_however_it_was_made(term, monkeypatch):
    lecture(term, "A")
    assert findings.check_term(term) == []
    with monkeypatch.context() as patch:
        patch.delattr(findings, "check_problem")
        assert findings.check_term(term) == []
    term.rooms.update(capacity=5)
    assert [fault.check for fault in findings.check_term(term)] == ["rooms"]


def test_a_required_daily_limit_that_the_week_cannot_keep(term, admin_user):
    for code in "ABCDE":
        lecture(term, code)
    change_settings(admin_user, term, {"student_load": Level.REQUIRED, "student_hours": 2})
    term.holidays.all().delete()
    assert findings.check_term(term) == []
    lecture(term, "F")
    (fault,) = findings.check_term(term)
    assert "need 12 h" in fault.message
    assert [fix["page"] for fix in fault.fixes] == ["term-settings", "cohort", "instructor"]


def test_a_circle_links_to_its_rules(term):
    a, b = lecture(term, "A"), lecture(term, "B")
    rules = {make_rule(term, "Precedence", *pair).pk for pair in ((a, b), (b, a))}
    (fault,) = findings.check_term(term)
    assert {fix["id"] for fix in fault.fixes} == rules
