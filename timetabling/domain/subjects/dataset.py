"""From a term to the input of three-phase planning."""

from dataclasses import dataclass

from solver.errors import InputError
from solver.phased.model import Learner, Parameters, Pass, Programme
from timetabling.domain.problems import TermProblem, build_problem
from timetabling.models import Term
from timetabling.snapshot import records as r
from timetabling.snapshot.programme import programme_of
from timetabling.snapshot.term import positions
from timetabling.storage.reading import read_snapshot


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
    built, rows = build_problem(term), read_snapshot(term.pk)
    if built.offering_ids != [row.id for row in rows.offerings]:
        raise InputError("The term's courses changed while they were read", "Start again.")
    subjects = {row.id: row.code for row in rows.subjects}
    codes, index = {row.id: row.code for row in rows.students}, positions(rows.offerings)
    listed = {row.offering_id for row in rows.subject_courses}
    records = [row for row in rows.exam_records if row.offering_id in listed]
    passes = [Pass(row.student, index[row.offering_id], row.passed_in) for row in records]

    def learner(key: str, row: r.ExpectedStudent | r.Registration) -> Learner:
        pair = subjects[row.first_id], subjects[row.second_id]
        return Learner(key=key, subjects=pair, credits=row.credits)

    forecast = tuple(learner(row.code, row) for row in rows.expected_students)
    students = tuple(learner(codes[row.student_id], row) for row in rows.registrations)
    return TermDataset(
        built=built,
        programme=programme_of(rows, built.problem, parameters or Parameters()),
        forecast=forecast or students,
        history=tuple(one for one, row in zip(passes, records, strict=True) if not row.recent),
        students=students,
        passes=tuple(passes),
        student_ids=[row.student_id for row in rows.registrations],
        subject_names={row.code: row.name or row.code for row in rows.subjects},
    )
