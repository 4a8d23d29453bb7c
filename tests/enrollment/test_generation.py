import json
import subprocess
import sys
from collections import Counter
from dataclasses import replace
from fractions import Fraction
from random import Random

import pytest
from hypothesis import given
from hypothesis import strategies as st
from ortools.sat.python import cp_model

from solver import InputError
from solver.enrollment import (
    ALGORITHMS,
    Cancelled,
    distance,
    generate,
    read_curricula,
    targets,
    write_curricula,
    write_enrollments,
)
from solver.enrollment.groups import closure
from solver.enrollment.shares import overlaps
from tests.enrollment.cases import course, small_years, taking, year


def least_distance(case, groups_first=False):
    """Proven by CP-SAT, with the real students fixed."""
    (heads, pairs), model = targets(case), cp_model.CpModel()
    students = range(max(0, case.students - len(case.real)))
    takes = {(s, c): model.new_bool_var("") for s in students for c in heads}
    for c, count in heads.items():
        left = count - sum(c in taken for taken in case.real)
        model.add(sum(takes[s, c] for s in students) == max(0, min(left, len(students))))
    gaps = []
    for (c, d), target in pairs.items():
        both = [model.new_bool_var("") for _ in students]
        for s in students:
            model.add_min_equality(both[s], [takes[s, c], takes[s, d]])
        gaps.append(model.new_int_var(0, case.students, ""))
        real = sum({c, d} <= taken for taken in case.real)
        model.add_abs_equality(gaps[-1], sum(both) + real - target)
    linked = closure(case).linked
    grouped = (gap for gap, (c, d) in zip(gaps, pairs, strict=True) if d in linked[c])
    model.minimize(sum(gaps) + 1000 * groups_first * sum(grouped))
    exact = cp_model.CpSolver()
    exact.parameters.num_workers = 1
    assert exact.solve(model) == cp_model.OPTIMAL
    return exact.value(sum(gaps))


def head_counts(students):
    return Counter(name for taken in students for name in taken)


def tangled(seed, students, courses):
    random = Random(seed)
    groups = [*"abcd", *[""] * 16]
    rows = (
        course(f"C{n}", f"{random.randint(5, 100)}%", random.choice(groups), random.choice(groups))
        for n in range(courses)
    )
    return year(students, *rows, curriculum=f"P{seed}")


@given(small_years())
def test_small_cases_reach_the_proven_optimum(case):
    (result,) = generate([case])
    assert len(result.students) == case.students
    assert head_counts(result.students) == Counter(case.heads)
    assert result.distance == distance(case, result.students) == least_distance(case)


@given(small_years())
def test_so_do_they_with_the_groups_first(case):
    (result,) = generate([case], algorithm="keep-groups")
    assert result.distance == least_distance(case, groups_first=True)


def test_groups_can_come_before_the_distance():
    # The student of L and M should be in none of A, B and C, so another must be in two.
    rows = [course(c, 2, one_of="g") for c in "ABC"]
    case = year(6, *rows, course("L", 1, "k"), course("M", 1, "k"))
    (lowest,), (kept,) = generate([case]), generate([case], algorithm="keep-groups")
    assert lowest.distance < kept.distance
    assert all(len(taken & set("ABC")) == 1 for taken in kept.students)


@given(small_years(), st.lists(st.frozensets(st.sampled_from("ABCZ")), min_size=1, max_size=3))
def test_the_optimum_is_reached_around_real_students(case, real):
    case = replace(case, real=tuple(real[: case.students - 1]))
    (result,) = generate([case])
    assert len(result.students) + len(case.real) == case.students
    assert result.distance == least_distance(case)


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_the_checker_agrees(shared, tmp_path, algorithm):
    examples = read_curricula((shared / "data/curricula/examples.csv").read_bytes())
    cases = [*examples, *(tangled(n, 1 + n, 4 + n) for n in range(12)), tangled(99, 5, 150)]
    results = generate(cases, algorithm=algorithm)
    paths = tmp_path / "curricula.csv", tmp_path / "enrollments.csv"
    paths[0].write_bytes(write_curricula(cases))
    paths[1].write_bytes(write_enrollments(cases, results))
    command = [sys.executable, shared / "check/enrollments.py", *paths]
    verdict = json.loads(subprocess.run(command, capture_output=True).stdout)
    assert verdict["hard"] == 0
    assert verdict["each"] == {c.label: r.distance for c, r in zip(cases, results, strict=True)}
    assert [result.distance for result in results[: len(examples)]] == [0, 0, 0, 0, 3]


