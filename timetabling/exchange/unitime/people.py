"""<staff>, <lastLikeCourseDemand> and <studentEnrollments>."""

from collections import defaultdict

from django.utils.translation import gettext as _

from solver.formats import xml
from solver.formats.xml import Element
from timetabling.domain.sheets.layout import BATCH
from timetabling.exchange.unitime import references
from timetabling.exchange.unitime.batch import Batch
from timetabling.exchange.unitime.register import fitting, store
from timetabling.exchange.unitime.values import needed, words
from timetabling.models import Demand, Student
from timetabling.models.base import NAME_LENGTH
from timetabling.storage.bulk import insert_rows

NAME = ("firstName", "middleName", "lastName")


def read_staff(batch: Batch, root: Element) -> None:
    for element in root.iterfind("staffMember"):
        id_ = needed(element, "externalId")
        row = batch.instructors.put(element, id_, id_, name=words(element, *NAME))
        if owner := references.department(batch, element, words(element, "department")):
            store(row, department_id=owner.pk)


def read_demands(batch: Batch, root: Element) -> None:
    wanted: dict[int, set[int]] = defaultdict(set)
    for outer, student in _students(batch, root):
        found = (
            references.course(batch, e, "courseNumber") for e in outer.iterfind("studentCourse")
        )
        wanted[student] |= {references.offering_id(course) for course in found if course}
    _replace_demands(batch, wanted)


def read_enrollments(batch: Batch, root: Element) -> None:
    structure, seats = references.Structure(batch), batch.assignments.enrollments
    wanted: dict[int, set[int]] = defaultdict(set)
    for outer, student in _students(batch, root):
        if student not in wanted:
            wanted[student], seats[student] = set(), set()
        for element in outer.iterfind("class"):
            item = structure.klass(element)
            if item and item.subpart_id:
                wanted[student].add(structure.subparts[item.subpart_id].configuration.offering_id)
                seats[student].add(item.pk)
            elif item:
                batch.unused(element, _("%s belongs to no course, so nobody enrolls in it.") % item)
    batch.assignments.file = batch.assignments.file or batch.file
    _replace_demands(batch, wanted)


def _students(batch: Batch, root: Element) -> list[tuple[Element, int]]:
    """Each <student> with the id of its row, which is created if need be."""
    known = {row.code: row for row in batch.term.students.all()}
    listed = []
    for element in root.iterfind("student"):
        code = fitting(element, needed(element, "externalId"))
        name = fitting(element, words(element, *NAME), NAME_LENGTH)
        if code not in known:
            known[code] = Student(
                term=batch.term, code=code, name=name, generated=False, retired=False
            )
        elif known[code].generated:
            raise xml.fail(element, _("%s is a generated student") % code, _("Use another id."))
        elif name:
            store(known[code], name=name)
        listed.append((element, known[code]))
    Student.objects.bulk_create([row for row in known.values() if row.pk is None], BATCH)
    return [(element, row.pk) for element, row in listed]


def _replace_demands(batch: Batch, wanted: dict[int, set[int]]) -> None:
    """A demand that stays keeps its weights."""
    rows = Demand.objects.filter(student__term=batch.term)
    had = {(s, o): pk for pk, s, o in rows.values_list("id", "student_id", "offering_id")}
    dropped = [pk for (s, o), pk in had.items() if s in wanted and o not in wanted[s]]
    for at in range(0, len(dropped), BATCH):
        Demand.objects.filter(pk__in=dropped[at : at + BATCH]).delete()
    insert_rows(
        Demand,
        ("student_id", "offering_id", "weight", "importance"),
        [(s, o, 1.0, 1.0) for s, own in wanted.items() for o in sorted(own) if (s, o) not in had],
    )
