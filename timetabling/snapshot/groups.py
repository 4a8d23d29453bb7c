"""A term's cohorts, with those that stand for the pupils whom two groups share."""

from solver.model import Cohort
from solver.model.cohorts import with_overlaps
from timetabling.snapshot.term import Snapshot, positions, targets


def cohorts_of(term: Snapshot) -> tuple[Cohort, ...]:
    """The term's rows come first, in their order."""
    index, classes = positions(term.classes), targets(term.cohort_classes)
    groups = [
        Cohort(
            row.code,
            row.name or row.code,
            classes=tuple(index[c] for c in classes[row.id]),
            optional=row.optional,
        )
        for row in term.cohorts
    ]
    at = positions(term.cohorts)
    return with_overlaps(groups, ((at[a], at[b]) for a, b in term.cohort_overlaps))


def attending(term: Snapshot) -> dict[int | None, list[int]]:
    """The ids of each class's cohorts, and of the base groups from which those draw pupils."""
    optional = {row.id for row in term.cohorts if row.optional}
    pairs = (pair for a, b in term.cohort_overlaps for pair in ((a, b), (b, a)))
    bases = targets((a, b) for a, b in pairs if a in optional and b not in optional)
    return targets((c, one) for own, c in term.cohort_classes for one in (own, *bases[own]))
