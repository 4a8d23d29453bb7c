"""<sessionSetup>: dates, departments, subject areas, and date and time patterns."""

from django.utils.translation import gettext as _

from solver.formats import xml
from solver.formats.xml import Element
from solver.model.time import SLOT_MINUTES, SLOTS_PER_DAY
from timetabling.exchange.unitime import references, values
from timetabling.exchange.unitime.batch import Batch
from timetabling.exchange.unitime.session import read_session
from timetabling.exchange.unitime.values import needed, words


def read_setup(batch: Batch, root: Element) -> None:
    for element in root.iterfind("session"):
        read_session(batch, element)
    for element in root.iterfind("departments/department"):
        code, id_ = needed(element, "code"), words(element, "externalId")
        batch.departments.put(element, code, id_, name=words(element, "name"))
    for element in root.iterfind("subjectAreas/subjectArea"):
        if owner := references.department(batch, element, needed(element, "department")):
            batch.memory.subjects[needed(element, "abbreviation")] = owner.pk
    patterns = root.findall("datePatterns/datePattern")
    for element in sorted(patterns, key=lambda one: one.find("datePattern") is not None):
        _date_pattern(batch, element)
    for element in root.iterfind("timePatterns/timePattern"):
        _time_pattern(batch, element)


def _date_pattern(batch: Batch, element: Element) -> None:
    name, memory = needed(element, "name"), batch.memory
    memory.date_sets.pop(name, None)
    if members := element.findall("datePattern"):
        found = (references.date_patterns(batch, one, needed(one, "name")) for one in members)
        memory.date_sets[name] = [row.code for rows in found for row in rows]
    elif dates := batch.dates(element.iterfind("dates")):
        pattern = batch.date_patterns.put(element, name, dates=dates)
        if xml.flag(element, "default"):
            memory.default_dates = pattern.pk
    else:
        batch.unused(element, _("The date pattern %s has no day in the term.") % name)


def _time_pattern(batch: Batch, element: Element) -> None:
    name, memory = needed(element, "name"), batch.memory
    kind = words(element, "type").replace(" ", "").lower()
    if kind == "exacttime":
        memory.exact_patterns = sorted({*memory.exact_patterns, name})
        return
    nominal = xml.whole(element, "minsPerMeeting", within=(1, values.DAY_MINUTES))
    slots = xml.whole(element, "nbrSlotsPerMeeting", within=(1, SLOTS_PER_DAY))
    length = slots * SLOT_MINUTES
    rest = xml.whole(element, "breakTime", max(0, length - nominal), within=(0, length - 1))
    starts = sorted({values.start_slot(time, "start") for time in element.iterfind("time")})
    if starts and starts[-1] + slots > SLOTS_PER_DAY:
        batch.unused(element, _("Times of %s that end after midnight are left out.") % name)
    pattern = batch.time_patterns.put(
        element,
        name,
        minutes=length - rest,
        break_minutes=rest,
        day_sets=list(dict.fromkeys(values.days(one, "code") for one in element.iterfind("days"))),
        starts=[start for start in starts if start + slots <= SLOTS_PER_DAY],
    )
    memory.nominal_minutes[str(pattern.pk)] = nominal
    standard = {pattern.pk} if kind in ("standard", "") else set()
    memory.standard_patterns = sorted({*memory.standard_patterns} - {pattern.pk} | standard)
