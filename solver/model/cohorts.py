"""A school's groups, some of which share pupils, as cohorts."""

from collections.abc import Iterable, Sequence

from solver.model.parts import Cohort

MOST_PATHS = 24  # of one base group


def with_overlaps(groups: Sequence[Cohort], pairs: Iterable[tuple[int, int]]) -> tuple[Cohort, ...]:
    """The groups, and then a cohort for the pupils whom each pair has in common."""

    def shared(a: int, b: int) -> Cohort:
        one, other = groups[a], groups[b]
        return Cohort(
            f"{one.key}+{other.key}",
            f"Pupils in {one.name} and {other.name}",
            classes=tuple(dict.fromkeys(one.classes + other.classes)),
            joins=(a, b),
        )

    distinct = sorted({(min(pair), max(pair)) for pair in pairs if pair[0] != pair[1]})
    return (*groups, *(shared(a, b) for a, b in distinct))


def options_of(cohorts: Sequence[Cohort], group: int) -> list[int]:
    """The optional groups that take pupils from a base group."""
    if cohorts[group].optional:
        return []
    partners = (sum(cohort.joins) - group for cohort in cohorts if group in cohort.joins)
    return [other for other in partners if cohorts[other].optional]


def week_of(cohorts: Sequence[Cohort], group: int) -> tuple[int, ...]:
    """The classes that any pupil of a base group attends; of another cohort, its own."""
    return _classes(cohorts, [group, *options_of(cohorts, group)])


def pupil_weeks(cohorts: Sequence[Cohort], group: int) -> list[tuple[int, ...]]:
    """The different sets of classes that the group's pupils can have.

    A pupil takes as many options as go together, but may do without those that have no
    alternative. With too many ways to choose, the group has one week that holds them all.
    """
    options = [other for other in options_of(cohorts, group) if cohorts[other].classes]
    together = {frozenset(cohort.joins) for cohort in cohorts}
    paths = {frozenset[int]()}
    for new in options:
        paths |= {frozenset(o for o in path if {o, new} in together) | {new} for path in paths}
        paths = {path for path in paths if not any(path < other for other in paths)}
        if len(paths) > MOST_PATHS:
            return [week_of(cohorts, group)]
    extras = frozenset.intersection(*paths)
    paths |= {path - extras for path in paths}
    return sorted({_classes(cohorts, [group, *path]) for path in paths})


def pupil_shares(cohorts: Sequence[Cohort]) -> dict[tuple[int, ...], float]:
    """What each pupil's week weighs, so that a base group weighs 1 however many it has."""
    groups = (k for k, one in enumerate(cohorts) if not (one.optional or one.joins))
    weeks = (pupil_weeks(cohorts, group) for group in groups)
    return {week: 1 / len(own) for own in weeks for week in own}


def _classes(cohorts: Sequence[Cohort], groups: Iterable[int]) -> tuple[int, ...]:
    return tuple(sorted({c for group in groups for c in cohorts[group].classes}))
