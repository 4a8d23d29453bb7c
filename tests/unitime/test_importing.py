import random
from datetime import date

import pytest

import solver
from solver import InputError
from tests.unitime.files import IN_ORDER, changes, classes_of, document, edited, files
from timetabling import models as m
from timetabling.domain.curricula.enrollments import refresh_enrollments
from timetabling.domain.problems import build_problem
from timetabling.domain.versions.reports import report_of
from timetabling.exchange import import_term
from timetabling.exchange.unitime.importing import import_unitime

pytestmark = pytest.mark.django_db
NOTHING = ({}, {}, {})


@pytest.fixture
def term():
    return import_term(files(), "Autumn").term


def meaning(term):
    """The classes, without the ids and positions that depend on the order of the imports."""
    problem = build_problem(term).problem
    return {
        c.key: (set(c.times), {(problem.rooms[r].key, p) for r, p in c.rooms}, c.department)
        for c in problem.classes
    }


def test_a_consistent_set_gives_a_term_that_solves():
    imported = import_term(files(IN_ORDER), "Autumn")
    assert [remark.message for remark in imported.missing] == [
        "There is no room Quarry. It is created, as a place outside the university."
    ]
    assert (imported.created["classes"], imported.timetables) == (6, [])
    refresh_enrollments(imported.term)
    problem = build_problem(imported.term).problem
    result = solver.solve(problem, solver.Stop(seconds=20, iterations=20_000))
    assert len(problem.students) == 10
    assert solver.score(problem, result.timetable).hard == 0


def test_what_the_files_say_reaches_the_problem(term):
    assert (term.starts_on, term.ends_on) == (date(2027, 9, 6), date(2027, 10, 3))
    problem, classes = build_problem(term).problem, meaning(term)
    times, rooms, department = classes["MAT 101 Lec 1"]
    wishes = {str(time): penalty for time, penalty in times}
    assert "Mon/Wed 9:00-9:50" not in wishes and wishes["Mon/Wed 10:00-10:50"] == -4
    assert {time.meetings.bit_count() for time, _ in times} == {7, 8}  # one Tuesday is a holiday
    assert (rooms, department) == ({("MAIN 1", -1)}, "10")
    assert classes["MAT 101 Rec 1"][1] == {("MAIN 1", 1), ("MAIN 2", 0)}
    assert {time.weeks for time, _ in classes["GEO 110 Lab 1"][0]} == {0b0101, 0b1010}
    assert [str(time) for time, _ in classes["GEO 110 Fld 1"][0]] == ["Fri 8:15-11:15"]
    assert classes["GEO 110 Fld 1"][1] == {("Quarry", 0)}
    assert problem.travel == {(0, 2): 6, (2, 3): 30}
    assert problem.metres([0], [2]) == 50
    stated = [(r.kind, r.classes, r.parameters) for r in problem.rules[:3]]
    assert stated == [
        ("SameRoom", (0, 1), ()),
        ("SameRoom", (0, 2), ()),
        ("MaxDayLoad", (0,), (72,)),
    ]


def test_a_later_block_of_sharing_overrides_an_earlier_one(term):
    blocks = term.rooms.get(code="MAIN 1").closures
    assert set(blocks.values_list("open_to__code", "days", "start", "length")) == {
        ("10", 0b10101, 96, 48),
        ("10", 0b01010, 96, 24),
        ("20", 0b01010, 120, 24),
        (None, 0b1100000, 0, 288),
    }


def test_the_timetable_and_the_enrollments_make_one_version_without_faults(term):
    version = term.timetables.get()
    assert report_of(version).hard == 0
    seats = version.enrollments.values_list("student__code", "klass__code")
    assert {code for student, code in seats if student == "S1"} == {
        "MAT 101 Lec 1",
        "MAT 101 Rec 2",
    }
    assert sum(student == "S2" for student, _ in seats) == 5


def test_the_order_of_the_files_does_not_matter(term):
    shuffled = files()
    random.Random(1).shuffle(shuffled)
    renamed = [(f"{n}.txt", data) for n, (_, data) in enumerate(shuffled)]
    assert meaning(import_term(renamed, "Shuffled").term) == meaning(term)


def test_importing_in_steps_gives_the_same_term(term):
    for names in ("session rooms", "offerings", "sharing preferences", "timetable"):
        other = import_term(files(names), "Stepwise").term
    assert meaning(other) == meaning(term)


