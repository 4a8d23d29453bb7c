"""FET solves our files, and our scorer judges its answers."""

import json
from dataclasses import replace

import pytest
from click.testing import CliRunner

from solver import (
    Closure,
    Cohort,
    Instructor,
    Placement,
    ProblemFile,
    Room,
    RoomOption,
    Rule,
    TimeOption,
    score,
)
from solver.formats.fet.writer import export
from tests.fet.program import needs_fet, run_fet
from tests.solver.checkers import independent_score
from tests.solver.problems import MON, TUE, WED, at, make_class, make_problem
from timetabling.cli import main

pytestmark = needs_fet
WEEK = [at(8 + period, 1 << day) for day in range(5) for period in range(6)]
BELLS = tuple(time.start for time in WEEK[:6])
TWO, FOUR, ALL = (0, 1), (0, 1, 2, 3), tuple(range(12))


def solved(problem, folder):
    source = ProblemFile(problem, "itc2019")
    listed, locked = (
        source.read_solution(p.read_bytes()) for p in run_fet(export(problem).data, folder)
    )
    assert listed == locked
    return listed


def twelve_lessons(teacher):
    classes = [make_class(f"L{n}", WEEK, range(4), instructors=(0,) * teacher) for n in ALL]
    who = (
        {"instructors": [Instructor("T", "T")]}
        if teacher
        else {"cohorts": [Cohort("7a", "7a", classes=ALL)]}
    )
    return make_problem(classes, 4, periods=BELLS, **who)


ON_A_DAY = [
    Rule("NoIdle", ALL, (12,)),
    Rule("NoIdlePeriods", ALL),
    Rule("MaxDayLoad", tuple(range(10)), (24,)),
    Rule("PeriodsADay", ALL, (4, 4)),
    Rule("PeriodsEveryDay", ALL, (2, 3, 5)),
    Rule("MaxDays", ALL, (2,)),
    Rule("WorkDay", ALL, (36,)),
    Rule("MaxBlock", ALL, (12, 0)),
]
ON_CLASSES = [
    Rule("LunchBreak", ALL, (12, 120, 132)),
    Rule("StartFromPeriod", ALL, (3,)),
    Rule("EndByPeriod", ALL, (3,)),
    Rule("SameStart", FOUR),
    Rule("SameTime", FOUR),
    Rule("SameDays", FOUR),
    Rule("Precedence", ALL[:6]),
    Rule("ReversePrecedence", ALL[:6]),
    Rule("DifferentDays", ALL[:5]),
    Rule("MinDays", ALL[:5], (5,)),
    Rule("SameRoom", FOUR),
    Rule("MaxRooms", ALL, (2,)),
    Rule("BackToBack", (0, 1, 2)),
    Rule("BackToBackInRoom", TWO),
    Rule("MinGap", ALL[:8], (36,)),
    Rule("AvoidRooms", ALL, (0, 1)),
]


@pytest.fixture(scope="module")
def without_rules(tmp_path_factory):
    return [solved(twelve_lessons(t), tmp_path_factory.mktemp("fet")) for t in (False, True)]


@pytest.mark.parametrize(
    ("rule", "teacher"),
    [*((rule, False) for rule in ON_A_DAY + ON_CLASSES), *((rule, True) for rule in ON_A_DAY)],
    ids=lambda value: getattr(value, "kind", value),
)
def test_fet_keeps_a_hard_rule_that_it_would_otherwise_break(
    rule, teacher, without_rules, tmp_path
):
    problem = replace(twelve_lessons(teacher), rules=(rule,))
    assert export(problem).losses == []
    assert score(problem, without_rules[teacher]).hard == 1
    assert score(problem, solved(problem, tmp_path)).broken == ()


def test_fet_accepts_every_rule_as_a_wish(tmp_path):
    wishes = [replace(rule, penalty=0.1) for rule in ON_A_DAY + ON_CLASSES]
    wishes += [Rule("DifferentDays", ALL, penalty=1)]
    problem = replace(twelve_lessons(teacher=True), rules=tuple(wishes))
    assert score(problem, solved(problem, tmp_path)).hard == 0


def test_a_strong_wish_for_a_time_and_a_room_is_kept(tmp_path):
    times = [TimeOption(time, 0 if time == WEEK[17] else 30) for time in WEEK]
    rooms = tuple(RoomOption(r, 0 if r == 2 else 30) for r in range(4))
    problem = make_problem([replace(make_class("A", times, range(4)), rooms=rooms)], 4)
    assert solved(problem, tmp_path).placements == (Placement(WEEK[17], (2,)),)


