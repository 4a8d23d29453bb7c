"""Reading the scenario that `termplan capacity` is given."""

import re
from collections.abc import Sequence

from solver import InputError, Problem
from solver.capacity import Scenario
from solver.scoring.wording import join


def read_scenario(
    problem: Problem,
    close_room: Sequence[str],
    close_building: Sequence[str],
    end_at: str | None,
    grow: float | None,
    give_up_rooms: bool,
) -> Scenario:
    closed = {r for name in close_room for r in _room(problem, name)}
    closed |= {r for name in close_building for r in _building(problem, name)}
    own = (r for r, room in enumerate(problem.rooms) if room.exclusive)
    return Scenario(
        closed=frozenset(closed),
        ends_at=None if end_at is None else _minutes(end_at),
        growth=(grow or 0) / 100,
        give_up=frozenset(own if give_up_rooms else ()),
    )


def _room(problem: Problem, name: str) -> list[int]:
    keys = [room.key for room in problem.rooms]
    return _matching("room", name, keys if name in keys else [r.name for r in problem.rooms])


def _building(problem: Problem, name: str) -> list[int]:
    return _matching("building", name, [room.building for room in problem.rooms])


def _matching(noun: str, wanted: str, names: list[str]) -> list[int]:
    if found := [r for r, name in enumerate(names) if name and name == wanted]:
        return found
    known = list(dict.fromkeys(filter(None, names)))
    remedy = f"The file has {join(known)}." if known else f"The file names no {noun}s."
    raise InputError(f"There is no {noun} {wanted}", remedy, file=f"--close-{noun}")


def _minutes(text: str) -> int:
    if not (match := re.fullmatch(r"(\d\d?):([0-5]\d)", text.strip())):
        raise InputError(f"{text} is not a time of day", "Write it as 16:00.", file="--end-at")
    return 60 * int(match[1]) + int(match[2])
