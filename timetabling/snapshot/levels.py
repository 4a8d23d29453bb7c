"""The six-level scale of preferences, and what it means on a distribution rule."""

from collections.abc import Iterable
from enum import IntEnum

from solver.errors import InputError
from solver.rules import KINDS


class Level(IntEnum):
    """A soft level's value is its penalty. NEUTRAL cancels an inherited preference."""

    REQUIRED = -100
    STRONGLY_PREFERRED = -4
    PREFERRED = -1
    NEUTRAL = 0
    DISCOURAGED = 1
    STRONGLY_DISCOURAGED = 4
    PROHIBITED = 100


def is_hard(level: int) -> bool:
    return level in (Level.REQUIRED, Level.PROHIBITED)


def strongest(levels: Iterable[int]) -> int | None:
    """Settle preferences of equal standing. Of two equally strong, the one against wins."""
    return max(levels, key=lambda level: (abs(level), level), default=None)


def rule_meaning(kind: str, parameters: object, level: int) -> tuple[str, int | None]:
    """The kind that a rule asks for, and its penalty (None: hard)."""
    if kind not in KINDS:
        raise InputError(f"There is no rule of the kind {kind!r}", "Choose one from the list.")
    needed = sum(unit != "rooms" for unit in KINDS[kind].units)
    if not (
        isinstance(parameters, list | tuple)
        and len(parameters) == needed
        and all(type(value) is int and value >= 0 for value in parameters)
    ):
        raise InputError(f"{kind} takes {needed} whole number(s)", "Correct its parameters.")
    meant = KINDS[kind].opposite if level > 0 else kind
    if meant is None:
        raise InputError(
            f"{kind} has no opposite, so it cannot be discouraged or prohibited",
            "Require or prefer it, or remove it.",
        )
    if KINDS[meant].only == "hard" and level not in (Level.REQUIRED, Level.NEUTRAL):
        raise InputError(f"{kind} can only be required", "Require it, or remove it.")
    if KINDS[meant].only == "soft" and is_hard(level):
        raise InputError(f"{kind} cannot be required", "Prefer it, or remove it.")
    return meant, None if is_hard(level) else abs(level)
