"""Times and rooms given to a class one by one, as benchmark files give them, and pins."""

from django.db import models
from django.utils.translation import gettext_lazy as _

from timetabling.models.base import Timed
from timetabling.models.courses import Class
from timetabling.models.rooms import Room


class ListedTime(Timed):
    """A class that has any chooses among these in place of its patterns."""

    klass = models.ForeignKey(Class, models.CASCADE, related_name="listed_times")
    penalty = models.FloatField(_("penalty"), default=0)

    def __str__(self) -> str:
        return str(self.time)


class ListedRoom(models.Model):
    """A room for a class that has `only_listed_rooms`, whatever its size."""

    klass = models.ForeignKey(Class, models.CASCADE, related_name="listed_rooms")
    room = models.ForeignKey(Room, models.CASCADE, related_name="+")
    penalty = models.FloatField(_("penalty"), default=0)

    def __str__(self) -> str:
        return str(self.room)


class Pin(Timed):
    """A placement that the solver must keep."""

    klass = models.OneToOneField(Class, models.CASCADE, related_name="pin")
    rooms = models.ManyToManyField(Room, blank=True, related_name="pins")

    def __str__(self) -> str:
        return f"{self.klass}: {self.time}"
