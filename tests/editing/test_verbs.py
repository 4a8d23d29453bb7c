import pytest
from django.core.exceptions import PermissionDenied, ValidationError

from tests.factories import make_class, make_course, make_room, make_subpart, make_term
from timetabling.domain.editing.bulk import change_rows
from timetabling.domain.editing.deleting import delete_rows
from timetabling.domain.editing.finding import find_ids, load_rows
from timetabling.domain.editing.people import COHORTS, DEMANDS, DEPARTMENTS, INSTRUCTORS, STUDENTS
from timetabling.domain.editing.revisions import StaleEditError, revision_of
from timetabling.domain.editing.saving import save_row
from timetabling.domain.editing.space import BUILDINGS, FEATURES, ROOMS, TRAVEL_TIMES
from timetabling.domain.editing.values import read_values
from timetabling.domain.history import history_of
from timetabling.domain.versions.reports import report_of
from timetabling.domain.versions.storing import pin_class
from timetabling.models import Timetable


@pytest.fixture
def term(db):
    return make_term()


def found(term, **query):
    return [str(row) for row in load_rows(ROOMS, find_ids(ROOMS, term, query))]


def change(entity, term, user, rows, **how):
    how = {"replace": {}, "add": {}, "remove": {}} | how
    return change_rows(entity, term, user, [row.pk for row in rows], **how)


def test_rows_sort_naturally_and_are_found_without_accents(term):
    hall = term.buildings.create(code="D", name="Dvořák Hall")
    make_room(term, "a", 5, name="Room 10", building=hall)
    make_room(term, "b", 90, name="room 9")
    make_room(term, "Lab", 20)
    make_room(make_term("Other"), "Elsewhere")

    assert found(term) == ["Lab", "room 9", "Room 10"]
    assert found(term, ordering="-capacity") == ["room 9", "Lab", "Room 10"]
    assert found(term, ordering="-building")[0] == "Room 10"
    assert found(term, q="ROOM dvorak") == ["Room 10"]
    assert found(term, q="%") == []
    assert found(term, seats=20, q="room") == ["room 9"]


def test_a_code_follows_the_name(term, admin_user):
    def add(**given):
        return save_row(BUILDINGS, term, admin_user, given).code

    assert add(name="Main hall, east") == "Main-hall-east"
    assert add(name="Main hall; east") == "Main-hall-east-2"
    assert add(name="Main hall, east", code="M") == "M"
    for given, message in [
        ({"name": "Main hall, east"}, "give a code"),
        ({"name": "Annex", "code": "M"}, "has this code already"),
        ({}, "Give a name"),
        ({"name": "Annex", "x": 1}, "both coordinates"),
        ({"name": "Annex", "x": float("nan"), "y": 1}, "below a billion"),
    ]:
        with pytest.raises(ValidationError, match=message):
            add(**given)


def test_rows_of_another_term_are_refused(term, admin_user):
    other = make_term("Other")
    given = {"building": other.buildings.create(code="B"), "features": [other.features.create().pk]}
    with pytest.raises(ValidationError) as refusal:
        save_row(ROOMS, term, admin_user, {"name": "A", "capacity": 1, **given})
    assert set(refusal.value.message_dict) == {"building", "features"}


def test_a_travel_time_holds_both_ways(term, admin_user):
    a, b = make_room(term, "A"), make_room(term, "B")
    save_row(TRAVEL_TIMES, term, admin_user, {"origin": a, "destination": b, "minutes": 5})
    for origin, message in [(b, "both ways"), (a, "different rooms")]:
        with pytest.raises(ValidationError, match=message):
            save_row(
                TRAVEL_TIMES, term, admin_user, {"origin": origin, "destination": a, "minutes": 1}
            )


def test_stale_edits_merge_unless_they_touch_the_same_field(term, admin_user):
    room = make_room(term, "A", 30)
    (seen,) = read_values(ROOMS, [room])

    def save(revision, **changed):
        return save_row(ROOMS, term, admin_user, seen | changed, pk=room.pk, revision=revision)

    revision = revision_of(ROOMS, seen)
    save(revision, capacity=40)
    assert save(revision, name="Aula").capacity == 40
    with pytest.raises(StaleEditError, match="40") as refusal:
        save(revision, capacity=50)
    again = save(refusal.value.revision, capacity=50)
    assert (again.name, again.capacity) == ("Aula", 50)
    assert [edit.changes for edit in history_of(room)] == [
        [["Seats", "40", "50"]],
        [["Name", "", "Aula"]],
        [["Seats", "30", "40"]],
    ]


def test_a_cohort_takes_all_classes_of_a_course(term, admin_user):
    seminars = make_subpart(make_course(term, "Law"))
    classes = [make_class(seminars, code) for code in "ab"]
    make_class(make_subpart(make_course(term, "Art")), "c")
    given = {"name": "First year", "courses": [seminars.configuration.offering]}
    assert list(save_row(COHORTS, term, admin_user, given).classes.all()) == classes