def test_the_default_does_no_worse_than_the_paper():
    cases = [tangled(n, 4 + 2 * n, 30) for n in range(10)]
    runs = generate(cases), generate(cases, algorithm="great-deluge")
    default, paper = (sum(result.distance for result in run) for run in runs)
    assert 0 < default <= paper


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_a_result_depends_on_its_seed_and_nothing_else(algorithm):
    cases = [tangled(n, 8, 12) for n in range(4)]
    first = generate(cases, seed=1, algorithm=algorithm, threads=1)
    assert generate(cases[::-1], seed=1, algorithm=algorithm, threads=3) == first[::-1]
    assert generate(cases, seed=2, algorithm=algorithm) != first


def test_courses_past_the_first_64_count_too():
    rows = [course(f"C{n}", 4) for n in range(62)]
    rows += [
        course(f"{t}{n}", 1, together=t, one_of="k" * (n == 0)) for t in "wxyz" for n in range(20)
    ]
    assert generate([year(4, *rows)])[0].distance == 0


@pytest.mark.parametrize("seed", range(5))
def test_among_equal_distances_the_groups_are_kept(seed):
    # K should share one student with each of A, B and C, but has only two.
    case = year(6, *(course(c, 2, one_of="g") for c in "ABC"), course("K", 2))
    (result,) = generate([case], seed=seed)
    assert result.distance == 1
    assert all(len(taken - {"K"}) == 1 for taken in result.students)


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_last_year_is_the_start(algorithm):
    past = taking("ABC", "AB", "AD", "CDE", "E", "BE", "ACE", "BD")
    rows = (course(c, count) for c, count in sorted(head_counts(past).items()))
    case = year(8, *rows, last_year=past, past_weight=Fraction(1))
    assert Counter(generate([case], algorithm=algorithm)[0].students) == Counter(past)


@pytest.mark.parametrize("students", [4, 40])
def test_last_year_is_fitted_to_this_years_size(students):
    rows = (course(c, "50%") for c in "ABN")
    case = year(students, *rows, last_year=taking("ABX", "") * 5, past_weight=Fraction(1))
    (result,) = generate([case])
    assert head_counts(result.students) == dict.fromkeys("ABN", students // 2)
    assert overlaps(result.students)[frozenset("AB")] == students // 2


def test_empty_classifications_have_empty_results():
    cases = [year(0, course("A", "50%")), year(2), year(1, course("A", 1), real=taking("B", "A"))]
    assert generate(cases) == [((), 0), (taking("", ""), 0), ((), 0)]


def test_progress_is_reported_and_a_run_can_be_cancelled():
    seen = []
    generate([tangled(n, 5, 5) for n in range(3)], on_progress=lambda *now: seen.append(now))
    assert seen[-1] == (3, 3)
    seen.clear()
    with pytest.raises(Cancelled):
        generate(
            [tangled(1, 500, 80)] * 200,
            threads=1,
            on_progress=lambda done, _: seen.append(done),
            cancelled=lambda: bool(seen),
        )
    assert len(seen) == 1


def test_an_unknown_algorithm_is_refused():
    with pytest.raises(InputError, match="great-deluge"):
        generate([], algorithm="best")


def test_importing_loads_neither_numba_nor_django():
    code = "import sys, solver.enrollment; print({'numba', 'django'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "set()\n"
