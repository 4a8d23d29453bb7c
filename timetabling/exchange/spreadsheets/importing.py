"""Previewing an import, and applying it in one transaction."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import timedelta
from pathlib import PurePath

from django.conf import settings
from django.db import transaction
from django.db.models import F
from django.utils import timezone

from solver import InputError
from timetabling.domain.curricula.storing import lock_curricula
from timetabling.exchange.imported import File, Imported, OnProgress, unwatched
from timetabling.exchange.spreadsheets.findings import Findings, Place
from timetabling.exchange.spreadsheets.planning import Options, Plan, make_plan
from timetabling.exchange.spreadsheets.sources import ALL_SHEETS, find_sources
from timetabling.models import Term
from timetabling.models.base import NAME_LENGTH
from timetabling.snapshot.calendar import next_semester_start
from timetabling.snapshot.term import Snapshot
from timetabling.snapshot.usual import USUAL_SETTINGS
from timetabling.storage.reading import read_snapshot
from timetabling.storage.updating import update_term
from timetabling.storage.writing import name_taken, store_snapshot

USUAL_WEEKS = 14


def blank_term(name: str = "") -> Snapshot:
    first = next_semester_start(timezone.localdate())
    last = first + timedelta(weeks=USUAL_WEEKS, days=-3)
    return Snapshot(
        name=name, starts_on=first, ends_on=last, time_zone=settings.TIME_ZONE, **USUAL_SETTINGS
    )


@dataclass
class Import:
    """Files for `term`, or else for a new one: `name`, or what the files call it."""

    files: Sequence[File]
    term: Term | None = None
    name: str = ""
    options: Options = field(default_factory=Options)
    on_progress: OnProgress = unwatched

    def __post_init__(self) -> None:
        self.findings = Findings()
        self._sources = find_sources(self.files, self.findings)

    def plan(self) -> Plan | None:
        """Call it once. To apply the plan, call it within `transaction.atomic`, after `lock`."""
        stored = read_snapshot(self.term.pk) if self.term else blank_term(self.name)
        plan = make_plan(
            stored,
            self._sources,
            self.options,
            self.findings,
            self.on_progress,
            is_new=not self.term,
        )
        if plan and not self.term:
            name = plan.after.name or PurePath(self.files[0][0]).stem
            name = "".join(filter(str.isprintable, " ".join(name.split())))[:NAME_LENGTH]
            self.name = plan.after.name = name or "New term"
            if Term.objects.filter(name=self.name).exists():
                self.findings.add(name_taken(self.name), Place())
                return None
        return plan

    def lock(self) -> None:
        if self.term:
            lock_curricula(self.term)

    def apply(self, plan: Plan, by: str = "") -> Imported:
        sheets, tables = plan.changes.sheets, {sheet.title: sheet.table for sheet in ALL_SHEETS}

        def counts(action: str) -> dict[str, int]:
            return {tables[s.sheet]: getattr(s, action) for s in sheets if getattr(s, action)}

        return Imported(
            self._store(plan, by),
            counts("added"),
            updated=counts("changed"),
            removed=counts("removed"),
            notes=self.findings.notes,
            cells=[
                (f"{sheet.sheet}, {row.row}: {cell.column}", cell.before, cell.after)
                for sheet in sheets
                for row in sheet.rows
                for cell in row.cells
            ],
            changes_visibility=bool(self.term)
            and plan.before.requires_sign_in != plan.after.requires_sign_in,
        )

    def _store(self, plan: Plan, by: str) -> Term:
        if not self.term:
            return store_snapshot(plan.after)
        if plan.changes.sheets:
            update_term(self.term, plan.before, plan.after)
            # An editor that is still open on one of them must not save over this.
            touched = self.term.curricula.filter(pk__in=plan.changes.curricula)
            touched.update(revision=F("revision") + 1, updated_by=by, updated_at=timezone.now())
        return self.term


def import_spreadsheets(
    files: Sequence[File], into: Term | str, options: Options | None = None
) -> Imported:
    """Into a term, or a new one of this name. The InputError has a line for each mistake."""
    known, name = (None, into) if isinstance(into, str) else (into, "")
    work = Import(files, known, name, options or Options())
    with transaction.atomic():
        work.lock()
        if not (plan := work.plan()):
            *earlier, last = work.findings.in_order()
            lines = [*map(str, earlier), str(last).removesuffix(f". {last.remedy}")]
            more = work.findings.count - len(lines)
            rest = f"\nThere are {more:,} more errors." if more else ""
            raise InputError("\n".join(lines), last.remedy + rest)
        return work.apply(plan)
