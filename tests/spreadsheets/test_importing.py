"""What an import changes, and what it refuses."""

from datetime import date, timedelta

import pytest

from solver import InputError
from tests.workbooks import cells_of, xlsx
from timetabling.domain.curricula.drafts import read_draft
from timetabling.domain.curricula.enrollments import refresh_enrollments, stale_enrollments
from timetabling.exchange.spreadsheets import Options, import_spreadsheets, importing
from timetabling.exchange.spreadsheets.exporting import export_term, template
from timetabling.exchange.spreadsheets.importing import Import
from timetabling.storage.reading import read_snapshot

ROOMS = "Code,Name,Seats,X,Features\n007,Café,1200,1.5,Projector\n"
FORMS = {
    "utf-16 with tabs": ROOMS.replace(",", "\t").encode("utf-16"),
    "windows": ROOMS.replace("\n", "\r\n").encode("cp1252"),
    "decimal comma": ROOMS.replace(",", ";").replace("1.5", "1,5").encode(),
    "title and blanks": ("Rooms, autumn\n\n" + ROOMS.replace("\n", "\n,,\n")).encode(),
    "other header": ROOMS.replace("Code", " ROOM ").replace("Seats", "Capacity (seats)*").encode(),
    "excel": xlsx(
        {"Sheet1": [ROOMS.split("\n")[0].split(","), [(7, "000"), "Café", 1200, 1.5, "proj"]]}
    ),
}


def files(**tables):
    return [(f"{name}.csv", text.encode()) for name, text in tables.items()]


def load(term, remove=False, **tables):
    return import_spreadsheets(files(**tables), term, Options(remove_missing=remove))


def mistakes(term, /, **tables):
    work = Import(files(**tables), term)
    assert work.plan() is None
    return work.findings.in_order()


@pytest.mark.parametrize("form", FORMS)
def test_files_as_people_save_them_read_alike(term, form):
    assert import_spreadsheets([("export (2)", FORMS[form])], term).created == {"rooms": 1}
    room = term.rooms.get(code="007")
    assert (room.name, room.capacity, room.x, room.features.get().code) == (
        "Café",
        1200,
        1.5,
        "PROJ",
    )


def test_one_edited_cell_changes_one_value(term):
    refresh_enrollments(term)
    before, sheets = read_snapshot(term.pk), cells_of(export_term(term).data)
    sheets["Rooms"][1][2] = 150
    imported = import_spreadsheets([("a.xlsx", xlsx(sheets))], term, Options(remove_missing=True))
    assert (imported.created, imported.updated, imported.removed) == ({}, {"rooms": 1}, {})
    before.rooms[0] = before.rooms[0]._replace(capacity=150)
    assert read_snapshot(term.pk) == before
    assert stale_enrollments(term) == []


def test_columns_that_are_left_out_stay_and_dropped_zeros_are_restored(term):
    load(term, rooms=ROOMS)
    assert load(term, rooms="code,seats\n7,40").updated == {"rooms": 1}
    room = term.rooms.get(code="007")
    assert (room.capacity, room.name, term.rooms.count()) == (40, "Café", 5)


def test_the_preview_shows_what_goes_with_a_removed_row(term):
    rows = "code,seats\nM101,61\nM102,30\nL1,24\nNew,5"
    before, work = (
        read_snapshot(term.pk),
        Import(files(rooms=rows), term, "", Options(remove_missing=True)),
    )
    changes = {sheet.sheet: sheet for sheet in work.plan().changes.sheets}
    assert {name: (c.added, c.changed, c.removed) for name, c in changes.items()} == {
        "Rooms": (1, 1, 1),
        "Room closures": (0, 0, 1),
        "Travel times": (0, 0, 1),
        "Pins": (0, 1, 0),
    }
    assert vars(changes["Rooms"].rows[1].cells[0]) == {
        "column": "Seats",
        "before": "60",
        "after": "61",
    }
    assert read_snapshot(term.pk) == before
    load(term, True, rooms=rows)
    after = read_snapshot(term.pk)
    assert [room.code for room in after.rooms] == ["M101", "M102", "L1", "New"]
    assert (len(after.closures), after.travel_times, after.pin_rooms) == (2, [], [])


