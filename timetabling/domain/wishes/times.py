"""Reading and replacing the painted times of a class, subpart, instructor, cohort or room."""

from collections.abc import Sequence
from dataclasses import dataclass

from django.contrib.auth.models import User
from django.db import transaction
from django.utils.translation import gettext as _

from solver import InputError
from solver.model.time import SLOTS_PER_DAY
from timetabling.domain.access import Visitor, may_edit, require_edit
from timetabling.domain.editing.scope import lock, term_of
from timetabling.domain.history import record
from timetabling.domain.wishes.blocks import (
    LEVEL_MARKS,
    RESERVED,
    Block,
    block_of,
    blocks_of,
    marks_for,
    row_of,
    rows_of,
)
from timetabling.domain.wishes.owners import Overtaken, Owner, Wisher, above, digest
from timetabling.models import Class, Cohort
from timetabling.models.rule_words import title_of


@dataclass(frozen=True)
class Times:
    revision: str
    blocks: list[Block]
    inherited: list[tuple[Wisher | Cohort, Block]]


def _revision(blocks: Sequence[Block]) -> str:
    values = ([getattr(value, "pk", value) for value in vars(b).values()] for b in blocks)
    return digest(sorted(map(repr, values)))


def times_of(owner: Owner) -> Times:
    blocks = blocks_of(owner)
    sources: list[Wisher | Cohort] = [*above(owner)]
    sources += owner.cohorts.all() if isinstance(owner, Class) else ()
    inherited = [(source, block) for source in sources for block in blocks_of(source)]
    return Times(_revision(blocks), blocks, inherited)


def may_paint(user: Visitor, owner: Owner) -> bool:
    return may_edit(user, row_of(owner, Block(mark=marks_for(owner)[0], days=1, start=0, end=1)))


def _fault(owner: Owner, block: Block, latest_end: int) -> str:
    pattern, preference = block.time_pattern, block.mark in LEVEL_MARKS
    if block.mark not in marks_for(owner):
        return _("Mark it as one of: %s.") % ", ".join(marks_for(owner))
    if not block.days:
        return _("Choose at least one day.")
    if block.dates is not None and not block.meetings:
        return _("Give dates that fall on its days.")
    if block.start >= SLOTS_PER_DAY or not 0 < block.end - block.start <= SLOTS_PER_DAY:
        return _("It must end after it starts, on the same day.")
    if block.end > latest_end:
        return _("It must end by 24:00.")
    if (block.mark == RESERVED) != bool(block.department):
        return _("Name a department for a reserved block, and for no other.")
    if preference and (block.dates is not None or block.reason):
        return _("A preference holds every week. Leave out its dates and its reason.")
    if any(row and row.term_id != term_of(owner).pk for row in (pattern, block.department)):
        return _("Choose a time pattern or a department of this term.")
    if pattern and not preference:
        return _("Only a preference can name a time pattern.")
    if pattern and not (block.days in pattern.day_sets and block.start in pattern.starts):
        return _("Choose days and a start that %s offers.") % pattern
    return ""


@transaction.atomic
def set_times(user: User, owner: Owner, blocks: Sequence[Block], revision: str | None) -> None:
    """Replace the owner's blocks. Rows that stay the same are not touched."""
    lock(term_of(owner))
    term, rows = term_of(owner), rows_of(owner)
    before = [block_of(row) for row in rows]
    if revision is not None and revision != _revision(before):
        raise Overtaken
    added = list(set(blocks) - set(before))
    added.sort(key=lambda block: (block.days & -block.days, block.start, block.mark))
    latest_end = max([SLOTS_PER_DAY, *(block.end for block in before)])
    for block in added:
        if remedy := _fault(owner, block, latest_end):
            raise InputError(_("%s cannot be saved") % block.when(term).strip(), remedy)
    wanted = set(blocks)
    old = {row: block for row, block in zip(rows, before, strict=True) if block not in wanted}
    new = [row_of(owner, block) for block in added]
    require_edit(user, *old, *new)
    changes = [(block.when(term), block.label, "") for block in old.values()]
    changes += [(block.when(term), "", block.label) for block in added]
    for row in old:
        row.delete()
    for row in new:
        row.save()
    if changes:
        record(term, user, "changed", owner, label=title_of(owner), changes=changes)
