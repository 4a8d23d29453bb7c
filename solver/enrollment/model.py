"""One year of a curriculum, and the courses that its students want."""

from dataclasses import KW_ONLY, dataclass
from fractions import Fraction

from solver.errors import InputError

MAX_STUDENTS, MAX_COURSES = 20_000, 1_000  # in one classification
Taken = frozenset[str]  # one student's courses


def nearest(value: Fraction) -> int:
    """Halves round up."""
    return (2 * value.numerator + value.denominator) // (2 * value.denominator)


@dataclass(frozen=True, slots=True)
class CourseDemand:
    """A course, wanted by a percentage of the students or by a number of them, and its groups."""

    course: str
    percent: Fraction | None = None
    heads: int | None = None
    together: tuple[str, ...] = ()
    one_of: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        given = [amount for amount in (self.percent, self.heads) if amount is not None]
        if len(given) != 1 or given[0] < 0:
            remedy = "Give either a percentage or a head count, of 0 or more."
            raise InputError(f"The demand for {self.course} cannot be used", remedy)

    def share(self, students: int) -> Fraction:
        """The part of so many students that takes the course, which is at most all of them."""
        if self.percent is not None:
            return min(Fraction(self.percent) / 100, Fraction(1))
        return Fraction(min(self.heads or 0, students), students or 1)


@dataclass(frozen=True, slots=True)
class Classification:
    """`students` includes the `real` ones, whose own requests are known and stay as they are.

    `last_year` holds what each student took in the last like term, and `past_weight`, from 0
    to 1, is how far its overlaps replace those of independent choice. A double major has the
    groups of each of its `majors`, and none of its own.
    """

    curriculum: str
    name: str
    students: int
    courses: tuple[CourseDemand, ...]
    _: KW_ONLY
    last_year: tuple[Taken, ...] = ()
    past_weight: Fraction = Fraction(0)
    real: tuple[Taken, ...] = ()
    majors: tuple["Classification", ...] = ()

    def __post_init__(self) -> None:
        if not 0 <= self.students <= MAX_STUDENTS:
            remedy = f"Use 0 to {MAX_STUDENTS:,}, or split it."
            raise InputError(f"{self.label} has {self.students:,} students", remedy)
        if len(self.courses) > MAX_COURSES:
            remedy = f"Keep at most {MAX_COURSES:,}."
            raise InputError(f"{self.label} has {len(self.courses):,} courses", remedy)
        if len({row.course for row in self.courses}) < len(self.courses):
            raise InputError(f"{self.label} lists a course twice", "Keep one row for each course.")
        if not 0 <= self.past_weight <= 1:
            raise InputError("The weight of last year is out of range", "Use 0 to 1.")

    @property
    def label(self) -> str:
        return f"{self.curriculum}/{self.name}"

    @property
    def shares(self) -> dict[str, Fraction]:
        return {row.course: row.share(self.students) for row in self.courses}

    @property
    def heads(self) -> dict[str, int]:
        return {course: nearest(share * self.students) for course, share in self.shares.items()}
