"""Target against generated overlap, for each pair of a classification's courses."""

from dataclasses import dataclass

from timetabling.domain.curricula.enrollments import compare_overlaps
from timetabling.models import Classification


@dataclass
class Overlap:
    courses: tuple[str, str]
    target: int
    generated: int

    @property
    def difference(self) -> int:
        return self.generated - self.target


@dataclass
class Overlaps:
    classification: Classification
    heads: dict[str, int]
    pairs: list[Overlap]

    @property
    def distance(self) -> int:
        return sum(abs(pair.difference) for pair in self.pairs)


def overlaps_of(classification: Classification) -> Overlaps:
    (heads, targets), found = compare_overlaps(classification)
    pairs = [Overlap(pair, target, found[frozenset(pair)]) for pair, target in targets.items()]
    return Overlaps(classification, heads, pairs)
