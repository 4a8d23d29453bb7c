"""The term itself: its dates, and which UniTime session it stands for."""

from collections.abc import Sequence
from dataclasses import asdict
from datetime import date, timedelta

from django.conf import settings
from django.db import IntegrityError
from django.utils import timezone
from django.utils.translation import gettext as _

from solver import InputError
from solver.formats.cpsolver.reader import WEIGHTS
from solver.formats.itc2019.vocabulary import MAX_WEEKS
from solver.formats.xml import Element
from timetabling.exchange.unitime import values
from timetabling.exchange.unitime.batch import Batch
from timetabling.exchange.unitime.documents import SESSION, Document, session_name
from timetabling.exchange.unitime.register import store
from timetabling.models import Holiday, Term
from timetabling.snapshot.calendar import count_weeks, monday_of, next_semester_start
from timetabling.storage.tables import WEIGHT_PREFIX
from timetabling.storage.writing import name_taken

FORMAT = "unitime"
USUAL_SPAN = timedelta(weeks=15, days=-1)


def create_term(name: str, documents: Sequence[Document]) -> Term:
    """Its dates are a guess, which stands until a session setup gives them."""
    named: list[date] = []
    for document in documents:
        try:
            for element in document.root.xpath("//class/date | //datePattern/dates"):
                named += values.date_range(element, named[0] if named else None)
        except InputError as error:
            error.file = document.file
            raise
    start = monday_of(min(named)) if named else next_semester_start(timezone.localdate())
    end = min(max([start + USUAL_SPAN, *named]), start + timedelta(weeks=MAX_WEEKS, days=-1))
    try:
        return Term.objects.create(
            name=name,
            starts_on=start,
            ends_on=end,
            time_zone=settings.TIME_ZONE,
            source_format=FORMAT,
            overbooking=True,  # UniTime seats every student
            **{WEIGHT_PREFIX + criterion: value for criterion, value in asdict(WEIGHTS).items()},
        )
    except IntegrityError as error:
        raise name_taken(name) from error


def note_sessions(batch: Batch, documents: Sequence[Document]) -> None:
    """The session setup names the term's session. Without one, the first file ever does."""
    headers = [{name: values.words(d.root, name)[:100] for name in SESSION} for d in documents]
    for document, header in zip(documents, headers, strict=True):
        if session_name(header) and (document.kind == "sessionSetup" or not batch.memory.session):
            batch.memory.session = header
    own = session_name(batch.memory.session)
    if others := sorted({session_name(header) for header in headers} - {own, ""}):
        note = _("This term stands for %(own)s, but some files are for %(others)s.")
        batch.notes.append(note % {"own": own, "others": ", ".join(others)})


def read_session(batch: Batch, element: Element) -> None:
    term = batch.term
    last = "classEndDate" if values.words(element, "classEndDate") else "endDate"
    start, end = values.day(element, "startDate"), values.day(element, last)
    if end < start or count_weeks(start, end) > MAX_WEEKS:
        raise values.refuse(element, last, _("End within %d weeks of the start.") % MAX_WEEKS)
    if monday_of(start) != term.first_monday and term.timetables.exists():
        batch.notes.append(
            _("The term has moved, and its classes' dates with it. Import the timetable again.")
        )
    store(term, starts_on=start, ends_on=end)
    listed = {
        values.date_range(day, start): _("Holiday") if day.tag == "holiday" else _("Break")
        for day in element.xpath("holidays/holiday | holidays/break")
    }
    for row in term.holidays.all():
        if listed.pop((row.starts_on, row.ends_on), None) is None:
            row.delete()
    Holiday.objects.bulk_create(
        Holiday(term=term, name=name, starts_on=first, ends_on=final)
        for (first, final), name in listed.items()
    )
