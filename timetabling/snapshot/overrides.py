"""How a rule set lower down overrides one that is inherited or derived."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from enum import IntEnum
from itertools import combinations
from typing import NamedTuple

from solver.model import Rule
from solver.rules import KINDS

TOGETHER = ("Overlap", "MeetTogether")
APART = ("NotOverlap", "SameAttendees", "Spread")


class Standing(IntEnum):
    DERIVED = 0
    INHERITED = 1  # set on a subpart, an instructor or a cohort
    OWN = 2  # set on the classes themselves


class Claim(NamedTuple):
    rule: Rule
    standing: Standing
    neutral: bool = False  # it asks for nothing, and only cancels
    row_id: int | None = None  # of the rule that states it


def _overrides(lower: Claim, upper: Claim) -> bool:
    low, high = lower.rule, upper.rule
    if lower.standing <= upper.standing:
        return False
    if KINDS[low.kind].opposite == high.kind or (low.kind in TOGETHER and high.kind in APART):
        return True
    # A wider rule of the same kind is a wish of its own, and must not weaken this one.
    return low.kind == high.kind and (lower.neutral or set(low.classes) <= set(high.classes))


def _remainder(rule: Rule, overriding: Sequence[Claim]) -> list[Rule]:
    named = [set(claim.rule.classes) for claim in overriding]
    if KINDS[rule.kind].pair:
        pairs = list(combinations(rule.classes, 2))
        left = [pair for pair in pairs if not any(own.issuperset(pair) for own in named)]
        return [rule] if left == pairs else [replace(rule, classes=pair) for pair in left]
    if any(own.issuperset(rule.classes) for own in named):
        return []
    # A limit on a whole set still binds a part that has a limit of its own.
    leaving = {
        c
        for claim in overriding
        if claim.neutral or KINDS[rule.kind].single
        for c in claim.rule.classes
    }
    staying = tuple(c for c in rule.classes if c not in leaving)
    return [replace(rule, classes=staying)] if staying else []


def settle(claims: Sequence[Claim]) -> Iterator[Rule]:
    """The rules that are left in force, in the order of their claims."""
    naming = defaultdict(list)
    for index, claim in enumerate(claims):
        for c in claim.rule.classes if claim.standing > Standing.DERIVED else ():
            naming[c].append(index)
    for claim in claims:
        if claim.neutral:
            continue
        rivals = claim.rule.classes if claim.standing < Standing.OWN else ()
        near = {index for c in rivals for index in naming[c]}
        overriding = [claims[index] for index in near if _overrides(claims[index], claim)]
        yield from _remainder(claim.rule, overriding) if overriding else [claim.rule]
