"""Curricula as a faculty would enter them: one for each major, and for most pairs of majors."""

from collections import Counter
from random import Random

from timetabling.snapshot import records as r
from timetabling.snapshot.term import Snapshot, grouped
from timetabling.synthetic.demand import Choice, Course, Demand, Year
from timetabling.synthetic.shapes import Shape

DEGREES = (("B", "Bachelor"), ("M", "Master"))
AS_COMBINATIONS = 2  # so many double majors have no curriculum of their own
UNLISTED = 0.14  # the share of optional courses that a classification leaves out
PROJECTED = 0.3  # the share of single majors whose size comes from last year's


class Programmes:
    def __init__(self, term: Snapshot, shape: Shape, demand: Demand, random: Random) -> None:
        self._term, self._shape, self._demand, self._random = term, shape, demand, random
        self._ids: dict[tuple[tuple[int, ...], int], int] = {}  # by majors and year
        self._groups: dict[tuple[int, str, str], int] = {}

    def add_all(self) -> None:
        degree_of = {year: n for n, degree in enumerate(self._shape.degrees) for year in degree}
        programmes = grouped(
            self._demand.years, lambda y: (y.group.majors, degree_of[y.group.year])
        )
        doubles = [key for key in programmes if len(key[0]) > 1]
        combined = [year for key in doubles[:AS_COMBINATIONS] for year in programmes.pop(key)]
        more: Counter[tuple[tuple[int, ...], int]] = Counter()
        for (majors, number), students, _ in combined:
            more.update({((major,), number): students for major in majors})
        for (majors, degree), years in programmes.items():
            sized = [year._replace(students=year.students + more[year.group]) for year in years]
            self._add_curriculum(majors, degree, sized)
        for (majors, number), students, _ in combined:
            first, second = (self._ids[(major,), number] for major in majors)
            rows = self._term.combinations
            rows.append(r.Combination(len(rows), first, second, students))

    def _add_curriculum(self, majors: tuple[int, ...], degree: int, years: list[Year]) -> None:
        term, id_ = self._term, len(self._term.curricula)
        codes, names = zip(*(term.departments[major][1:] for major in majors), strict=True)
        letter, area = DEGREES[degree]
        code, name = "-".join((letter, *codes)), f"{' and '.join(names)} ({area})"
        term.curricula.append(r.Curriculum(id_, code, name, area, list(names), majors[0]))
        for position, year in enumerate(years):
            classification = self._add_classification(id_, position, year)
            chosen = 0
            for choice in year.choices:
                if choice.menu.compulsory:
                    self._add_compulsory(classification, choice)
                elif choice.menu.one_of:
                    chosen += 1
                    self._add_electives(classification, choice, year.students, chosen)
                else:
                    self._add_options(classification, choice)

    def _add_classification(self, curriculum: int, position: int, year: Year) -> r.Classification:
        term, random = self._term, self._random
        id_ = self._ids[year.group] = len(term.classifications)
        last = max(1, round(year.students * random.uniform(0.8, 1.2)))
        code, name = f"{position + 1:02d}", f"Year {position + 1}"
        row = r.Classification(id_, code, name, curriculum, position, last, None, year.students)
        if len(year.group.majors) == 1:
            if random.random() < PROJECTED:
                row = row._replace(projection=round(100 * year.students / last, 1), requested=None)
            for n in range(last):
                taken = (course for choice in year.choices for course in choice.draw(random))
                term.past_enrollments += (
                    r.PastEnrollment(id_, f"P{id_}-{n + 1}", self._code(course)) for course in taken
                )
        term.classifications.append(row)
        return row

    def _add_compulsory(self, year: r.Classification, choice: Choice) -> None:
        for course in choice.courses:
            self._add_cell(year, course, "compulsory", percent=100)

    def _add_electives(
        self, year: r.Classification, choice: Choice, students: int, number: int
    ) -> None:
        heads = Counter(course.id for _ in range(students) for course in choice.draw(self._random))
        for course in choice.courses:
            row = self._add_cell(year, course, "elective", heads=heads[course.id])
            self._add_to_group(row, f"Elective {year.position + 1}.{number}", "one_of")

    def _add_options(self, year: r.Classification, choice: Choice) -> None:
        """The last two are a course and its workshop, which are taken together."""
        random = self._random
        usual = 100 * choice.menu.taken / len(choice.courses) / (1 - UNLISTED)
        apart, pair = choice.courses[:-2], choice.courses[-2:]
        for courses in (*([course] for course in apart), pair):
            if random.random() < UNLISTED:
                continue
            percent = min(80, round(usual * random.uniform(0.3, 1.7)))
            for course in courses:
                row = self._add_cell(year, course, "optional", percent=percent)
                if len(courses) > 1:
                    self._add_to_group(row, f"Pair {year.position + 1}", "together")

    def _code(self, course: Course) -> str:
        return self._term.offerings[course.id].code

    def _add_cell(
        self,
        year: r.Classification,
        course: Course,
        role: str,
        percent: float | None = None,
        heads: int | None = None,
    ) -> r.CurriculumCourse:
        rows, curriculum = self._term.curriculum_courses, year.curriculum_id
        position = rows[-1].position + 1 if rows and rows[-1].curriculum_id == curriculum else 0
        rows.append(r.CurriculumCourse(len(rows), curriculum, position, self._code(course), role))
        self._term.course_demands.append(r.CourseDemand(rows[-1].id, year.id, percent, heads))
        return rows[-1]

    def _add_to_group(self, course: r.CurriculumCourse, name: str, kind: str) -> None:
        groups, key = self._term.course_groups, (course.curriculum_id, name, kind)
        if key not in self._groups:
            self._groups[key] = len(groups)
            groups.append(r.CourseGroup(len(groups), *key))
        self._term.group_memberships.append(r.Link(course.id, self._groups[key]))
