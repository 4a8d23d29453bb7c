"""Buildings and rooms."""

from django.db import models
from django.utils.translation import gettext_lazy as _

from timetabling.models.base import Blocked, TermItem
from timetabling.models.terms import Department, Term


class Located(TermItem):
    """Coordinates are metres on a flat map."""

    x = models.FloatField(null=True, blank=True)
    y = models.FloatField(null=True, blank=True)

    class Meta(TermItem.Meta):
        abstract = True


class Building(Located):
    term = models.ForeignKey(Term, models.CASCADE, related_name="buildings")


class Feature(TermItem):
    """Equipment, such as a projector."""

    term = models.ForeignKey(Term, models.CASCADE, related_name="features")


class RoomGroup(TermItem):
    term = models.ForeignKey(Term, models.CASCADE, related_name="room_groups")


class Room(Located):
    """Without coordinates it lies at its building's; without departments it is open to all."""

    term = models.ForeignKey(Term, models.CASCADE, related_name="rooms")
    building = models.ForeignKey(
        Building, models.SET_NULL, null=True, blank=True, related_name="rooms"
    )
    capacity = models.PositiveIntegerField(_("seats"))
    exclusive = models.BooleanField(_("holds one class at a time"), default=True)
    ignores_distance = models.BooleanField(_("is never too far"), default=False)
    features = models.ManyToManyField(Feature, blank=True, related_name="rooms")
    groups = models.ManyToManyField(RoomGroup, blank=True, related_name="rooms")
    departments = models.ManyToManyField(Department, blank=True, related_name="rooms")


class RoomClosure(Blocked):
    """A room's unavailability or, with `open_to`, a block of its sharing matrix."""

    room = models.ForeignKey(Room, models.CASCADE, related_name="closures")
    open_to = models.ForeignKey(
        Department, models.CASCADE, null=True, blank=True, related_name="room_shares"
    )

    def __str__(self) -> str:
        return f"{self.room}: {self.open_to or self.reason or _('closed')}"


class TravelTime(models.Model):
    """Minutes between two rooms in either direction. It overrides their coordinates."""

    origin = models.ForeignKey(Room, models.CASCADE, related_name="+", db_index=False)
    destination = models.ForeignKey(Room, models.CASCADE, related_name="+")
    minutes = models.PositiveIntegerField(_("minutes"))

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["origin", "destination"], name="one_travel_time")
        ]

    def __str__(self) -> str:
        return f"{self.origin} - {self.destination}: {self.minutes} min"
