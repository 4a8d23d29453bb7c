"""Which preferences reach a class."""

from collections.abc import Sequence
from typing import Generic, TypeVar

from timetabling.snapshot import records as r
from timetabling.snapshot.term import grouped

Preference = TypeVar("Preference", r.TimePreference, r.RoomPreference)


class Owners(Generic[Preference]):
    """A subpart and the instructors have equal standing; the class overrides them all."""

    def __init__(self, preferences: Sequence[Preference]) -> None:
        self._owned: dict[tuple[int | None, ...], list[Preference]] = grouped(
            preferences, lambda p: (p.subpart_id, p.instructor_id, p.klass_id)
        )

    def own(self, item: r.Class) -> list[Preference]:
        return self._owned.get((None, None, item.id), [])

    def inherited(self, item: r.Class, instructors: Sequence[int]) -> list[list[Preference]]:
        """The preferences of each owner above the class that has any."""
        owners = [(item.subpart_id, None, None), *((None, i, None) for i in instructors)]
        return [self._owned[owner] for owner in owners if owner in self._owned]
