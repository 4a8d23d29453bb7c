from dataclasses import replace

import pytest
from lxml import etree

import solver
from solver.formats.itc2019.losses import losses
from tests.unitime.files import IN_ORDER, changes, document, files, placements_of
from timetabling.domain.problems import build_problem
from timetabling.exchange import import_term
from timetabling.exchange.downloads import download_itc2019, download_solution, download_unitime
from timetabling.exchange.itc2019 import losses_of
from timetabling.snapshot.problem import problem_of
from timetabling.storage.writing import store_snapshot
from timetabling.synthetic.generator import generate_term
from timetabling.synthetic.shapes import FACULTY

pytestmark = pytest.mark.django_db


@pytest.fixture
def version():
    return import_term(files(), "Autumn").timetables[0]


@pytest.fixture
def synthetic():
    """A version of a term that UniTime had no part in."""
    made = generate_term(FACULTY, 0.05)
    built = build_problem(store_snapshot(made.term))
    assert built.problem == problem_of(made.term)
    return built.save(made.hidden, "Hidden")


def exported(version):
    return [("out.xml", download_unitime(version).data)]


def test_classes_and_rooms_are_named_as_unitime_names_them(version):
    root = etree.fromstring(download_solution(version).data)
    assert [root.get(name) for name in ("campus", "year", "term")] == ["Hill", "2027", "Autumn"]
    lab = root.find("class[@id='K6']")
    assert [" ".join(element.values()) for element in lab.iter()] == [
        "K6 GEO 110 Lab 1",
        "2027/9/13 2027/9/18",
        "2027/9/27 2027/9/27",
        "2027/9/29 2027/10/2",
        "Th 1300 1450 1 x 100 Even weeks",
        "R3 ROCK 7",
    ]


def test_an_export_imports_into_a_fresh_term_and_changes_nothing_in_its_own(version):
    assert changes(import_term(exported(version), "Autumn")) == ({}, {}, {})
    (copy,) = import_term([*files(IN_ORDER), *exported(version)], "Copy").timetables
    assert placements_of(copy) == placements_of(version)


@pytest.mark.parametrize("source", ["draft", "synthetic"])
def test_any_terms_version_imports_back_to_the_same_placements(request, source):
    version = request.getfixturevalue(source)
    imported = import_term(exported(version), version.term.name)
    assert changes(imported) == ({"timetables": 1}, {}, {})
    assert (imported.missing, imported.unused) == ([], [])
    assert placements_of(imported.timetables[0]) == placements_of(version)


def test_a_partial_timetable_makes_a_new_version_on_top_of_the_last(version):
    body = '<class id="K2"><time days="F" startTime="1600"/><room id="R2"/></class><class id="K5"/>'
    (newer,) = import_term([document("timetable", body)], "Autumn").timetables
    old, new = placements_of(version), placements_of(newer)
    assert [c for c in range(6) if old[c] != new[c]] == [1, 3]
    assert (str(new[1].time), new[3]) == ("Fri 16:00-16:50", None)
    assert new[1].time in dict(build_problem(version.term).problem.classes[1].times)


def test_the_itc_file_has_numbers_for_ids_and_fits_the_downloaded_solution(synthetic):
    data = download_itc2019(synthetic.term).data
    assert all(value.isdigit() for value in etree.fromstring(data).xpath("//@id"))
    source = solver.read_problem(data)
    timetable = source.read_solution(download_solution(synthetic).data)
    assert len(timetable.placements) == synthetic.term.classes.count()
    assert not timetable.unplaced


def test_only_what_this_term_loses_is_listed(version):
    found = {loss.what: loss for loss in losses_of(version.term)}
    assert found["Room sharing"][2:] == (1, "MAIN 1 (Aula)")
    assert found["Rooms that hold several classes at once"].examples == "GEO 110 Fld 1"
    assert {"Single days off, such as holidays", "Breaks", "Cross-listings"} <= found.keys()
    assert "Several rooms for one class" not in found


def test_a_plain_competition_problem_loses_nothing_until_it_has_a_rule_of_ours(draft):
    problem = build_problem(draft.term).problem
    problem = replace(problem, instructors=(), cohorts=())
    assert losses(problem) == []
    (loss,) = losses(replace(problem, rules=(solver.Rule("MinDays", (0, 1), (2,)),)))
    assert (loss.effect, loss.affected) == ("It is left out.", 1)
