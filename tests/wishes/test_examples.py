import pytest

import solver
from solver import Class, Placement, Room, RoomOption, Rule, Time, TimeOption
from solver.model.time import dates_of_weeks
from solver.rules import KINDS
from timetabling.domain.wishes.catalogue import EXAMPLES, PARAMETER_NAMES

WEEKS = {"": (0, 1), "odd": (0,), "even": (1,)}
# As the examples' notes describe them.
ROOMS = (
    Room("1", "1", capacity=30, building="North"),
    Room("2", "2", capacity=60, building="North"),
    Room("3", "3", capacity=30, building="South"),
)


def faults(kind, meetings, with_rule=True):
    placements = tuple(
        Placement(
            Time(m.days, m.start, m.end - m.start, dates_of_weeks(WEEKS[m.weeks])),
            (m.room - 1,) if m.room else (),
        )
        for m in meetings
    )
    size = {"limit": 60, "min_limit": 1} if kind == "MinSeats" else {"limit": 20}
    options = tuple(map(RoomOption, range(3)))
    classes = tuple(
        Class(str(at), "", times=(TimeOption(time),), rooms=options, room_count=len(rooms), **size)
        for at, (time, rooms) in enumerate(placements)
    )
    parameters = (1,) if kind == "AvoidRooms" else EXAMPLES[kind].parameters
    penalty = 1 if KINDS[kind].only == "soft" else None
    rules = (Rule(kind, tuple(range(len(classes))), parameters, penalty),) if with_rule else ()
    problem = solver.Problem(
        name="",
        weeks=2,
        classes=classes,
        rooms=ROOMS,
        rules=rules,
        travel={(0, 2): 20},
        periods=tuple(range(96, 216, 12)),
    )
    score = solver.score(problem, solver.Timetable(placements))
    return score.hard + score.total


@pytest.mark.parametrize("kind", sorted(KINDS))
def test_the_scorer_agrees_with_the_example(kind):
    example = EXAMPLES[kind]
    assert faults(kind, example.kept) == 0
    assert faults(kind, example.broken) > 0
    if kind == "CanShareRoom":  # it only permits
        assert faults(kind, example.kept, with_rule=False) > 0
    else:
        assert faults(kind, example.broken, with_rule=False) == 0
    amounts = [unit for unit in KINDS[kind].units if unit != "rooms"]
    assert len(PARAMETER_NAMES.get(kind, [])) == len(example.parameters) == len(amounts)
