"""<curricula>."""

from django.utils.translation import gettext as _

from solver import InputError
from solver.formats import xml
from solver.formats.xml import Element
from timetabling.domain.curricula.drafts import Column, Draft, Row, read_draft
from timetabling.domain.curricula.storing import save_curriculum
from timetabling.exchange.unitime import references
from timetabling.exchange.unitime.batch import Batch
from timetabling.exchange.unitime.register import fitting
from timetabling.exchange.unitime.values import needed, refuse, words
from timetabling.models import Curriculum
from timetabling.models.curricula import MOST_STUDENTS

GROUP_KINDS = {"OPT": "one_of", "REQ": "together"}


def read_curricula(batch: Batch, root: Element) -> None:
    for element in root.iterfind("curriculum"):
        area = needed(_child(element, "academicArea"), "abbreviation")
        majors = [fitting(one, needed(one, "code")) for one in element.iterfind("major")]
        code = words(element, "abbreviation") or "/".join(filter(None, [area, ",".join(majors)]))
        if not batch.is_first("curriculum", batch.file, code):
            remedy = _("Give each curriculum its own abbreviation.")
            raise xml.fail(element, _("%s is listed twice") % code, remedy)
        stored = batch.term.curricula.filter(code=fitting(element, code)).first()
        draft = read_draft(stored) if stored else Draft(term=batch.term, code=code)
        draft.name = fitting(element, words(element, "name"))
        draft.academic_area, draft.majors = fitting(element, area), majors
        _department(batch, element, draft, stored)
        _grid(batch, element, draft)
        try:
            if not stored or draft != read_draft(stored):
                save_curriculum(draft, batch.by)
        except InputError as error:
            error.line = element.sourceline
            raise


def _child(element: Element, tag: str) -> Element:
    if (child := element.find(tag)) is None:
        raise xml.fail(element, f"<{element.tag}> has no <{tag}>", _("Add one."))
    return child


def _department(batch: Batch, outer: Element, draft: Draft, stored: Curriculum | None) -> None:
    for element in outer.iterfind("department"):
        code, id_ = words(element, "code"), words(element, "externalId")
        found = references.department(batch, element, code, id_)
        if found and not (stored and stored.department_id == found.pk):
            draft.department = found.code


def _grid(batch: Batch, outer: Element, draft: Draft) -> None:
    """What UniTime does not know of, such as a course's role, stays as it is."""
    years = outer.findall("classification")
    columns = {column.code: column for column in draft.classifications}
    roles = {row.code: row.role for row in draft.courses}
    rows: dict[str, Row] = {}
    group_names: dict[str, str] = {}
    draft.classifications = []
    for at, year in enumerate(years):
        code = fitting(year, needed(_child(year, "academicClassification"), "code"))
        column, name = columns.pop(code, Column(code=code)), fitting(year, words(year, "name"))
        column.name = "" if name == code else name
        column.requested = xml.whole(year, "enrollment", within=(0, MOST_STUDENTS))
        draft.classifications.append(column)
        for element in year.iterfind("course"):
            found = references.course(batch, element, "courseNbr")
            code = found.code if found else fitting(element, words(element, "subject", "courseNbr"))
            new = Row(code=code, demands=[""] * len(years), role=roles.get(code, ""))
            row = rows.setdefault(code, new)
            if not 0 <= (share := xml.number(element, "share", 1)) <= 1:
                raise refuse(element, "share", _("Use a number from 0 to 1."))
            row.demands[at] = f"{round(100 * share, 4):g}%"
            for group in element.iterfind("group"):
                _join(row, group, group_names)
    draft.courses = list(rows.values())


def _join(row: Row, group: Element, names: dict[str, str]) -> None:
    id_, kind = needed(group, "id"), words(group, "type").upper() or "OPT"
    if kind not in GROUP_KINDS:
        raise refuse(group, "type", _("Use OPT or REQ."))
    if id_ not in names:
        name = words(group, "name") or id_
        name = f"{name} ({id_})" if name in names.values() else name
        names[id_] = fitting(group, name.replace("|", "/"))
    own = getattr(row, GROUP_KINDS[kind])
    if names[id_] not in own:
        own.append(names[id_])
        own.sort(key=list(names.values()).index)
