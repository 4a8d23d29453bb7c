from collections import Counter

import pytest

import solver
from solver.enrollment import Cancelled
from tests.factories import make_class, make_lecture, make_room, make_term
from timetabling import models as m
from timetabling.domain.curricula.enrollments import (
    compare_overlaps,
    current_students,
    refresh_enrollments,
    stale_enrollments,
)
from timetabling.domain.problems import build_problem
from timetabling.domain.releases.publishing import publish_timetable

pytestmark = pytest.mark.django_db


def add_year(term, code, students, one_of="", **percents):
    curriculum = term.curricula.create(code=code)
    year = curriculum.classifications.create(code="01", requested=students)
    group = curriculum.groups.create(name="Choice", kind="one_of")
    for name, percent in percents.items():
        row = curriculum.courses.create(code=name)
        row.demands.create(classification=year, percent=percent)
        if name in one_of:
            row.groups.add(group)
    return year


@pytest.fixture
def term():
    term = make_term()
    for code in "ABCDE":
        make_room(term, code, 50)
        make_lecture(term, code, limit=50)
    return term


@pytest.fixture
def maths(term):
    return add_year(term, "Maths", 10, one_of="BC", A=100, B=40, C=60, D=20)


@pytest.fixture
def music(term):
    return add_year(term, "Music", 6, E=100, D=100)


def taken(term):
    problem = build_problem(term).problem
    courses = ([problem.courses[r.course].key for r in s.requests] for s in problem.students)
    return Counter("".join(sorted(codes)) for codes in courses)


def heads(term):
    return Counter("".join(taken(term).elements()))


def add_real(term, code, courses, *years):
    student = term.students.create(code=code)
    student.classifications.set(years)
    for offering in term.offerings.filter(code__in=list(courses)):
        student.demands.create(offering=offering)
    return student


def save_version(term):
    built = build_problem(term)
    classes = built.problem.classes
    placements = [solver.Placement(item.times[0].time, (c,)) for c, item in enumerate(classes)]
    seats = [tuple(request.course for request in s.requests) for s in built.problem.students]
    return built.save(solver.Timetable(tuple(placements), tuple(seats)))


def test_only_what_changed_is_regenerated(term, maths, music):
    assert stale_enrollments(term) == ["Maths 01", "Music 01"]
    assert refresh_enrollments(term) == (2, 0, 16, 0)
    assert heads(term) == {"A": 10, "B": 4, "C": 6, "D": 8, "E": 6}
    assert (stale_enrollments(term), refresh_enrollments(term)) == ([], (0, 2, 16, 0))
    before = set(music.students.all())
    maths.demands.filter(course__code="D").update(percent=None, heads=5)
    assert stale_enrollments(term) == ["Maths 01"]
    assert refresh_enrollments(term).regenerated == 1
    assert (heads(term)["D"], set(music.students.all())) == (11, before)
    assert refresh_enrollments(term, force=True, seed=3, algorithm="great-deluge").regenerated == 2
    assert term.students.count() == 16


def test_a_term_without_curricula_is_left_alone(term, django_assert_max_num_queries):
    add_real(term, "R", "AB")
    with django_assert_max_num_queries(2):
        assert stale_enrollments(term) == []
    assert (refresh_enrollments(term), taken(term)) == ((0, 0, 0, 0), {"AB": 1})


def test_real_students_are_counted_once(term, maths):
    refresh_enrollments(term)
    for n in range(3):
        add_real(term, f"G0001{n + 1}", "ABE", maths)
    add_real(term, "No requests yet", "", maths)
    add_real(term, "Visitor", "A")
    assert refresh_enrollments(term).students == 7
    assert heads(term) == {"A": 11, "B": 4, "C": 6, "D": 2, "E": 3}
    assert not any("BC" in courses for courses in taken(term))


def test_double_majors_count_in_both_and_go_with_their_combination(term, maths, music):
    combination = term.combinations.create(first=maths, second=music, students=4)
    add_real(term, "R", "ABDE", maths, music)
    assert refresh_enrollments(term).students == 11
    assert sum(n for courses, n in taken(term).items() if {"A", "E"} <= set(courses)) == 4
    assert [heads(term)[code] for code in "ABCE"] == [10, 4, 6, 6]
    assert [year.students.count() for year in (maths, music)] == [10, 6]
    combination.delete()
    assert len(stale_enrollments(term)) == 3
    assert refresh_enrollments(term).students == 14


def test_students_of_a_deleted_curriculum_go(term, maths):
    refresh_enrollments(term)
    maths.curriculum.delete()
    assert stale_enrollments(term)
    refresh_enrollments(term)
    assert (stale_enrollments(term), term.students.count()) == ([], 0)


