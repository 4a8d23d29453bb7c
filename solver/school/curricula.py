"""Reading courses and curricula from a problem's structure."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

from solver.model import Cohort, Problem, Rule, Time
from solver.model.parts import Named
from solver.rules import KINDS
from solver.school import misfits
from solver.school.model import Cell, Period, Week
from solver.search.domains import Domain, domains


@dataclass(frozen=True, slots=True, kw_only=True)
class Lectures(Named):
    """A course in the paper's sense: one-period classes that are alike, no two at once."""

    classes: tuple[int, ...]
    teachers: tuple[int, ...]
    students: int
    times: dict[Cell, float]
    rooms: dict[int, float]
    rules: tuple[Rule, ...]


@dataclass(frozen=True, slots=True, kw_only=True)
class Curriculum(Named):
    courses: tuple[int, ...]
    rules: tuple[Rule, ...]


@dataclass(frozen=True)
class Curricular:
    """A curriculum-based problem. Costs of times and rooms are weighted; rules' are not."""

    problem: Problem
    week: Week
    times: dict[Cell, Time]
    closed: list[frozenset[Cell]]  # for each room
    courses: list[Lectures]
    curricula: list[Curriculum]


def read_curricula(problem: Problem) -> Curricular:
    """Raises `InputError` with what does not fit."""
    misfits.refuse(misfits.misfits(problem))
    used = misfits.owners_of_times(problem)
    periods = sorted({Period(time.start, time.length, time.break_minutes) for time in used})
    starts = [period.start for period in periods]
    cells = {time: (time.days.bit_length() - 1, starts.index(time.start)) for time in used}
    week = Week(1 + max(day for day, _ in cells.values()), tuple(periods))
    closed = [
        frozenset(cell for time, cell in cells.items() if room.is_closed(time, ""))
        for room in problem.rooms
    ]
    cohorts, options = _exclusive_sets(problem), domains(problem)
    on_classes = defaultdict(list)
    for rule in problem.rules:
        on_classes[frozenset(rule.classes)].append(rule)
    courses, keys = [], set[str]()
    for name, classes in _alike(problem, cohorts, options):
        item, domain = problem.classes[classes[0]], options[classes[0]]
        lectures = Lectures(
            unused_key(name.key, keys),
            name.name,
            classes=classes,
            teachers=item.instructors,
            students=problem.space_needed(classes[0]),
            times={cells[time]: cost for time, cost in domain.times.items()},
            rooms={rooms[0]: cost for rooms, cost in domain.spaces.items()},
            rules=tuple(r for r in on_classes[frozenset(classes)] if _is_on_a_course(r)),
        )
        courses.append(lectures)
    course_of = {c: k for k, course in enumerate(courses) for c in course.classes}
    curricula = []
    for cohort in cohorts:
        rules = on_classes.pop(frozenset(cohort.classes), [])  # twins must not count them again
        own = tuple(rule for rule in rules if rule.kind in misfits.CURRICULUM_KINDS)
        members = tuple(sorted({course_of[c] for c in cohort.classes}))
        curricula.append(Curriculum(cohort.key, cohort.name, courses=members, rules=own))
    found = Curricular(problem, week, {c: t for t, c in cells.items()}, closed, courses, curricula)
    misfits.refuse(_left_over(found))
    return found


def unused_key(key: str, taken: set[str]) -> str:
    """A course, a class and a cohort may have the same key, but two parts of a school may not."""
    while key in taken:
        key += "'"
    taken.add(key)
    return key


def _is_on_a_course(rule: Rule) -> bool:
    return rule.kind in (*misfits.COURSE_KINDS, "DifferentDays")


def _exclusive_sets(problem: Problem) -> list[Cohort]:
    """The cohorts, and each rule against overlaps that says something more."""
    found = [cohort for cohort in problem.cohorts if cohort.classes]
    known = [set(classes) for classes in (*(c.classes for c in found), *problem.taught_by)]
    exclusive = (rule for rule in problem.rules if rule.kind in misfits.EXCLUSIVE_KINDS)
    for rule in sorted(exclusive, key=lambda rule: -len(rule.classes)):
        if len(rule.classes) > 1 and not any(other.issuperset(rule.classes) for other in known):
            known.append(set(rule.classes))
            name = f"{problem.classes[rule.classes[0]].name} and others"
            found.append(Cohort(f"apart{len(found) + 1}", name, classes=rule.classes))
    return found


def _alike(
    problem: Problem, cohorts: list[Cohort], options: list[Domain]
) -> Iterator[tuple[Named, tuple[int, ...]]]:
    """Split each course into sets of interchangeable classes."""
    attended, apart = defaultdict(list), defaultdict(list)
    for k, cohort in enumerate(cohorts):
        for c in cohort.classes:
            attended[c].append(k)
    for rule in filter(_is_on_a_course, problem.rules):
        for c in rule.classes:
            apart[c].append(frozenset(rule.classes))
    sets = defaultdict(list)
    for c, (item, domain) in enumerate(zip(problem.classes, options, strict=True)):
        people = frozenset(item.instructors), tuple(attended[c])
        wishes = frozenset(domain.times.items()), frozenset(domain.spaces.items())
        likeness = people, wishes, problem.space_needed(c), frozenset(apart[c])
        is_alone = c not in problem.course_of or not (any(people) or apart[c])
        sets[problem.course_of.get(c), c if is_alone else likeness].append(c)
    parts = Counter(course for course, _ in sets)
    for (course, _), classes in sets.items():
        is_whole = course is not None and parts[course] == 1
        name = problem.courses[course or 0] if is_whole else problem.classes[classes[0]]
        yield name, tuple(classes)


def _left_over(found: Curricular) -> Iterator[str]:
    problem = found.problem
    taken = {id(rule) for course in found.courses for rule in course.rules}
    taken |= {id(rule) for curriculum in found.curricula for rule in curriculum.rules}
    for rule in problem.rules:
        is_curricular = rule.kind in misfits.CURRICULUM_KINDS
        if rule.classes and id(rule) not in taken and (is_curricular or _is_on_a_course(rule)):
            whose = "one cohort" if is_curricular else "one course, all alike"
            words, name = KINDS[rule.kind].words(rule.parameters), problem.classes[rule.classes[0]]
            yield f"the rule that {name.name} and others {words} is not on the classes of {whose}"
    for course in found.courses:
        if all(found.closed[r] >= course.times.keys() for r in course.rooms):
            yield f"{course.name} has no time at which one of its rooms is open"
