"""The hidden timetable. Rooms and instructors are made to fit it, so it always exists."""

from collections import defaultdict
from random import Random
from typing import NamedTuple

from timetabling.snapshot.term import Snapshot
from timetabling.synthetic.agenda import Agenda, When
from timetabling.synthetic.campus import Campus, Pool, Space
from timetabling.synthetic.sections import Group
from timetabling.synthetic.staff import Staff


class Spot(NamedTuple):
    when: When
    space: Space | None

    @property
    def building(self) -> int | None:
        return self.space.building if self.space else None


def plant(term: Snapshot, groups: list[Group], campus: Campus, random: Random) -> dict[int, Spot]:
    """Place each class, by id. Large ones go first, and so do parents: they are never smaller."""
    staff, spots = Staff(term, random), dict[int, Spot]()
    cohorts: dict[int, Agenda] = defaultdict(Agenda)
    for group in sorted(groups, key=lambda group: -group.limit):
        course, times = group.course, group.times()
        pool = campus.pool(course.unit, group.part.space, group.limit)
        for c in group.classes:
            agenda = Agenda() if course.cohort is None else cohorts[course.cohort]
            parent = term.classes[c].parent_id
            while parent is not None:
                agenda.add(spots[parent].when, spots[parent].building)
                parent = term.classes[parent].parent_id
            random.shuffle(times)
            if group.part.space:
                spot = _in_a_room(campus, pool, group.limit, times, agenda)
            else:
                spot = Spot(_free_time(times, agenda, None), None)
            spots[c] = spot
            agenda.add(spot.when, spot.building)
            staff.assign(c, course, spot.when, spot.building)
    return spots


def _free_time(times: list[When], agenda: Agenda, building: int | None) -> When:
    """There is one: children and cohorts' classes meet once a week, beside at most four others."""
    return next(when for when in times if agenda.allows(when, building))


def _in_a_room(campus: Campus, pool: Pool, size: int, times: list[When], agenda: Agenda) -> Spot:
    candidates = (
        (when, space)
        for space in campus.with_time_left(pool, size, times[0])
        for when in times
        if not space.busy & when.slots and agenda.allows(when, space.building)
    )
    if found := next(candidates, None):
        when, space = found
    else:
        when = _free_time(times, agenda, campus.next_building(pool))
        space = campus.open_room(pool, size, when)
    campus.book(space, when)
    return Spot(when, space)
