"""A mutated file is refused in words, or else can be scored, solved and written."""

import pytest

import solver
from solver import enrollment
from solver.enrollment.cautions import find_warnings
from solver.formats.fet.writer import export
from solver.phased.folder import read_files
from solver.phased.phases import run_phases
from solver.tables import read_grids
from tests.fuzzing import specimens
from tests.fuzzing.campaign import EFFORT, chance, refusable
from tests.fuzzing.mutations import mutated

NAME = "the file"


def fuzz(campaign, data, cases, read, use=None, file=NAME):
    for number in range(cases * EFFORT):
        rng = chance(len(data), number)
        changed, change = mutated(rng, data)
        with campaign.case(change), refusable(campaign, file):
            found = read(changed, rng)
            campaign.counts["read"] += 1
            if use:
                with refusable(campaign):
                    use(found, rng)


def check(campaign):
    campaign.check()
    assert campaign.counts["read"] and campaign.counts["refused"]


def solve(source, rng, start=None):
    if start := start or source.timetable:
        source.tally(start, solver.score(source.problem, start))
    algorithm = rng.choice(["auto", "auto", "ifs", "annealing"])
    found = solver.solve(source.problem, specimens.BRIEFLY, algorithm=algorithm, start=start)
    source.read_solution(source.write_solution(found.timetable))
    solver.write_problem(source.problem, "itc2019")
    export(source.problem)


@pytest.mark.parametrize("kind", specimens.PROBLEMS)
def test_problems(kind, campaign):
    def read(data, rng):
        formulation = f"UD{rng.randint(1, 5 if kind == 'ectt' else 2)}"
        return solver.read_problem(data, NAME, formulation=formulation)

    specimens.solution_file(kind)  # compiling is no hang
    fuzz(campaign, specimens.problem_file(kind), 25, read, solve)
    check(campaign)


@pytest.mark.parametrize("kind", ["itc2019", "cpsolver", "ctt", "school", "fet"])
def test_solutions(kind, campaign):
    source = specimens.source(of := "school" if kind == "fet" else kind)
    data = specimens.solution_file(of)
    fuzz(
        campaign,
        specimens.fet_answer(source.problem) if kind == "fet" else data,
        30,
        lambda data, _: source.read_solution(data, NAME),
        lambda timetable, rng: solve(source, rng, timetable),
    )
    check(campaign)


@pytest.mark.parametrize("kind", specimens.WORKBOOKS)
def test_workbooks(kind, campaign):
    fuzz(campaign, specimens.WORKBOOKS[kind], 20, lambda data, _: read_grids(data), file=None)
    check(campaign)


def test_curricula(campaign):
    def generate(years, _):
        enrollment.write_enrollments(years, enrollment.generate(years, threads=1))
        for year in years:
            find_warnings(year)

    def read(data, _):
        return enrollment.read_curricula(data, NAME)

    generate(read(specimens.CURRICULA, None), None)
    fuzz(campaign, specimens.CURRICULA, 50, read, generate)
    check(campaign)


def test_the_phased_folder(campaign):
    def run(dataset, _):
        run_phases(dataset, 0.1)

    run(read_files(specimens.FOLDER), None)
    for name, data in specimens.FOLDER:

        def read(changed, _, name=name):
            return read_files((dict(specimens.FOLDER) | {name: changed}).items())

        fuzz(campaign, data, 3, read, run, file=None)
    check(campaign)
