"""The rules that follow from the structure of the courses."""

from collections.abc import Iterator, Sequence

from solver.errors import InputError
from solver.model import Class, Config, Rule
from timetabling.snapshot.term import Snapshot

SPREAD_PENALTY = 1


def ancestors(classes: Sequence[Class], index: int) -> list[int]:
    found: list[int] = []
    while (parent := classes[found[-1] if found else index].parent) is not None:
        if parent in found:
            raise InputError(
                f"The class {classes[parent].name} is its own ancestor",
                "Remove its parent, or that of one of its children.",
            )
        found.append(parent)
    return found


def derived_rules(
    term: Snapshot, classes: Sequence[Class], config: Config, limit: int | None
) -> Iterator[Rule]:
    parts = [subpart.classes for subpart in config.subparts]
    sole = tuple(part[0] for part in parts if len(part) == 1 and term.link_sole_classes)
    if len(sole) > 1:
        yield Rule("SameAttendees", sole)
    for part in parts:
        if term.spread_subparts and len(part) > 1:
            yield Rule("Spread", part, penalty=SPREAD_PENALTY)
        if limit and any(classes[c].min_limit is not None for c in part):
            yield Rule("MinSeats", part, (limit,))
        for child in part:
            for parent in ancestors(classes, child):
                if term.separate_from_parents and not (child in sole and parent in sole):
                    yield Rule("NotOverlap", (parent, child))
