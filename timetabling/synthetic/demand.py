"""Departments, their courses, and the students who want them by way of their programmes."""

import math
from collections import Counter, defaultdict
from dataclasses import dataclass, field
from itertools import accumulate, combinations
from random import Random
from typing import NamedTuple

from timetabling.snapshot import records as r
from timetabling.snapshot.term import Snapshot
from timetabling.synthetic.shapes import COHORT_COURSES, COHORT_LAYOUTS, Layout, Menu, Shape
from timetabling.synthetic.vocabulary import COMMON, SUBJECTS, TITLES, Subject, numbered, person

VISITING = 0.03  # the share of students who take their common electives at the next school
SINGLE_MAJOR_PULL = 0.5


class Unit(NamedTuple):
    """A department. Those of one `site` in a school share their classrooms."""

    id: int
    subject: Subject
    school: int
    site: int


@dataclass
class Course:
    id: int
    unit: Unit
    year: int
    layout: Layout
    compulsory: bool = False
    cohort: int | None = None
    students: list[int] = field(default_factory=list)


class Classification(NamedTuple):
    """One year of a programme."""

    majors: tuple[int, ...]
    year: int


class Choice:
    """A menu, filled with courses."""

    def __init__(self, menu: Menu, courses: list[Course]) -> None:
        self.menu, self.courses = menu, courses
        self._odds = list(accumulate(n**-menu.skew for n in range(1, len(courses) + 1)))

    def draw(self, random: Random) -> list[Course]:
        count = min(len(self.courses), int(self.menu.taken + random.random()))
        if count == len(self.courses):
            return self.courses
        chosen: dict[int, Course] = {}
        while len(chosen) < count:
            (course,) = random.choices(self.courses, cum_weights=self._odds)
            chosen[course.id] = course
        return list(chosen.values())


class Year(NamedTuple):
    """What a curriculum is written from."""

    group: Classification
    students: int
    choices: list[Choice]


