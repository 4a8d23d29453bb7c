"""Preferences on times and rooms. The hard ones all allow the hidden timetable."""

from random import Random

from timetabling.snapshot import records as r
from timetabling.snapshot.levels import Level
from timetabling.snapshot.term import Snapshot
from timetabling.snapshot.times import week_slots
from timetabling.synthetic.calendar import FRI, MON, THU, TUE, WED, WEEKDAYS, WORKING_WEEK, at
from timetabling.synthetic.campus import FEATURES, GROUPS, Campus
from timetabling.synthetic.planting import Spot
from timetabling.synthetic.sections import Group
from timetabling.synthetic.shapes import Shape

Block = tuple[int, int, int]


def _block(days: int, start: float, end: float) -> Block:
    return days, at(start), at(end - start)


USUAL_TASTES = (  # how many subparts have each
    (0.7, Level.DISCOURAGED, _block(WORKING_WEEK, 8, 9)),
    (0.6, Level.PREFERRED, _block(WORKING_WEEK, 10, 12)),
    (0.6, Level.STRONGLY_DISCOURAGED, _block(WORKING_WEEK, 17, 19)),
    (0.5, Level.STRONGLY_DISCOURAGED, _block(FRI, 15, 19)),
)
PARTS_OF_THE_WEEK = (
    _block(WORKING_WEEK, 8, 13),
    _block(WORKING_WEEK, 13, 19),
    _block(WORKING_WEEK, 10, 15),
    *(_block(days, 8, 19) for days in (MON | TUE, TUE | WED, WED | THU, THU | FRI, MON | WED)),
)
SOFT = (Level.STRONGLY_PREFERRED, Level.PREFERRED, Level.DISCOURAGED, Level.STRONGLY_DISCOURAGED)


def narrowed(choices: int, usual: int) -> float:
    """The chance that a hard preference cuts down so many choices."""
    return 0.95 if choices > usual else 0.15


def add_time_wishes(
    term: Snapshot, shape: Shape, groups: list[Group], spots: dict[int, Spot], random: Random
) -> None:
    wishes = term.time_preferences
    for group in groups:
        wishes += (
            r.TimePreference(level, *block, subpart_id=group.id)
            for share, level, block in USUAL_TASTES
            if random.random() < share
        )
        choices = len(group.times())
        for c in group.classes:
            slots = week_slots(*spots[c].when[:3])
            around = [block for block in PARTS_OF_THE_WEEK if not slots & ~week_slots(*block)]
            if around and random.random() < narrowed(choices, shape.usual_times):
                wishes.append(r.TimePreference(Level.REQUIRED, *random.choice(around), klass_id=c))
    busy = [0] * len(term.instructors)
    for c, instructor in term.class_instructors:
        busy[instructor] |= week_slots(*spots[c].when[:3])
    for instructor, slots in enumerate(busy):
        for day in random.sample(WEEKDAYS, random.randint(0, 2)):
            block = _block(day, *random.choice(((8, 12), (12, 19))))
            may_refuse = not slots & week_slots(*block)
            level = random.choice((*SOFT, Level.PROHIBITED) if may_refuse else SOFT)
            wishes.append(r.TimePreference(level, *block, instructor_id=instructor))


def add_room_wishes(
    term: Snapshot,
    shape: Shape,
    groups: list[Group],
    campus: Campus,
    spots: dict[int, Spot],
    random: Random,
) -> None:
    wishes = term.room_preferences
    for group in groups:
        used = [space for c in group.classes if (space := spots[c].space)]
        if not used:
            continue
        pool, id_ = campus.pool(group.course.unit, group.part.space, group.limit), group.id
        wishes.append(
            r.RoomPreference(Level.REQUIRED, group_id=GROUPS[pool.space].id, subpart_id=id_)
        )
        for feature in random.sample(list(FEATURES), random.randint(0, 2)):
            everywhere = all(feature.id in space.features for space in used)
            level = Level.REQUIRED if everywhere else Level.PREFERRED
            wishes.append(r.RoomPreference(level, feature_id=feature.id, subpart_id=id_))
        fitting = [space for space in campus.pools[pool] if space.capacity >= group.limit]
        buildings = sorted({space.building for space in used})
        if pool.site is None and random.random() < narrowed(len(fitting), shape.usual_rooms):
            wishes += (
                r.RoomPreference(Level.REQUIRED, building_id=b, subpart_id=id_) for b in buildings
            )
        elif pool.site is None:
            building = random.choice(fitting).building
            wishes.append(r.RoomPreference(Level.PREFERRED, building_id=building, subpart_id=id_))
        if random.random() < 0.3:
            room, c = random.choice(fitting).id, random.choice(group.classes)
            wishes.append(r.RoomPreference(random.choice(SOFT), room_id=room, klass_id=c))
    for instructor in term.instructors:
        if random.random() < 0.2:
            liked = random.choice(list(FEATURES)).id
            wishes.append(
                r.RoomPreference(Level.PREFERRED, feature_id=liked, instructor_id=instructor.id)
            )
