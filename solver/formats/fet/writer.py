"""A problem as a .fet file, in the format of FET 6."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from lxml import etree

from solver.formats import xml
from solver.formats.fet.document import Document, Field, Names, add, counted
from solver.formats.fet.grid import DAYS
from solver.formats.fet.losses import note_losses
from solver.formats.fet.overload import note_overfull_rooms
from solver.formats.fet.rooms import add_rooms, room_list, size_of
from solver.formats.fet.rules import add_rules
from solver.formats.fet.times import add_times
from solver.formats.itc2019.losses import Loss
from solver.model import Problem
from solver.model.time import clock

VERSION = "6.8.5"


class Export(NamedTuple):
    data: bytes
    losses: list[Loss]


def losses_of(problem: Problem) -> list[Loss]:
    return _filled(Document(problem, losses_only=True)).losses


def _filled(doc: Document) -> Document:
    note_overfull_rooms(doc)
    note_losses(doc)
    add_times(doc)
    add_rooms(doc)
    add_rules(doc)
    return doc


def export(problem: Problem) -> Export:
    doc = _filled(Document(problem))
    subjects = Names()
    by_course = subjects.of(problem.courses)
    subject_of = [
        by_course[problem.course_of[c]] if c in problem.course_of else subjects.new(item.name)
        for c, item in enumerate(problem.classes)
    ]
    buildings = dict.fromkeys(" ".join(room.building.split()) for room in problem.rooms)
    days = [[("Name", day)] for day in DAYS[: doc.grid.days]]
    hours = [[("Name", clock(start))] for start in doc.grid.starts]
    lists = {
        "Days_List": counted("Number_of_Days", "Day", days),
        "Hours_List": counted("Number_of_Hours", "Hour", hours),
        "Subjects_List": [("Subject", [("Name", name)]) for name in subjects.taken],
        "Activity_Tags_List": [],
        "Teachers_List": [("Teacher", [("Name", name)]) for name in doc.teacher_names.taken],
        "Students_List": [
            ("Year", [("Name", g), ("Number_of_Students", 0)]) for g in doc.group_names.taken
        ],
        "Activities_List": list(_activities(doc, subject_of)),
        "Buildings_List": [("Building", [("Name", name)]) for name in buildings if name],
        "Rooms_List": list(room_list(doc)),
    }
    holder = etree.Element("holder")
    comments = ["Written by Termplan.", *(f"{lost.what}: {lost.effect}" for lost in doc.losses)]
    heading = [("Mode", "Official"), ("Institution_Name", problem.name)]
    add(holder, "fet", [*heading, ("Comments", "\n".join(comments)), *lists.items()])
    root = holder[0]
    root.set("version", VERSION)
    root.extend([doc.time, doc.space])
    return Export(xml.serialise(root), doc.losses)


def _activities(doc: Document, subject_of: list[str]) -> Iterator[Field]:
    problem = doc.problem
    attending: dict[int, list[Field]] = defaultdict(list)
    for name, cohort in zip(doc.groups, problem.cohorts, strict=True):
        for c in set(cohort.classes) if name else ():
            attending[c].append(("Students", name))
    for classes, name in doc.stand_ins.items():
        for c in classes:
            attending[c].append(("Students", name))
    for c, (item, lesson) in enumerate(zip(problem.classes, doc.lessons, strict=True)):
        teachers = [doc.teachers[i] for i in dict.fromkeys(item.instructors)]
        size = size_of(problem, item, lesson)
        for id_ in lesson.ids:
            fields = [
                *(("Teacher", name) for name in teachers),
                ("Subject", subject_of[c]),
                *attending[c],
                ("Duration", lesson.duration),
                ("Total_Duration", lesson.duration),
                ("Id", id_),
                ("Activity_Group_Id", 0),
                ("Number_Of_Students", size),
                ("Active", True),
                ("Comments", item.name),
            ]
            yield "Activity", fields