def test_last_year_is_weighed_by_the_curriculum(term):
    year = add_year(term, "P", 20, A=50, B=50)
    for student, course in ("1A", "1B", "2C"):
        year.history.create(student=student, course=course)
    for weight, both in ((0, 5), (0.4, 7), (1, 10)):
        term.curricula.update(history_weight=weight)
        refresh_enrollments(term)
        wanted, found = compare_overlaps(year)
        assert taken(term)["AB"] == wanted.pairs["A", "B"] == found[frozenset("AB")] == both


def test_codes_may_be_cross_listed_or_not_offered_yet(term):
    term.cross_listings.create(code="X", offering=term.offerings.get(code="A"))
    year = add_year(term, "P", 10, A=30, X=20, N=100)
    refresh_enrollments(term)
    assert heads(term) == compare_overlaps(year)[0].heads == {"A": 5}
    make_lecture(term, "N")
    refresh_enrollments(term)
    assert heads(term) == {"A": 5, "N": 10}


def test_a_course_deleted_and_added_again_gets_its_students_back(term, maths):
    refresh_enrollments(term)
    term.offerings.filter(code="A").delete()
    make_lecture(term, "A")
    refresh_enrollments(term)
    assert heads(term)["A"] == 10


def test_too_many_students_stop_only_the_generation(term, maths):
    refresh_enrollments(term)
    m.Classification.objects.update(requested=None, last_like=15_000, projection=200)
    assert stale_enrollments(term) == ["Maths/01 has 30,000 students"]
    with pytest.raises(solver.InputError, match="split it"):
        refresh_enrollments(term)
    assert heads(term)["A"] == 10


def test_regeneration_leaves_versions_and_releases_whole(term, maths, music):
    refresh_enrollments(term)
    version = save_version(term)
    release = publish_timetable(version)

    def state():
        built = build_problem(term, as_of=version)
        score = solver.score(built.problem, built.load(version))
        return score, list(version.enrollments.values()), list(release.entries.values())

    before = state()
    maths.demands.filter(course__code="A").delete()
    m.Classification.objects.filter(pk=music.pk).update(requested=8)
    refresh_enrollments(term)
    assert (heads(term)["A"], current_students(term).count()) == (0, 18)
    assert state() == before
    assert before[0].hard == 0 < len(before[0].conflicts)
    version.delete()
    refresh_enrollments(term, force=True)
    assert term.students.count() == 18


def test_students_that_a_running_solve_has_loaded_are_kept(term, maths):
    refresh_enrollments(term)
    loaded = build_problem(term).student_ids
    term.solves.create(name="Busy", seconds=5, state="running", phase="searching")
    maths.demands.filter(course__code="A").delete()
    refresh_enrollments(term)
    assert term.students.filter(pk__in=loaded, retired=True).count() == 10


def test_cancelling_stores_nothing_and_an_edit_meanwhile_stays_stale(term, maths, music):
    with pytest.raises(Cancelled):
        refresh_enrollments(term, cancelled=lambda: True)
    assert not term.students.exists()
    refresh_enrollments(term, on_progress=lambda *_: music.demands.update(percent=50))
    assert stale_enrollments(term) == ["Music 01"]


def importances(term):
    problem = build_problem(term).problem
    requests = (request for student in problem.students for request in student.requests)
    return {(problem.courses[r.course].key, r.importance) for r in requests}


def test_optional_courses_weigh_less_without_regenerating(term, maths):
    refresh_enrollments(term)
    assert importances(term) == {("A", 1), ("B", 1), ("C", 1), ("D", 0.2)}
    m.Term.objects.update(optional_importance=0.5)
    maths.curriculum.courses.filter(code="B").update(role="optional")
    assert importances(term) == {("A", 1), ("B", 0.5), ("C", 1), ("D", 0.5)}
    assert stale_enrollments(term) == []


def test_what_either_major_requires_is_not_optional(term, maths, music):
    term.combinations.create(first=maths, second=music, students=10)
    refresh_enrollments(term)
    assert {importance for _, importance in importances(term)} == {1}


def test_a_reserved_class_is_closed_to_other_students(term, maths, music):
    extra = make_class(term.classes.get(code="D").subpart, "D2")
    music.curriculum.reserved_classes.add(extra)
    add_real(term, "Visitor", "D")
    refresh_enrollments(term)
    built = build_problem(term)
    barred = {built.class_ids.index(extra.pk)}
    outsiders = [s.name.split()[0] for s in built.problem.students if s.prohibited == barred]
    assert Counter(outsiders) == {"Visitor": 1, "Maths": 2}