def test_changing_a_students_courses_keeps_the_other_demands(term, admin_user):
    law, art, maths = (term.offerings.create(code=code) for code in ("Law", "Art", "Maths"))
    student = save_row(STUDENTS, term, admin_user, {"name": "S", "courses": [law, art]})
    save_row(DEMANDS, term, admin_user, {"weight": 3}, pk=student.demands.get(offering=law).pk)
    save_row(STUDENTS, term, admin_user, {"courses": [law, maths]}, pk=student.pk)
    assert set(student.demands.values_list("offering__code", "weight")) == {
        ("Law", 3),
        ("Maths", 1),
    }
    assert history_of(student)[0].changes == [
        ["Courses, taken out", "Art", ""],
        ["Courses, added", "", "Maths"],
    ]


def test_a_bulk_edit_previews_then_changes_only_what_differs(term, admin_user):
    rooms = [make_room(term, code) for code in "ABC"]
    projector, board = (term.features.create(code=code) for code in ("Projector", "Board"))
    rooms[0].features.add(projector)
    rooms[1].features.add(board)
    how = {"add": {"features": [projector]}, "remove": {"features": [board]}}

    assert len(change(ROOMS, term, admin_user, rooms, **how, preview=True)) == 2
    assert (projector.rooms.count(), term.edits.count()) == (1, 0)
    change(ROOMS, term, admin_user, rooms, **how)
    assert (projector.rooms.count(), board.rooms.count(), term.edits.count()) == (3, 0, 2)
    assert history_of(rooms[1]).get().changes == [
        ["Features, taken out", "Board", ""],
        ["Features, added", "", "Projector"],
    ]


def test_one_bad_row_stops_a_bulk_edit(term, admin_user):
    buildings = [term.buildings.create(code="A", x=1, y=1), term.buildings.create(code="B")]
    with pytest.raises(ValidationError, match="B: Give both"):
        change(BUILDINGS, term, admin_user, buildings, replace={"x": 5})
    assert term.buildings.get(code="A").x == 1


def test_a_planner_neither_takes_nor_gives_away_rows(term, client_as):
    user = client_as("planner", departments=["CS"]).user
    own, other = (term.departments.create(code=code) for code in ("CS", "Law"))
    mine = save_row(INSTRUCTORS, term, user, {"name": "Mine", "department": own})
    theirs = term.instructors.create(code="Theirs", department=other)
    for attempt in (
        lambda: save_row(INSTRUCTORS, term, user, {"name": "New", "department": other}),
        lambda: save_row(INSTRUCTORS, term, user, {"department": own}, pk=theirs.pk),
        lambda: change(INSTRUCTORS, term, user, [theirs], replace={"department": own}),
        lambda: change(INSTRUCTORS, term, user, [mine], replace={"department": other}),
        lambda: delete_rows(INSTRUCTORS, term, user, [mine.pk, theirs.pk]),
    ):
        with pytest.raises(PermissionDenied):
            attempt()
    assert list(term.instructors.values_list("department", flat=True)) == [own.pk, other.pk]


def test_deleting_a_room_names_its_placements_and_rescores_the_version(draft, admin_user):
    term, placement = draft.term, draft.placements.filter(rooms__isnull=False).first()
    room, hard = placement.rooms.get(), report_of(draft).hard
    pin_class(placement)
    placed = room.placements.count()

    preview = dict(delete_rows(ROOMS, term, admin_user, [room.pk], preview=True).consequences)
    assert preview["Placements in saved versions that lose a room"] == placed
    assert preview["Pinned classes that lose a room"] == 1
    assert report_of(Timetable.objects.get()).hard == hard

    delete_rows(ROOMS, term, admin_user, [room.pk])
    assert not term.rooms.filter(pk=room.pk).exists()
    report = report_of(Timetable.objects.get())
    assert report.hard > hard
    assert report_of(Timetable.objects.get()).pk == report.pk
    assert history_of(room).get().action == "removed"


def test_deleting_many_makes_one_entry(term, admin_user):
    ids = [term.students.create(code=f"S{number}").pk for number in range(60)]
    foreign = make_term("Other").students.create(code="S")
    assert delete_rows(STUDENTS, term, admin_user, [*ids, foreign.pk]).rows == 60
    assert (term.edits.get().label, foreign.term.students.count()) == ("60 students", 1)


def test_a_preview_counts_each_affected_row_once(term, admin_user):
    features = [term.features.create(code=code) for code in "ab"]
    room = make_room(term, "A")
    room.features.set(features)
    deletion = delete_rows(FEATURES, term, admin_user, [f.pk for f in features], preview=True)
    assert deletion.consequences == [("Rooms that no longer have it", 1)]
    assert delete_rows(ROOMS, term, admin_user, [room.pk], preview=True).consequences == []


def test_planners_follow_their_departments_code(term, admin_user, client_as):
    profile = client_as("planner", departments=["CS"]).user.profile
    older = make_term("Older")
    older.departments.create(code="LAW")
    first, second = (one.departments.create(code="CS") for one in (term, older))

    def recode(department, code):
        save_row(DEPARTMENTS, department.term, admin_user, {"code": code}, pk=department.pk)
        profile.refresh_from_db()
        return profile.departments

    with pytest.raises(ValidationError, match="In Older this code stands for LAW"):
        recode(first, "LAW")
    assert recode(first, "INF") == ["CS", "INF"]
    assert recode(second, "INF") == ["INF"]
