"""Preferences for rooms, buildings, features and groups of rooms."""

from collections.abc import Mapping
from typing import NamedTuple

from django.contrib.auth.models import User
from django.db import transaction
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from solver import InputError
from timetabling.domain.access import Visitor, may_edit, require_edit
from timetabling.domain.editing.scope import lock, term_of
from timetabling.domain.history import record
from timetabling.domain.wishes.blocks import LEVEL_MARKS
from timetabling.domain.wishes.owners import Wisher, above, field_of
from timetabling.models import Building, Feature, Room, RoomGroup, RoomPreference
from timetabling.models.rule_words import title_of
from timetabling.snapshot.levels import Level, strongest

Target = Room | Building | Feature | RoomGroup
TARGETS: dict[str, type[Target]] = {
    "feature": Feature,
    "group": RoomGroup,
    "building": Building,
    "room": Room,
}
TARGET_NAMES = {
    "feature": gettext_lazy("Feature"),
    "group": gettext_lazy("Room group"),
    "building": gettext_lazy("Building"),
    "room": gettext_lazy("Room"),
}


class RoomWish(NamedTuple):
    source: Wisher
    target: Target
    mark: str

    @property
    def kind(self) -> str:
        return field_of(self.target)

    @property
    def kind_name(self) -> str:
        return str(TARGET_NAMES[self.kind])

    @property
    def label(self) -> str:
        return str(LEVEL_MARKS[self.mark])


def room_wishes(owner: Wisher) -> list[RoomWish]:
    """One for each target. Of several on one, the strongest counts."""
    levels: dict[Target, list[int]] = {}
    for row in owner.room_preferences.select_related(*TARGETS).order_by("level", "pk"):
        target = next(filter(None, (getattr(row, kind) for kind in TARGETS)))
        levels.setdefault(target, []).append(row.level)
    return [RoomWish(owner, t, Level(strongest(v) or 0).name.lower()) for t, v in levels.items()]


def inherited_room_wishes(owner: Wisher) -> list[RoomWish]:
    return [wish for source in above(owner) for wish in room_wishes(source)]


def _blank(owner: Wisher) -> RoomPreference:
    return RoomPreference(term=term_of(owner), **{field_of(owner): owner})


def may_wish_for_rooms(user: Visitor, owner: Wisher) -> bool:
    return may_edit(user, _blank(owner))


@transaction.atomic
def change_room_wishes(user: User, owner: Wisher, marks: Mapping[Target, str | None]) -> None:
    """None removes a preference. Targets that are not named keep theirs."""
    require_edit(user, _blank(owner))
    lock(term_of(owner))
    term, changes = term_of(owner), []
    before = {wish.target: wish.mark for wish in room_wishes(owner)}
    for target, mark in marks.items():
        if target.term_id != term.pk:
            raise InputError(
                _("%s belongs to another term") % target, _("Choose one of this term.")
            )
        if mark == before.get(target):
            continue
        named = {field_of(target): target}
        owner.room_preferences.filter(**named).delete()
        if mark:
            owner.room_preferences.create(term=term, level=Level[mark.upper()].value, **named)
        was, now = (str(LEVEL_MARKS[m]) if m else "" for m in (before.get(target), mark))
        changes.append((f"{TARGET_NAMES[field_of(target)]} {target}", was, now))
    if changes:
        record(term, user, "changed", owner, label=title_of(owner), changes=changes)
