import dataclasses
import random

import pytest

from solver import Rule, score, write_problem
from solver.formats.itc2019.vocabulary import RULE_TYPES
from tests.solver.checkers import independent_score, read
from tests.solver.problems import random_problem, random_rule, random_timetable

CRITERIA = ("time", "room", "distribution", "student")
BENCHMARK_TOTALS = {  # UD1 to UD5, and UD4's hard violations, by the benchmark's own validator
    "comp01": ((4, 5, 78, 36, 104), 2),
    "comp05": ((237, 285, 576, 210, 877), 26),
    "comp07": ((3, 6, 341, 66, 657), 57),
}


def assert_same(shared, problem, solution):
    source, theirs = read(problem), independent_score(shared, problem, solution)
    timetable = source.read_solution(solution.read_bytes())
    ours = score(source.problem, timetable)
    assert source.tally(timetable, ours) == (theirs["hard"], theirs["total"])
    if source.format == "itc2019":
        assert [ours.costs[name] for name in CRITERIA] == [theirs[name] for name in CRITERIA]
    return theirs


def assert_same_on_random_timetable(shared, problem, seed, folder):
    source, solution = read(problem), folder / "solution"
    solution.write_bytes(
        source.write_solution(random_timetable(source.problem, random.Random(seed)))
    )
    assert assert_same(shared, problem, solution)["hard"] > 0


@pytest.mark.slow
def test_every_published_solution(shared):
    solutions = sorted(shared.glob("data/*/solutions/*"))
    assert len(solutions) >= 26
    for solution in solutions:
        problem = solution.parent.parent / solution.name.replace(".sol", ".ctt")
        assert assert_same(shared, problem, solution)["hard"] == 0


@pytest.mark.parametrize("name", ["bet-sum18", "muni-fi-spr16", "pu-cs-fal07", "pu-d5-spr17"])
def test_broken_timetables_of_real_universities(shared, tmp_path, name):
    assert_same_on_random_timetable(shared, shared / f"data/itc2019/{name}.xml", 1, tmp_path)


@pytest.mark.parametrize("number", [1, 2, 5, 7, 11, 12, 18])
def test_broken_curriculum_timetables(shared, tmp_path, number):
    problem = shared / f"data/cbctt/comp{number:02d}.ctt"
    assert_same_on_random_timetable(shared, problem, number, tmp_path)


@pytest.mark.parametrize("seed", range(12))
def test_all_nineteen_rule_types(shared, tmp_path, seed):
    problem, rng = random_problem(seed), random.Random(seed)
    rules: list[Rule] = [
        random_rule(rng, kind, len(problem.classes), 4) for kind in sorted(RULE_TYPES) * 8
    ]
    classes = tuple(dataclasses.replace(c, instructors=()) for c in problem.classes)
    path = tmp_path / "problem.xml"
    changed = dataclasses.replace(problem, rules=tuple(rules), classes=classes)
    path.write_bytes(write_problem(changed, "itc2019"))
    assert len({rule.kind for rule in read(path).problem.rules}) == 19
    assert_same_on_random_timetable(shared, path, seed, tmp_path)


@pytest.mark.parametrize("name", BENCHMARK_TOTALS)
def test_the_five_formulations(shared, name):
    totals, hard_under_ud4 = BENCHMARK_TOTALS[name]
    for number, total in enumerate(totals, 1):
        source = read(shared / f"data/cbctt/{name}.ectt", formulation=f"UD{number}")
        timetable = source.read_solution((shared / f"data/cbctt/solutions/{name}.sol").read_bytes())
        found = score(source.problem, timetable)
        assert found.total == total
        assert source.tally(timetable, found) == (hard_under_ud4 if number == 4 else 0, total)


def conflicts(found, only=lambda conflict: True):
    return sum(len(conflict.students) for conflict in found.conflicts if only(conflict))


def test_unitimes_solution_has_the_figures_in_its_header(shared):
    source = read(shared / "data/purdue/pu-spr07-sa-s.xml")
    found = score(source.problem, source.timetable)
    assert (found.hard, found.costs["time"], found.costs["room"]) == (0, -704, -215)
    assert conflicts(found) == 30
    assert conflicts(found, lambda c: c.committed) == 27
    assert conflicts(found, lambda c: not c.committed and not c.avoidable) == 2


def test_unitimes_solution_with_missing_enrollments(shared, monkeypatch):
    path = shared / "data/purdue/pu-fal07-cs-s.xml"
    source = read(path)
    found = score(source.problem, source.timetable)
    assert (found.hard, found.costs["time"], found.costs["room"]) == (0, -227, -108)
    monkeypatch.setattr("solver.formats.cpsolver.reader.complete", lambda _, timetable: timetable)
    as_listed = score(source.problem, read(path).timetable)
    assert as_listed.hard == 283
    assert conflicts(as_listed, lambda c: c.committed) == 74
    assert [c.weight for c in as_listed.conflicts if not c.committed] == [pytest.approx(1.37, 0.01)]