class Demand:
    """Adds departments, offerings and cohorts to the term, and students or else `years`."""

    def __init__(self, term: Snapshot, shape: Shape, scale: float, random: Random) -> None:
        self.units: list[Unit] = []
        self.courses: list[Course] = []
        self.classifications: list[Classification] = []
        self.years: list[Year] = []
        self._term, self._shape, self._random = term, shape, random
        self._menus: dict[tuple[int, int], list[Choice]] = {}  # by unit and year
        self._offered: Counter[tuple[int, int]] = Counter()
        self._decks: dict[tuple[Layout, ...], list[Layout]] = defaultdict(list)
        schools = math.ceil(scale)
        self._share = scale / schools
        opened = [self._add_school(school) for school in range(schools)]
        for school, (common, majors) in enumerate(opened):
            self._add_students(majors, common, neighbour=opened[school - 1][0])

    def _scaled(self, count: int, least: int) -> int:
        return max(least, round(count * self._share))

    def _add_school(self, school: int) -> tuple[Unit, list[Unit]]:
        shape, years = self._shape, [year for degree in self._shape.degrees for year in degree]
        majors = [
            self._add_unit(subject, school, n // shape.subjects_per_building)
            for n, subject in enumerate(SUBJECTS[: self._scaled(shape.subjects, 2)])
        ]
        common = self._add_unit(COMMON, school, majors[-1].site + (majors[-1].site > 0))
        for year in years:
            for unit in majors:
                self._menus[unit.id, year] = [
                    self._fill(menu, menu.courses, unit, year) for menu in shape.major_menus
                ]
            self._menus[common.id, year] = [
                self._fill(menu, self._scaled(menu.courses, math.ceil(menu.taken)), common, year)
                for menu in shape.common_menus
            ]
        for n in range(self._scaled(shape.cohorts, 3)):
            self._add_cohort(majors[n % len(majors)], year=1 + n // len(majors))
        return common, majors

    def _add_unit(self, subject: Subject, school: int, site: int) -> Unit:
        unit = Unit(len(self.units), subject, school, site)
        self.units.append(unit)
        code, name = numbered(subject.code, school, ""), numbered(subject.name, school)
        self._term.departments.append(r.Item(unit.id, code, name))
        return unit

    def _fill(self, menu: Menu, count: int, unit: Unit, year: int) -> Choice:
        courses = [self._add_course(unit, year, menu.layouts) for _ in range(count)]
        for course in courses:
            course.compulsory = menu.compulsory
        return Choice(menu, courses)

    def _add_course(self, unit: Unit, year: int, layouts: tuple[Layout, ...]) -> Course:
        course = Course(len(self.courses), unit, year, self._deal(layouts))
        self.courses.append(course)
        before = sum(self._offered[unit.id, y] for y in range(self._shape.degrees[-1].stop))
        self._offered[unit.id, year] += 1
        turn, topic = divmod(before, len(unit.subject.topics))
        round_, title = divmod(turn, len(TITLES))
        name = numbered(TITLES[title].format(unit.subject.topics[topic]), round_)
        prefix = self._term.departments[unit.id].code + ("-" if unit.school else "")
        code = f"{prefix}{year}{self._offered[unit.id, year]:02d}"
        self._term.offerings.append(r.Offering(course.id, code, name, unit.id))
        if self._random.random() < 0.04:
            self._term.cross_listings.append(r.CrossListing(course.id, f"{code}H", name))
        return course

    def _deal(self, layouts: tuple[Layout, ...]) -> Layout:
        """Deal from a shuffled deck, so that every seed gets nearly the same mix."""
        deck = self._decks[layouts]
        if not deck:
            deck += (layout for layout in layouts for _ in range(layout.share))
            self._random.shuffle(deck)
        return deck.pop()

    def _add_cohort(self, unit: Unit, year: int) -> None:
        """A closed group, with courses of its own."""
        id_, department = len(self._term.cohorts), self._term.departments[unit.id]
        name = f"{department.name} diploma, year {year}"
        self._term.cohorts.append(r.Cohort(id_, f"{department.code}-D{year}", name))
        for _ in range(COHORT_COURSES):
            self._add_course(unit, year, COHORT_LAYOUTS).cohort = id_

    def _programme_years(self, majors: list[Unit]) -> list[Classification]:
        shape, ids = self._shape, [unit.id for unit in majors]
        programmes: list[tuple[tuple[int, ...], range]]
        programmes = [((major,), degree) for major in ids for degree in shape.degrees]
        pairs = [(pair, degree) for pair in combinations(ids, 2) for degree in shape.degrees]
        wanted = self._scaled(shape.programmes, len(programmes)) - len(programmes)
        doubles = self._random.sample(pairs, min(wanted, len(pairs)))
        programmes += doubles
        # The newest programmes have nobody in their last year yet.
        usual = len(programmes) * shape.classifications / shape.programmes
        surplus = round(sum(len(degree) for _, degree in programmes) - usual)
        newest = set(doubles[: max(0, surplus)])
        return [
            Classification(subjects, year)
            for subjects, degree in programmes
            for year in (degree[:-1] if (subjects, degree) in newest else degree)
        ]

    def _add_students(self, majors: list[Unit], common: Unit, neighbour: Unit) -> None:
        random, term, groups = self._random, self._term, self._programme_years(majors)
        self.classifications += groups
        pull = [
            random.lognormvariate(0, 0.6) * (SINGLE_MAJOR_PULL if len(group.majors) == 1 else 1)
            for group in groups
        ]
        others = self._scaled(self._shape.students, len(groups)) - len(groups)
        everyone = sorted(groups + random.choices(groups, pull, k=others))
        if self._shape.from_curricula:
            for group, size in Counter(everyone).items():
                self.years.append(Year(group, size, self._choices(group, common, neighbour)))
            return
        for group in everyone:
            id_ = len(term.students)
            code = f"S{id_ + 1:05d}"
            term.students.append(r.Student(id_, code, f"{person(random)} ({code})"))
            menus = self._choices(group, common, neighbour)
            for course in (course for choice in menus for course in choice.draw(random)):
                course.students.append(id_)
                term.demands.append(r.Demand(id_, course.id))

    def _choices(self, group: Classification, common: Unit, neighbour: Unit) -> list[Choice]:
        subjects, year = group
        menus = [choice for major in subjects for choice in self._menus[major, year]]
        away = neighbour if self._random.random() < VISITING else common
        both = zip(self._menus[common.id, year], self._menus[away.id, year], strict=True)
        return menus + [here if here.menu.compulsory else there for here, there in both]
