"""A solve's saved timetables. They name rows by primary key, so they outlast edits of the term."""

from dataclasses import dataclass
from functools import cache
from itertools import chain

import solver
from solver.search.team import Rank, Standing
from timetabling.domain.problems import TermProblem
from timetabling.domain.solves.packing import pack, unpack
from timetabling.domain.versions.storing import Contents
from timetabling.models import Checkpoint, SolveJob

Kind = Checkpoint.Kind


@dataclass(frozen=True)
class _Stored:
    placements: dict[int, tuple[solver.Time, list[int]]]
    enrollments: list[int]  # student, class, student, class: pairs would be several times slower


def packed(built: TermProblem, timetable: solver.Timetable) -> bytes:
    contents = built.contents_of(timetable)
    return pack(_Stored(contents.placements, list(chain.from_iterable(contents.enrollments))))


def contents_in(checkpoint: Checkpoint) -> Contents:
    stored = unpack(_Stored, checkpoint.data)
    pairs = zip(stored.enrollments[::2], stored.enrollments[1::2], strict=True)
    return Contents(stored.placements, list(pairs))


def rank_of(checkpoint: Checkpoint) -> Rank:
    return checkpoint.unplaced, checkpoint.total


def standing_in(checkpoint: Checkpoint, built: TermProblem) -> Standing:
    @cache
    def timetable() -> solver.Timetable:
        return built.timetable_of(contents_in(checkpoint))

    return Standing(
        checkpoint.round, checkpoint.stage, checkpoint.along, rank_of(checkpoint), timetable
    )


def saved(job: SolveJob, kind: Kind) -> Checkpoint | None:
    """Of any attempt."""
    return job.checkpoints.filter(kind=kind).first()
