"""Importing any set of UniTime's files into a term: all of them, or nothing."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import asdict
from itertools import count

from django.db import transaction
from django.utils.translation import gettext as _

from solver import InputError
from solver.formats.xml import Element
from solver.scoring.wording import join
from timetabling.domain.curricula.storing import lock_curricula
from timetabling.domain.problems import build_problem
from timetabling.exchange.imported import File, Imported, OnProgress, Remark, unwatched
from timetabling.exchange.unitime import usage
from timetabling.exchange.unitime.batch import Batch
from timetabling.exchange.unitime.changes import count_changes
from timetabling.exchange.unitime.curricula import read_curricula
from timetabling.exchange.unitime.documents import Document, header_of, parse
from timetabling.exchange.unitime.inheritance import inherit
from timetabling.exchange.unitime.meetings import read_meetings, read_places
from timetabling.exchange.unitime.memory import memory_of
from timetabling.exchange.unitime.notes import notes_on
from timetabling.exchange.unitime.offerings import read_offerings
from timetabling.exchange.unitime.patterns import Fitter
from timetabling.exchange.unitime.people import read_demands, read_enrollments, read_staff
from timetabling.exchange.unitime.preferences import read_preferences
from timetabling.exchange.unitime.rooms import read_rooms, read_travel
from timetabling.exchange.unitime.session import create_term, note_sessions
from timetabling.exchange.unitime.setup import read_setup
from timetabling.exchange.unitime.sharing import read_sharing
from timetabling.exchange.unitime.version import save_version
from timetabling.models import Term, UniTimeLink
from timetabling.storage.reading import read_snapshot

Steps = Sequence[tuple[str, Callable[[Batch, Element], None]]]

# Each step comes after those that it refers to.
DATA: Steps = (
    ("sessionSetup", read_setup),
    ("buildingsRooms", read_rooms),
    ("staff", read_staff),
    ("offerings", read_offerings),
    ("offerings", read_places),
    ("timetable", read_places),
    ("roomSharing", read_sharing),
    ("traveltimes", read_travel),
    ("preferences", read_preferences),
    ("curricula", read_curricula),
    ("lastLikeCourseDemand", read_demands),
)
ASSIGNMENTS: Steps = (
    ("offerings", read_meetings),
    ("timetable", read_meetings),
    ("studentEnrollments", read_enrollments),
)


LAST_STEPS = 4  # those of `_import` that follow the readers


def import_unitime(
    files: Sequence[File],
    into: Term | str,
    *,
    by: str = "",
    preview: bool = False,
    on_progress: OnProgress = unwatched,
) -> Imported:
    """`into` is a term, or the name for a new one. A preview changes nothing."""
    documents, done = _documents(files), count(1)
    total = LAST_STEPS + sum(
        d.kind == kind for kind, _read in (*DATA, *ASSIGNMENTS) for d in documents
    )

    def advance() -> None:
        on_progress(next(done), total)

    with transaction.atomic():
        is_new = isinstance(into, str)
        term = create_term(into, documents) if isinstance(into, str) else lock_curricula(into)
        imported = _import(Batch(term, memory_of(term), by), documents, is_new, advance)
        if preview:
            transaction.set_rollback(True)
    return imported


def last_import(term: Term) -> Imported:
    """The report of the last import of UniTime's files, which is empty if there has been none."""
    link = UniTimeLink.objects.filter(term=term).first()
    if link is None:
        return Imported(term, {})
    remarks = {key: [Remark(**one) for one in link.report[key]] for key in ("missing", "unused")}
    versions = list(term.timetables.filter(pk__in=link.report["timetables"]))
    return Imported(term, **link.report | remarks | {"timetables": versions})


def _documents(files: Sequence[File]) -> list[Document]:
    """A file that is given twice is read once, and files of one name are told apart."""
    documents: dict[bytes, Document] = {}
    uses: Counter[str] = Counter()
    for name, data in files:
        if not data.strip():
            raise InputError(_("The file is empty"), _("Export or copy it again."), file=name)
        if header_of(data) is None:
            remedy = _("Leave it out, or import it by itself.")
            cause = _("This is not one of UniTime's data exchange files")
            raise InputError(cause, remedy, file=name)
        if data not in documents:
            uses[name] += 1
            label = f"{name} ({uses[name]})" if uses[name] > 1 else name
            documents[data] = parse((label, data), documents.values())
    return list(documents.values())


def _import(
    batch: Batch, documents: list[Document], is_new: bool, advance: Callable[[], None]
) -> Imported:
    term, before = batch.term, read_snapshot(batch.term.pk)
    if is_new and not any(d.root.find("session") is not None for d in documents):
        note = _("No file gives the term's dates, so it runs from %(first)s to %(last)s for now.")
        batch.notes.append(note % {"first": term.starts_on, "last": term.ends_on})
    note_sessions(batch, documents)
    _run(DATA, batch, documents, advance)
    inherit(batch)
    _run(ASSIGNMENTS, batch, documents, advance)
    if guessed := Fitter(batch).fill_in():
        note = _("No preference gives a time pattern to %s, so any standard one that fits will do.")
        batch.notes.append(note % join(guessed))
    for document in documents:
        _report_unread(batch, document)
    advance()
    built = build_problem(term)
    advance()
    version, is_new_version = save_version(batch, built) or (None, False)
    advance()
    created, updated, removed = count_changes(before, read_snapshot(term.pk))
    imported = Imported(
        term,
        created | {"timetables": int(is_new_version)},
        [version] if version else [],
        {} if is_new else updated,
        removed,
        [*batch.notes, *notes_on(term, built.problem)],
        batch.missing_remarks.listed(),
        batch.unused_remarks.listed(),
    )
    advance()
    batch.memory.fitted = sorted(batch.fitted)
    kept = {"memory": asdict(batch.memory), "report": imported.summary()}
    UniTimeLink.objects.update_or_create(term=term, defaults=kept)
    return imported


def _run(
    steps: Steps, batch: Batch, documents: list[Document], advance: Callable[[], None]
) -> None:
    for kind, read in steps:
        for document in documents:
            if document.kind == kind:
                batch.file = document.file
                try:
                    read(batch, document.root)
                except InputError as error:
                    error.file = document.file
                    raise
                advance()


def _report_unread(batch: Batch, document: Document) -> None:
    batch.file = document.file
    for element, attribute in usage.unread(document.kind, document.root):
        if attribute:
            message = _("The attribute %(name)s of <%(tag)s>.")
        else:
            message = _("<%(tag)s> in <%(parent)s>.")
        names = {"name": attribute, "tag": element.tag, "parent": element.getparent().tag}
        batch.unused(element, message % names)
