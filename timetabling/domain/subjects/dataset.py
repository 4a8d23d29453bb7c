"""From a term to the input of three-phase planning."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace

from solver.phased.folder.cells import spelling
from solver.phased.model import Learner, Parameters, Pass, Programme
from timetabling.domain.problems import TermProblem, problem_from
from timetabling.models import ExamRecord, Term
from timetabling.snapshot import records as r
from timetabling.snapshot.intakes import with_students_of
from timetabling.snapshot.programme import programme_of
from timetabling.snapshot.term import positions
from timetabling.storage.reading import read_for_timetabling


@dataclass(frozen=True, kw_only=True)
class TermDataset:
    """The programme's problem has the indexes of `built`. Subjects go by their codes."""

    built: TermProblem
    programme: Programme
    forecast: tuple[Learner, ...]  # without one, the real students stand in
    history: tuple[Pass, ...]  # as known when planning
    students: tuple[Learner, ...]
    passes: tuple[Pass, ...]  # the history, and what was passed since
    student_ids: list[int]
    subject_names: dict[str, str]


def build_dataset(term: Term, parameters: Parameters | None = None) -> TermDataset:
    rows = read_for_timetabling(term.pk)
    built = problem_from(term, with_students_of(rows, set()))
    subjects = {row.id: row.code for row in rows.subjects}
    codes, index = {row.id: row.code for row in rows.students}, positions(rows.offerings)
    listed = {row.offering_id for row in rows.subject_courses}
    known, recent = (_records(term, recent=recent) for recent in (False, True))

    def learner(key: str, row: r.ExpectedStudent | r.Registration) -> Learner:
        pair = subjects[row.first_id], subjects[row.second_id]
        return Learner(key=key, subjects=pair, credits=row.credits)

    forecast = tuple(learner(row.code, row) for row in rows.expected_students)
    students = tuple(learner(codes[row.student_id], row) for row in rows.registrations)
    keys = _keys({*(row[0] for row in known + recent), *(one.key for one in forecast)}, students)
    history, since = (
        tuple(Pass(keys[code], index[pk], when) for code, pk, when in records if pk in listed)
        for records in (known, recent)
    )
    return TermDataset(
        built=built,
        programme=programme_of(rows, built.problem, parameters or Parameters()),
        forecast=tuple(replace(one, key=keys[one.key]) for one in forecast) or students,
        history=history,
        students=students,
        passes=history + since,
        student_ids=[row.student_id for row in rows.registrations],
        subject_names={row.code: row.name or row.code for row in rows.subjects},
    )


def _records(term: Term, *, recent: bool) -> list[tuple[str, int, int]]:
    """Plain values, which are read far quicker than a snapshot's rows."""
    rows = ExamRecord.objects.filter(offering__term=term, recent=recent).order_by("pk")
    return list(rows.values_list("student", "offering_id", "passed_in"))


def _keys(codes: Collection[str], students: Sequence[Learner]) -> dict[str, str]:
    """One key for each person, whose code one file may give as 007 and another as 7."""
    real = {one.key: one.key for one in students}
    known = {spelling(key): key for key in real}
    return {code: known.setdefault(spelling(code), code) for code in sorted(codes)} | real
