"""The shapes that a rule can have."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Literal

from solver.model import Placement, Problem, Rule
from solver.model.time import SLOT_MINUTES, clock

# "clock" is a time of day, as a slot. "rooms": this and all later parameters are rooms.
Unit = Literal["slots", "clock", "count", "rooms"]
Members = Sequence[Placement | None]


@dataclass(frozen=True, kw_only=True)
class Kind:
    """A kind of rule. Exactly one of the four measures is given.

    - `single(placement, *parameters)`: whether one placement keeps the rule.
    - `pair(problem, a, b, *parameters)`: whether two do; `a` is listed before `b`.
    - `daily(problem, placements, *parameters)`: the excess on one date, given its classes in
      order of start. The sum over the dates is averaged over the weeks.
    - `whole(problem, rule, placements)`: the excess of the whole set; None is an unplaced class.
    """

    sentence: str
    units: tuple[Unit, ...] = ()
    single: Callable[..., bool] | None = None
    pair: Callable[..., bool] | None = None
    daily: Callable[..., int] | None = None
    whole: Callable[[Problem, Rule, Members], int] | None = None
    opposite: str | None = None  # what "discouraged" and "prohibited" mean
    criterion: str = "distribution"
    rounds_down: bool = False  # a daily rule's weekly average, as ITC 2019 defines it
    only: Literal["hard", "soft"] | None = None

    def words(self, parameters: Sequence[int]) -> str:
        """Complete "These classes must ..."."""
        values = zip(self.units, parameters, strict=False)
        writers = {"slots": duration, "clock": clock}
        text = self.sentence.format(*(writers.get(unit, str)(value) for unit, value in values))
        return re.sub(r"(\d+) (\w+)\(s\)", lambda m: f"{m[1]} {m[2]}{'s' * (m[1] != '1')}", text)


def duration(slots: int) -> str:
    hours, minutes = divmod(slots * SLOT_MINUTES, 60)
    parts = [f"{hours} h" if hours else "", f"{minutes} min" if minutes or not hours else ""]
    return " ".join(filter(None, parts))
