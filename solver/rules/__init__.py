"""The catalogue of rules. These plain functions are the definition of each."""

from solver.rules.daily import DAILY_KINDS
from solver.rules.kind import Kind
from solver.rules.pairs import PAIR_KINDS
from solver.rules.periods import PERIOD_KINDS
from solver.rules.whole import WHOLE_KINDS

KINDS: dict[str, Kind] = {
    **PAIR_KINDS,
    **DAILY_KINDS,
    **WHOLE_KINDS,
    **PERIOD_KINDS,
    "AvoidRooms": Kind(
        sentence="stay out of unsuitable rooms",
        units=("rooms",),
        single=lambda placement, *rooms: not any(room in rooms for room in placement.rooms),
    ),
}