def test_files_that_came_too_early_need_only_be_imported_again(term):
    for name in ("preferences", "offerings", "rooms", "session"):
        import_term(files(name), "Backwards")
    assert meaning(import_term(files("sharing preferences"), "Backwards").term) == meaning(term)


def test_importing_again_changes_nothing(term):
    assert changes(import_term(files(), "Autumn")) == NOTHING
    for name in ("rooms", "offerings", "preferences", "timetable", "enrollments"):
        assert changes(import_term(files(name), "Autumn")) == NOTHING, name
    assert term.curricula.get().revision == 1


def test_a_changed_offering_keeps_its_rows_and_drops_what_is_gone(term):
    lecture = term.classes.get(code="MAT 101 Lec 1")
    name, data = edited("offerings", '<class id="K3" type="Rec" suffix="2" limit="10"/>', "")
    imported = import_term([(name, data.replace(b'"101"', b'"102"'))], "Autumn")
    assert changes(imported)[0] == {} and imported.removed == {"classes": 1}
    assert term.classes.get(code="MAT 102 Lec 1") == lecture


def test_an_offering_that_is_no_longer_offered_is_removed(term):
    file = edited("offerings", 'id="2" offered="true"', 'id="2" offered="false"')
    preview = import_unitime([file], term, preview=True)
    assert (preview.removed["classes"], term.classes.count()) == (3, 6)
    assert import_unitime([file], term).removed == preview.removed
    assert term.classes.count() == 3


def test_each_missing_reference_is_reported_with_its_place():
    imported = import_term(files("preferences demands travel"), "Bare")
    found = {remark.message.split(". ")[0]: remark for remark in imported.missing}
    for thing in ("room ROCK 7", "time pattern 2 x 50", "course GEO 110", "class GEO 110 Fld 1"):
        assert f"There is no {thing}" in found
    rock = found["There is no room ROCK 7"]
    assert (rock.file, rock.line, rock.count) == ("travel.xml", 4, 2)


def test_what_is_not_used_is_reported():
    body = '<staffMember externalId="1" lastName="A" email="a@example.org"><office/></staffMember>'
    unused = import_term([document("staff", body)], "Staff").unused
    assert [remark.message for remark in unused] == [
        "The attribute email of <staffMember>.",
        "<office> in <staffMember>.",
    ]


def test_without_preferences_the_standard_patterns_that_fit_are_used():
    imported = import_term(files("session rooms offerings"), "Autumn")
    assert {t.length for t, _ in classes_of(imported.term)["MAT 101 Lec 1"].times} == {12, 24}
    assert any(note.startswith("No time is allowed for GEO 110 Fld 1") for note in imported.notes)
    import_term(files("preferences"), "Autumn")
    assert {t.length for t, _ in classes_of(imported.term)["MAT 101 Lec 1"].times} == {12}


def test_subparts_of_one_type_unlimited_classes_and_dates_without_a_year():
    body = """<offering id="1" offered="true"><course subject="A" courseNbr="1"/>
    <config name="1" limit="inf">
    <subpart type="Rec" minPerWeek="50"/><subpart type="Rec" suffix="a" minPerWeek="75"/>
    <subpart type="Ind" minPerWeek="0"/><class type="Ind" suffix="1"/><class type="Rec" suffix="1"/>
    <class type="Rec" suffix="1a"><date startDate="12/20" endDate="01/09"/>
    <time days="R" startTime="2:30 PM"/></class></config></offering>"""
    term = import_term([document("offerings", body)], "Winter").term
    item = classes_of(term)["A 1 Rec 1a"]
    ((time, _),) = item.times
    assert (str(time), time.meetings.bit_count(), item.room_count) == ("Thu 14:30-15:45", 3, 0)
    assert term.date_of(time.first_date) == date(2027, 12, 23)
    assert list(term.classes.values_list("subpart__code", flat=True)) == ["Rec", "Rec a"]