def test_a_class_that_moves_outlives_its_course_and_keeps_its_place_in_versions(draft):
    term = draft.term
    sheets = cells_of(export_term(term).data)
    placed, (course, *_), moved = draft.placements.count(), sheets["Courses"][1], []
    for name, at in (
        ("Courses", 0),
        ("Configurations", 0),
        ("Subparts", 0),
        ("Classes", 2),
        ("Requests", 1),
    ):
        for row in sheets[name]:
            if row[at] == course:
                row[at] = "RENAMED"
                moved.append(name)
    imported = import_spreadsheets([("a.xlsx", xlsx(sheets))], term, Options(remove_missing=True))
    assert imported.removed["offerings"] == 1
    classes = term.classes.filter(subpart__configuration__offering__code="RENAMED")
    assert (classes.count(), draft.placements.count()) == (moved.count("Classes"), placed)


def test_three_sheets_make_a_term(db):
    tables = {
        "time patterns": "code,minutes,days,start times\nH,50,Mon;Tue,9:00;10:00",
        "rooms": 'code,seats,building,features\nA,30,Main,"Projector, Board"',
        "classes": 'code,course,limit,instructors,time pattern\nA1,ALG,20,"Novak, A.",H',
    }
    term = load("New", **tables).term
    assert [str(row) for row in (*term.features.all(), term.instructors.get())] == [
        *("Projector", "Board", "Novak, A.")
    ]
    assert term.classes.get().subpart.configuration.offering.code == "ALG"
    blank = [("blank.xlsx", template().data)]
    again = import_spreadsheets([*blank, *files(**tables)], term, Options(remove_missing=True))
    assert (again.created, again.updated, again.removed) == ({}, {}, {})


def test_every_error_has_its_place_and_nothing_is_saved(term):
    tables = {
        "rooms": "code,seats,features\nNew,5,\n\nM101,many,Projecter;Sink\nNew,6,",
        "absences": "instructor,days,start,end\nAda Nowak,Mon,9:00,10:00\nT1,Mon,11:00,2:00",
        "pins": "class,days,start,end,rooms\nMAT101-L,Mon,9,10,M101",
    }
    assert [(m.sheet, m.row, m.column, m.remedy[:25]) for m in mistakes(term, **tables)] == [
        ("Rooms", 4, "Seats", "Write a whole number of 0"),
        ("Rooms", 4, "Features", "Did you mean “Projector”?"),
        ("Rooms", 4, "Features", "Correct it, or add it to "),
        ("Rooms", 5, "Code", "Keep one of the two."),
        ("Absences", 2, "Instructor", "Did you mean “Ada Novak”?"),
        ("Absences", 3, "End", "Give a later time of the "),
    ]
    before = read_snapshot(term.pk)
    with pytest.raises(InputError, match=r"absences\.csv, sheet Absences, row 3, column End: "):
        load(term, **tables)
    assert read_snapshot(term.pk) == before


