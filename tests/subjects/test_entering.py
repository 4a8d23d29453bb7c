"""Subject courses and students, typed in and through the API."""

import pytest

from tests.factories import make_lecture, make_term
from timetabling.domain.subjects.dataset import build_dataset
from timetabling.models import SubjectCourse

JSON = "application/json"
COURSE = {"code": "ENG5", "name": "Drama", "study_term": 5, "ects": 4, "sections": 3, "seats": 25}


def post_course(client, term, **values):
    return client.post(f"/terms/{term.pk}/subject-courses/new/", COURSE | values)


def test_one_form_makes_a_course_that_can_be_planned(db, admin_client):
    term = make_term()
    english = term.study_subjects.create(code="ENG")
    term.instructors.create(code="7", name="Lecturer One")
    post_course(admin_client, term, subject=english.pk, lecturers="lecturer one; Lecturer Two")
    programme = build_dataset(term).programme
    (listing,) = programme.listings.values()
    assert (listing.subject, listing.term, listing.credits) == ("ENG", 5, 4)
    sections = [(c.name, c.limit, c.instructors, len(c.times)) for c in programme.problem.classes]
    assert sections == [(f"ENG5 {n + 1}", 25, (n % 2,), 35) for n in range(3)]


@pytest.mark.parametrize(
    ("values", "field"),
    [
        ({"code": "ENG1"}, "code"),
        ({"main": "on"}, "sections"),
        ({"lecturers": "a;b;c;d"}, "lecturers"),
        ({"former_day": 0}, "former_start"),
        ({"study_term": 0}, "study_term"),
    ],
)
def test_a_refused_course_leaves_nothing(term, admin_client, values, field):
    assert list(post_course(admin_client, term, **values).context["form"].errors) == [field]
    assert term.offerings.count() == 5


def test_a_course_of_the_term_joins_with_its_classes(term, admin_client):
    make_lecture(term, "ENG5")
    post_course(admin_client, term)
    assert (SubjectCourse.objects.count(), term.classes.count()) == (6, 7)


def test_a_planner_adds_courses_only_to_their_own_subjects(term, client_as):
    english, maths = (term.study_subjects.get(code=code) for code in ("English", "Maths"))
    english.department = term.departments.create(code="E")
    english.save()
    planner = client_as("planner", departments=["E"])
    assert post_course(planner, term, subject=maths.pk).context["form"].non_field_errors()
    assert post_course(planner, term, subject=english.pk, lecturers="New").status_code == 302
    assert term.offerings.get(code="ENG5").department == english.department


def test_the_api_speaks_of_days_and_clock_times(term, admin_client):
    main = {"main": True, "sections": 1, "former_day": "Mon", "former_start": "9:30"}
    body = COURSE | main | {"term": term.pk}
    row = admin_client.post("/api/subject-courses/plan/", body, JSON).json()
    assert SubjectCourse.objects.values_list("former_day", "former_start").last() == (0, 114)
    assert (row["former_day"], row["former_start"]) == ("Mon", "9:30")
    address = f"/api/subject-courses/{row['id']}/"
    assert admin_client.post(f"{address}sections/", {}, JSON).status_code == 400
    admin_client.patch(address, {"main": False}, JSON)
    (added,) = admin_client.post(f"{address}sections/", {}, JSON).json()["classes"]
    assert term.classes.values_list("name", "limit").get(pk=added) == ("ENG5 2", 25)
    assert admin_client.get(f"/api/terms/{term.pk}/subject-data/").json()["sections"] == 8


def test_prerequisites_cannot_go_round_in_a_circle(term, admin_client):
    first = SubjectCourse.objects.get(offering__code="ENG1")
    body = {"prerequisites": [term.offerings.get(code="ENG3").pk]}
    answer = admin_client.patch(f"/api/subject-courses/{first.pk}/", body, JSON).json()
    assert "circle" in answer["prerequisites"][0]
    assert not first.prerequisites.exists()


def test_students_and_records_are_listed_once(term, admin_client):
    first, second, _ = term.study_subjects.values_list("pk", flat=True)
    pair, course = {"first": first, "second": second}, term.offerings.get(code="ENG1").pk
    for kind, body, field in (
        ("expected-students", pair | {"code": "s1"}, "code"),
        ("expected-students", pair, "code"),
        ("expected-students", {"first": first, "second": first, "code": "new"}, "second"),
        ("registrations", pair | {"student": term.students.first().pk}, "student"),
        ("exam-records", {"student": "s1", "offering": course, "passed_in": 1}, "offering"),
    ):
        answer = admin_client.post(f"/api/{kind}/", body | {"term": term.pk}, JSON)
        assert (answer.status_code, list(answer.json())) == (400, [field])
