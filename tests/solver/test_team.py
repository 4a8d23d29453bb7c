from itertools import count

import pytest

from solver import Stop, solve
from solver.search.team import Exchange, Standing, Team
from tests.solver.checkers import read

FILES = {"itc2019/muni-fi-spr16.xml": "annealing", "cbctt/comp07.ctt": "periods"}
BRIEFLY = Stop(iterations=20_000)


@pytest.fixture(params=FILES)
def case(request, shared):
    return read(shared / "data" / request.param).problem, FILES[request.param]


def ticking(after):
    """A clock by which the seventh round ends after so many looks at it."""
    looks = count()
    return lambda: 0.75 if next(looks) >= after else 0.65


def test_a_search_restarts_once_from_a_better_rival_of_its_round_and_stage():
    team = Team(0, ticking(1))
    rounds = Exchange(team, "here")

    def answer(*rival):
        team.rival = Standing(*rival, lambda: "theirs")
        return rounds.better(0.7, (0, 10), lambda: lambda: "ours")

    assert answer(7, "here", 0.7, (0, 11)) is None
    assert answer(6, "here", 0.6, (0, 9)) is None
    assert answer(7, "there", 0.7, (0, 9)) is None
    assert answer(7, "here", 0.7, (0, 9)) == "theirs"
    assert answer(7, "here", 0.7, (0, 9)) is None
    assert (team.own.round, team.own.rank, team.own.timetable()) == (7, (0, 10), "ours")


def test_rounds_leave_the_best_search_as_it_would_be_alone(case):
    problem, stage = case
    team = Team(0, ticking(1200))
    assert solve(problem, BRIEFLY, _team=team).timetable == solve(problem, BRIEFLY).timetable
    assert team.own.stage == stage


@pytest.mark.slow
def test_a_rivals_timetable_is_taken_up_at_a_rounds_end_and_by_a_latecomer(case):
    problem, stage = case
    good = solve(problem, Stop(iterations=1_000_000))
    rival = Standing(7, stage, 0.9, (0, 0), lambda: good.timetable)
    behind = Team(1, ticking(1200))
    behind.rival = rival
    alone = solve(problem, BRIEFLY).score.total
    for team in (behind, Team(1, lambda: 0.9, entry=rival)):
        assert solve(problem, BRIEFLY, _team=team).score.total < (alone + good.score.total) / 2