@pytest.mark.parametrize(
    ("name", "rows", "message"),
    [
        ("rooms", "code\nNew", "column Seats: New rows need"),
        ("rooms", "cod,seats\nNew,1", "Did you mean code"),
        ("rooms", "code,seats\nA,1\nTotal,1", "row of totals"),
        ("rooms", "code,name\nAula,#N/A", "shows an error"),
        ("export", "code,name\nA,B", "not clear what the table holds"),
        ("classes", "code,parent\nMAT101-L,MAT101-S1", "cannot be above it"),
        ("classes", "code,course,subpart\nMAT101-L,MAT101,Lectrue", "Did you mean “Lecture”"),
        ("classes", "code,course\nMAT101-L,MAT101", "Write Lecture or Seminar"),
        ("rules", "applies to,rule,preference\nT1,MaxDays 2,prohibited", "has no opposite"),
        ("rules", "applies to,rule\nMAT101 / Semnar,SameRoom", "Did you mean “MAT101 / Seminar”"),
        ("term", "setting,value\nLast day,2020-01-01", "row 2, column Value: The term runs"),
        ("term", "setting,value\nTime zone,Europe/Prag", "Did you mean “Europe/Prague”"),
        ("curricula", "curriculum,classification,course\nB-MAT,01,X", "Demand: The cell is empty"),
    ],
)
def test_an_error_is_explained(term, name, rows, message):
    assert message in str(mistakes(term, **{name: rows})[0])


def test_a_failure_while_saving_leaves_nothing(term, monkeypatch):
    def fail_afterwards(*arguments, update=importing.update_term):
        update(*arguments)
        raise OSError

    monkeypatch.setattr(importing, "update_term", fail_afterwards)
    with pytest.raises(OSError):
        load(term, rooms=ROOMS)
    assert term.rooms.count() == 4


def test_an_ambiguous_date_is_asked_about_unless_the_file_shows_its_order(term):
    rows = "name,first day\nFair,10/11/2027\n"
    assert "10 November 2027 or 11 October 2027" in mistakes(term, holidays=rows)[0].cause
    import_spreadsheets(files(holidays=rows), term, Options(date_order="month-first"))
    assert term.holidays.get(name="Fair").ends_on == date(2027, 10, 11)
    load(term, True, holidays=rows + "Feast,25/11/2027")
    assert term.holidays.get(name="Fair").ends_on == date(2027, 11, 10)


def test_curricula_change_their_grid_and_revision(term):
    rows = (
        "curriculum,classification,students,course,demand\nB-MAT,1,33,MAT101,20\nNEW,01,5,MAT11,5"
    )
    imported = load(term, curricula=rows)
    draft = read_draft(term.curricula.get(code="B-MAT"))
    assert (draft.revision, draft.classifications[0].size) == (2, 33)
    assert [row.demands for row in draft.courses] == [["20"], ["100%"], ["40%"], ["10"]]
    assert term.curricula.get(code="B-BIO").revision == 1
    assert read_draft(term.curricula.get(code="NEW")).classifications[0].size == 5
    assert "MAT11 (Did you mean “MAT101”?)" in imported.notes[0]


def test_a_new_term_has_the_usual_settings_and_room_for_its_patterns(db):
    late = "Code,Minutes,Break,Days,Starts\nLate,110,10,Sat,19:00\n"
    term = load("Open", time_patterns=late).term
    assert (term.weight_student, term.student_lunch) == (5, -1)
    assert (term.teaching_days, term.day_starts, term.day_ends) == (0b111111, 8 * 12, 21 * 12)

    stated = "Setting,Value\nTeaching ends by,17:00\n"
    assert import_spreadsheets(files(time_patterns=late, term=stated), "Set").term.day_ends == 204


def test_new_dates_say_what_moves_with_them(term):
    first = term.starts_on - timedelta(weeks=2)
    moved = files(term=f"Setting,Value\nFirst day,{first}\n")
    notes = " ".join(import_spreadsheets(moved, term).notes)
    assert "2 weeks earlier" in notes
    assert f"{term.weeks} weeks, not {term.weeks - 2}" in notes
    assert not import_spreadsheets(moved, term).notes


def test_a_cohorts_times_are_exported_and_imported(term):
    cohort = term.cohorts.create(code="Late")
    cohort.time_preferences.create(term=term, level=-1, days=1, start=204, length=48)
    copy = import_spreadsheets([("term.xlsx", export_term(term).data)], "Copy").term
    assert copy.cohorts.get(code="Late").time_preferences.get().start == 204
