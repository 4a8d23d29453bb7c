"""What a study can ask."""

from dataclasses import KW_ONLY, dataclass
from typing import Literal

from solver.errors import InputError

MINUTES_PER_DAY = 24 * 60
MOST_GROWTH = 2


@dataclass(frozen=True, slots=True)
class Minimize:
    """The fewest seats or periods and, `against` something, the curve from there on.

    Seats are those of new rooms, whose sizes are multiples of `step`.
    """

    what: Literal["seats", "periods"]
    against: Literal["quality", "periods"] | None = None
    _: KW_ONLY
    step: int = 25

    def __post_init__(self) -> None:
        if self.what not in ("seats", "periods"):
            raise InputError(f"A study cannot minimize {self.what}", "Use seats or periods.")
        if self.against not in (None, "quality", "periods") or self.against == self.what:
            remedy = "Set seats against quality or periods, or periods against quality."
            raise InputError(f"There is no curve of {self.what} against {self.against}", remedy)
        if self.step < 1:
            raise InputError(f"Room sizes cannot go in steps of {self.step}", "Use 1 or more.")


@dataclass(frozen=True, slots=True, kw_only=True)
class Scenario:
    """Changes to the term's own rooms, hours and enrollment, which all apply together.

    Rooms are indexes. `ends_at` is in minutes after midnight, and a `growth` of 0.1 is a tenth.
    Under those changes, the study then gives up as many of the rooms in `give_up` as it can.
    """

    closed: frozenset[int] = frozenset()
    ends_at: int | None = None
    growth: float = 0
    give_up: frozenset[int] = frozenset()

    def __post_init__(self) -> None:
        if self.ends_at is not None and not 0 < self.ends_at <= MINUTES_PER_DAY:
            raise InputError("Teaching cannot end then", "Give a time of day such as 16:00.")
        if not -1 < self.growth <= MOST_GROWTH:
            remedy = f"Use more than -100% and at most {MOST_GROWTH:.0%}."
            raise InputError(f"Enrollment cannot grow by {self.growth:.0%}", remedy)
        if not (self.changes_the_term or self.give_up):
            remedy = "Close a room, end the day earlier, change enrollment or give up rooms."
            raise InputError("The scenario changes nothing", remedy)

    @property
    def changes_the_term(self) -> bool:
        return bool(self.closed or self.ends_at or self.growth)