def test_bells_doubles_overlapping_groups_and_odd_rooms(tmp_path):
    """The week is so full that whatever the file dropped would be broken."""
    bells = ((8, 0.75), (8.75, 1), (10, 0.75), (10.75, 0.75))
    singles = [at(hour, day, length) for day in (MON, TUE, WED) for hour, length in bells]
    doubles = [
        at(hour, day, length) for day in (MON, TUE, WED) for hour, length in ((8, 1.75), (10, 1.5))
    ]
    classes = [
        make_class("Twice a week", [at(h, MON | WED, length) for h, length in bells], (0, 1)),
        make_class("Double <art>", doubles, (0, 1), instructors=(0,)),
        make_class("Sport & games", doubles, (0, 1, 2), room_count=2, instructors=(1,)),
        make_class("Outing", singles, (0, 3)),
        make_class("Assembly", singles, (0, 1), pinned=Placement(singles[4], (1,))),
        *(make_class(f"Latin {n}", singles, (0, 2), instructors=(0,)) for n in range(4)),
    ]
    rooms = [
        Room("A", "Lab", capacity=0, closures=(Closure(at(8, MON | TUE, 4)),)),
        Room("B", "Lab", capacity=30, building="Old\x01 school"),
        Room("C", " Hall ", capacity=10**6),
        Room("D", "Field", capacity=30, exclusive=False),
    ]
    problem = make_problem(
        classes,
        rooms,
        instructors=[
            Instructor("1", "Lee", unavailable=(at(8, WED, 0.5),)),
            Instructor("2", "Lee", unavailable=(at(8, MON | TUE, 4),)),
        ],
        cohorts=[
            Cohort("7a", "7a", classes=(0, 1, 2, 3, 4)),
            Cohort("Latin", "Latin", classes=(5, 6, 7, 8), optional=True),
            Cohort("both", "7a and Latin", classes=tuple(range(9)), joins=(0, 1)),
        ],
        periods=tuple(time.start for time in singles[:4]),
        rules=[Rule("NoIdlePeriods", tuple(range(1, 9)))],
    )
    assert score(problem, solved(problem, tmp_path)).broken == ()


def test_a_class_longer_than_the_working_day_leaves_the_file_possible(tmp_path):
    classes = [make_class(key, [at(8, MON, 2), at(9, TUE, 2), at(10, WED, 2)]) for key in "AB"]
    group, rule = Cohort("7a", "7a", classes=TWO), Rule("WorkDay", TWO, (12,))
    problem = make_problem(classes, cohorts=[group], rules=[rule])
    assert score(problem, solved(problem, tmp_path)).hard == 0
    assert ["longest class" in loss.effect for loss in export(problem).losses] == [True]


def test_names_that_collide_or_hold_markup_come_back_as_themselves(tmp_path):
    names = ["A", "A ", "A (2)", "a", "", "<b>&amp;\"']]>", "2 rooms for C0", "Ö\u2028\t😀"]
    problem = make_problem(
        [make_class(f"C{n}", WEEK[:1], (n,), instructors=(n,)) for n in range(len(names))],
        [Room(f"R{n}", name, capacity=9, building=name) for n, name in enumerate(names)],
        instructors=[Instructor(f"T{n}", name) for n, name in enumerate(names)],
        cohorts=[Cohort(f"G{n}", name, classes=(n,)) for n, name in enumerate(names)],
    )
    problem = replace(problem, name=names[5])
    assert [here.rooms for here in solved(problem, tmp_path).placements] == [(n,) for n in range(8)]


def test_comp01_goes_to_fet_and_comes_back_feasible(shared, tmp_path):
    comp01, sent, back = shared / "data/cbctt/comp01.ctt", tmp_path / "a.fet", tmp_path / "a.sol"

    def termplan(*words):
        ran = CliRunner().invoke(main, [*map(str, words), "--json"])
        assert ran.exit_code == 0, ran.output
        return json.loads(ran.stdout)

    termplan("convert", comp01, "--to", "fet", "--output", sent)
    listed, locked = run_fet(sent.read_bytes(), tmp_path)
    ours = termplan("convert", comp01, "--solution", listed, "--output", back)
    theirs = independent_score(shared, comp01, back)
    assert theirs["hard"] == 0
    assert theirs["total"] == ours["total"] == termplan("check", comp01, locked)["total"]