@pytest.mark.parametrize(
    ("written", "structure", "expected"),
    [
        ("_MaxBlock:120:15_", "AllClasses", [("MaxBlock", (0, 1, 2), (24, 3))]),
        ("NHB(1.5)", "GroupsOfTwo", [("ExactGap", (0, 1), (18,)), ("ExactGap", (2,), (18,))]),
        ("SAME_DAYS", "OneOfEach", [("SameDays", (0, 1), ()), ("SameDays", (0, 2), ())]),
        ("BTB_TIME", "Pairwise", [("BackToBack", pair, ()) for pair in [(0, 1), (0, 2), (1, 2)]]),
        ("SAME_D_T", "AllClasses", [("SameDays", (0, 1, 2), ()), ("SameTime", (0, 1, 2), ())]),
        ("EVERY_OTHER_DAY", "AllClasses", []),
    ],
)
def test_rules(written, structure, expected):
    rule = f'"{written}" structure="{structure}"'
    file = edited("preferences", '"SAME_ROOM" structure="Progressive"', rule)
    imported = import_term([*files("session offerings"), file], "Autumn")
    rules = build_problem(imported.term).problem.rules
    soft = [r for r in rules if r.penalty and r.kind != "Spread"]
    assert [(r.kind, r.classes, r.parameters) for r in soft] == expected
    assert any(written in remark.message for remark in imported.unused) == (not expected)


@pytest.mark.parametrize(
    ("name", "old", "new", "message"),
    [
        ("timetable", 'days="F"', 'days="Fr"', 'line 25: <time> has days="Fr". Use M'),
        ("timetable", '"0815"', '"0875"', "line 25.*time of day"),
        ("timetable", "</timetable>", "", "cut short"),
        ("session", '"2027/9/28"', '"28.9.2027"', "line 6.*real date as yyyy/M/d"),
        ("session", '"2027/10/3"', '"2037/10/3"', "within 106 weeks"),
        ("rooms", 'capacity="12"', 'capacity="-1"', "line 9.*whole number"),
        ("staff", '"T2"', f'"{"x" * 201}"', "line 5.*too long"),
        ("staff", "<staff ", '<!DOCTYPE a [<!ENTITY b "c">]><staff ', "entities"),
        ("offerings", 'Rec" suffix="2"', 'Rec" suffix="1"', "MAT 101 Rec 1 is listed twice"),
        ("offerings", 'K6" type="Lab"', 'K6" type="Sem"', "no Sem subpart"),
        ("preferences", 'level="-2"', 'level="3"', "Use R, -2"),
        ("curricula", '"0.5"', '"50"', "from 0 to 1"),
        ("travel", ">30<", ">far<", "number of minutes"),
    ],
)
def test_a_bad_file_is_named_and_nothing_is_imported(name, old, new, message):
    others = files({"timetable": "offerings", "preferences": "session"}.get(name, ""))
    with pytest.raises(InputError, match=f"^{name}.xml.*{message}"):
        import_term([*others, edited(name, old, new)], "Autumn")
    assert not m.Term.objects.exists()


def test_a_failure_leaves_an_existing_term_as_it_was(term):
    bad = [edited("rooms", '"40"', '"41"'), edited("timetable", '"0815"', '"noon"')]
    with pytest.raises(InputError):
        import_term(bad, "Autumn")
    assert term.rooms.get(code="MAIN 1").capacity == 40


def test_other_files_are_refused_by_name(term):
    for others in ([], files("staff")):
        with pytest.raises(InputError, match=r"a\.xml: The file is empty"):
            import_term([*others, ("a.xml", b"")], "Autumn")
    with pytest.raises(InputError, match=r"notes\.txt: This is not one of UniTime's"):
        import_term([*files("staff"), ("notes.txt", b"hello")], "Autumn")
    with pytest.raises(InputError, match="does not read UniTime's <exams>"):
        import_term([document("exams", "")], "Autumn")


def test_unitimes_own_samples_import_alone_together_and_again(shared):
    samples = [(p.name, p.read_bytes()) for p in sorted((shared / "data/unitime").glob("*.xml"))]
    for sample in samples:
        alone = import_term([sample], sample[0])
        assert changes(alone)[0] or alone.missing, sample[0]
    created = import_term(samples, "All").created
    parts = ("time_patterns", "classes", "curricula", "students")
    assert [created[part] for part in parts] == [74, 8, 3, 20]
    assert changes(import_term(samples, "All")) == NOTHING


def test_a_cross_listing_can_move_to_a_later_offering(term):
    listing = '<course id="C2" subject="GEO" courseNbr="105" controlling="false"'
    name, data = edited("offerings", listing, "<x")
    data = data.replace(b'title="Minerals"/>', f'title="Minerals"/>{listing}/>'.encode())
    import_term([(name, data)], "Autumn")
    assert term.cross_listings.get().offering.code == "GEO 110"
