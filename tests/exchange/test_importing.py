import pytest

from solver import InputError
from timetabling import models as m
from timetabling.domain.problems import TermProblem, build_problem
from timetabling.exchange import import_term

pytestmark = pytest.mark.django_db

PROBLEM = b"""<problem name="tiny" nrDays="7" slotsPerDay="288" nrWeeks="2">
<optimization time="2" room="1" distribution="1" student="3"/>
<rooms><room id="1" capacity="10"/></rooms>
<courses><course id="1"><config id="1"><subpart id="1">
<class id="1" limit="5"><room id="1" penalty="4"/>
<time days="1000000" start="96" length="10" weeks="01" penalty="1"/></class>
</subpart></config></course></courses>
<students><student id="1"><course id="1"/></student></students>
</problem>"""
SOLUTION = b"""<solution><class id="1" days="1000000" start="96" weeks="01" room="1">
<student id="1"/></class></solution>"""
FILE = ("tiny.xml", PROBLEM)


def test_a_problem_and_its_solution_in_either_order():
    imported = import_term([("out/best.xml", SOLUTION), FILE], "  Autumn \n 2027 ")
    term, (version,) = imported.term, imported.timetables
    assert (term.name, term.source_format, term.weeks) == ("Autumn 2027", "itc2019", 2)
    assert term.starts_on == term.first_monday
    assert imported.created["classes"] == imported.created["timetables"] == 1
    assert version.name == "Imported from best.xml"
    assert version.placements.get().rooms.get().code == "1"
    assert version.enrollments.get().student.name == "Student 1"
    assert build_problem(term).problem.name == "tiny"


def test_two_terms_from_one_file_are_independent():
    first, second = (import_term([FILE], name).term for name in ("One", "Two"))
    before = build_problem(second).problem
    first.delete()
    assert build_problem(second).problem == before
    assert m.ListedTime.objects.count() == 1


def test_a_name_is_used_once():
    import_term([FILE], "Autumn")
    with pytest.raises(InputError, match="'Autumn' already exists"):
        import_term([FILE], "Autumn ")
    assert m.Class.objects.count() == 1


@pytest.mark.parametrize("name", ["", " \n", "x" * 256, "nul\0"])
def test_a_name_must_be_usable(name):
    with pytest.raises(InputError, match="name"):
        import_term([FILE], name)


def edited(old: bytes, new: bytes) -> list[tuple[str, bytes]]:
    return [("bad.xml", PROBLEM.replace(old, new))]


@pytest.mark.parametrize(
    ("files", "message"),
    [
        ([], "No file"),
        ([("bad.xml", b"")], "bad.xml: The file is empty"),
        ([("bad.xml", PROBLEM[:200])], "bad.xml, line"),
        ([("bad.xml", b"<html/>")], "bad.xml.* not a timetabling problem"),
        ([("bad.xml", SOLUTION)], "bad.xml: The file is a solution"),
        ([FILE, ("bad.xml", PROBLEM)], "bad.xml: This is a second problem"),
        ([FILE, ("bad.xml", SOLUTION.replace(b'student id="1"', b'student id="9"'))], "bad.xml"),
        (edited(b'student id="1"', b'student id="' + b"s" * 300 + b'"'), "bad.xml.* too long"),
        (edited(b'capacity="10"', b'capacity="99999999999"'), "bad.xml"),
        (edited(b"</config>", b'</config><config id="1"/>'), "bad.xml.* the code '1'"),
    ],
)
def test_bad_files_are_named_and_leave_nothing(files, message):
    with pytest.raises(InputError, match=message):
        import_term(files, "Autumn")
    assert not m.Term.objects.exists()


def test_a_failure_at_the_last_step_leaves_nothing(monkeypatch):
    def fail(*_):
        raise OSError("disk full")

    monkeypatch.setattr(TermProblem, "save", fail)
    with pytest.raises(OSError, match="disk full"):
        import_term([FILE, ("best.xml", SOLUTION)], "Autumn")
    assert not m.Term.objects.exists() and not m.Class.objects.exists()
