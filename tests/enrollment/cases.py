"""Classifications for tests, typed briefly or drawn at random."""

from fractions import Fraction

from hypothesis import strategies as st

from solver.enrollment import Classification, CourseDemand


def course(name, demand, together="", one_of=""):
    """`demand` is a head count or a text such as "40%". Each letter is a group."""
    amount = (Fraction(demand[:-1]), None) if isinstance(demand, str) else (None, demand)
    return CourseDemand(name, *amount, tuple(together), tuple(one_of))


def year(students, *courses, curriculum="P", **more):
    return Classification(curriculum, "01", students, courses, **more)


def taking(*students):
    """Each letter is a course."""
    return tuple(map(frozenset, students))


@st.composite
def small_years(draw, most_students=6, most_courses=6):
    students = draw(st.integers(1, most_students))
    demands = st.integers(0, students) | st.integers(0, 1000).map(lambda n: f"{n / 10}%")
    groups = st.sampled_from(["", "", "", "x", "y", "xy"])
    names = "ABCDEFGHIJKL"[: draw(st.integers(3, most_courses))]
    return year(students, *(course(c, draw(demands), draw(groups), draw(groups)) for c in names))
