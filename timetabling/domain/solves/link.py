"""One worker's link to its solve: the chart, the checkpoints, and the other workers' rounds."""

import time
from collections.abc import Callable
from contextlib import suppress

from django.db import transaction
from django.db.models.functions import Now

import solver
from solver.search.team import Rank, Standing, Team
from timetabling.domain.jobs.lifecycle import Superseded, held, hold
from timetabling.domain.jobs.pulse import Pulse
from timetabling.domain.problems import TermProblem
from timetabling.domain.solves import crew
from timetabling.domain.solves.checkpoints import Kind, packed, rank_of, standing_in
from timetabling.models import Checkpoint, Searcher, SolveJob

LEAST_SECONDS_BETWEEN_SAVES = 2
SAVING_SHARE = 0.025  # of one core, so a large term is saved less often
SECONDS_BETWEEN_INVITATIONS = 2


class Link(Pulse):
    """It works in the heartbeat's thread, so the search never waits for the database."""

    def __init__(self, job: SolveJob) -> None:
        super().__init__(job)
        self.job = job
        self.searcher: Searcher | None = None
        self._search: tuple[TermProblem, Team] | None = None
        self._latest: solver.Progress | None = None
        self._others: list[Rank] = []
        self._posted: Standing | None = None
        self._draws_chart = self._is_over = False
        self._started = self._save_at = self._invite_at = 0.0

    def follow(self, built: TermProblem, team: Team) -> None:
        self._invite_at = time.monotonic() + SECONDS_BETWEEN_INVITATIONS
        self._search = built, team
        self._meet_the_others()

    def leave(self) -> None:
        searcher, self.searcher, self._search = self.searcher, None, None
        if searcher:
            self.job.searchers.filter(pk=searcher.pk).delete()

    def read_clock(self) -> None:
        """The database's, since those of the workers may differ."""
        if not (times := held(self.job).values_list("clock_started_at", Now()).first()):
            raise Superseded
        self._started = time.monotonic() - (times[1] - times[0]).total_seconds()

    def seconds(self) -> float:
        """For how long the solve has searched."""
        return time.monotonic() - self._started

    def must_stop(self) -> bool:
        return self._is_over or super().must_stop()

    def record(self, progress: solver.Progress) -> None:
        self._latest = progress
        if self._draws_chart:
            self.add_point(self.seconds(), *min([_rank(progress), *self._others]))

    def beat(self) -> None:
        super().beat()
        self._meet_the_others()
        if not (search := self._search):
            return
        with suppress(Superseded):
            if self.job.workers > 1:
                self._exchange(*search)
            if (latest := self._latest) and time.monotonic() >= self._save_at:
                begun = time.thread_time()
                self.save_best(search[0], _rank(latest), latest.timetable)
                self._post(*search)
                pause = (time.thread_time() - begun) / SAVING_SHARE
                self._save_at = time.monotonic() + max(pause, LEAST_SECONDS_BETWEEN_SAVES)

    def save_best(
        self, built: TermProblem, rank: Rank, timetable: Callable[[], solver.Timetable]
    ) -> None:
        def is_better(row: Checkpoint) -> bool:
            return rank < rank_of(row)

        self._save(Kind.BEST, is_better, built, Standing(0, "", 0, rank, timetable))

    def stored(self, kind: Kind) -> Checkpoint | None:
        """Of this attempt. Its timetable is read only on demand."""
        rows = self.job.checkpoints.filter(kind=kind, attempt=self.job.attempt)
        return rows.defer("data").first()

    def _meet_the_others(self) -> None:
        job, me, latest = self.job, self.searcher, self._latest
        if not me:
            return
        unplaced, total = _rank(latest) if latest else (None, None)
        mine = job.searchers.filter(pk=me.pk)
        mine.update(heartbeat_at=Now(), unplaced=unplaced, total=total)
        present = list(crew.searching(job))
        ranks = [(one.unplaced, one.total or 0) for one in present if one.unplaced is not None]
        self._others = [*ranks, *([rank_of(best)] if (best := self.stored(Kind.BEST)) else [])]
        row = held(job).filter(phase=job.Phase.SEARCHING)
        self._is_over = not row.exists()
        is_first = bool(present) and present[0].pk == me.pk
        if is_first and not self._draws_chart:
            self.points = row.values_list("progress", flat=True).first() or []
        self._draws_chart = is_first
        if not is_first:
            self._fields = {}  # or every beat would put back the chart as this worker left it
        vacancies = job.workers - len(present) if is_first and self._search else 0
        if vacancies > 0 and time.monotonic() > self._invite_at and not self.must_stop():
            crew.fill_vacancies(job, vacancies)
            self._invite_at = time.monotonic() + SECONDS_BETWEEN_INVITATIONS

    def _exchange(self, built: TermProblem, team: Team) -> None:
        self._post(built, team)
        row = self.stored(Kind.ROUND)
        if row and all(map(standing_in(row, built).supersedes, (team.own, team.rival))):
            row.refresh_from_db(fields=[field.name for field in row._meta.concrete_fields])
            rival = standing_in(row, built)
            rival.timetable()  # here, and not while a thread could be searching
            team.rival = rival

    def _post(self, built: TermProblem, team: Team) -> None:
        if (own := team.own) and own is not self._posted:
            self._save(Kind.ROUND, lambda row: own.supersedes(standing_in(row, built)), built, own)
            self._posted = own

    def _save(
        self, kind: Kind, replaces: Callable[[Checkpoint], bool], built: TermProblem, new: Standing
    ) -> None:
        def is_wanted() -> bool:
            return (row := self.stored(kind)) is None or replaces(row)

        if not is_wanted():
            return
        values = {"round": new.round, "stage": new.stage, "along": new.along}
        values |= {"unplaced": new.rank[0], "total": new.rank[1], "attempt": self.job.attempt}
        values["data"] = packed(built, new.timetable())
        with transaction.atomic():
            hold(self.job)
            if not is_wanted():  # another worker was quicker
                return
            if not self.job.checkpoints.filter(kind=kind).update(**values):
                self.job.checkpoints.create(kind=kind, **values)


def _rank(progress: solver.Progress) -> Rank:
    return progress.unplaced, progress.total
