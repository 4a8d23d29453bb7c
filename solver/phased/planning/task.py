"""What phase 2 is asked: a problem, and the groups of students that must get through it."""

import math
from dataclasses import dataclass

from solver.errors import InputError
from solver.model import Problem
from solver.model.validation import validate


@dataclass(frozen=True, slots=True)
class Need:
    """A course on a group's list, as an index into the problem's courses.

    Without a `subject`, as for a main lecture, its sections add nothing to the mix.
    `classes` are the sections that the group may use; None allows all.
    """

    course: int
    subject: str = ""
    classes: frozenset[int] | None = None

    @property
    def stake(self) -> int:
        """Where a group must miss something, a main lecture counts as two courses."""
        return 1 if self.subject else 2


@dataclass(frozen=True, slots=True)
class Group:
    """A quantum: `size` students who stay together in every course."""

    name: str
    size: int
    subjects: tuple[str, ...]
    needs: tuple[Need, ...]

    def second_subjects(self, need: Need) -> set[str]:
        return set(self.subjects) - {need.subject} if need.subject else set()


@dataclass(frozen=True)
class Task:
    """`alpha` weighs an isolated lecture, and `beta` a second subject in a section.

    `cap` is the most sections of one course that may meet at once.
    `starts` are the slots at which the periods of a day begin.
    """

    problem: Problem
    groups: tuple[Group, ...]
    alpha: float = 1
    beta: float = 1
    cap: int | None = None
    starts: tuple[int, ...] = ()

    def course_name(self, index: int) -> str:
        """With its code, where another course has the same name."""
        course = self.problem.courses[index]
        alike = sum(other.name == course.name for other in self.problem.courses)
        return course.name if alike == 1 else f"{course.name} ({course.key})"

    def validate(self) -> None:
        validate(self.problem)
        if not all(0 <= weight < math.inf for weight in (self.alpha, self.beta)):
            raise InputError("A weight of the plan is not valid", "Use 0 or more.")
        if self.cap is not None and self.cap < 1:
            raise InputError("The cap on a course's sections at once is below 1", "Use 1 or more.")
        for group in self.groups:
            courses = {need.course for need in group.needs}
            if group.size < 1:
                raise InputError(f"{group.name} has no students", "Give it 1 or more.")
            if len(courses) < len(group.needs):
                raise InputError(f"{group.name} takes a course twice", "Remove one of the two.")
            if not all(0 <= course < len(self.problem.courses) for course in courses):
                raise InputError(f"{group.name} takes a course that is not there", "Remove it.")
