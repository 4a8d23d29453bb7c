"""Who changed what in a term, and when."""

from django.conf import settings
from django.db import models
from django.utils.translation import gettext_lazy as _

from timetabling.models.base import NAME_LENGTH
from timetabling.models.terms import Term


class Edit(models.Model):
    """Held in words, so that it still reads when its row or its author's account is gone."""

    class Action(models.TextChoices):
        ADDED = "added", _("Added")
        CHANGED = "changed", _("Changed")
        REMOVED = "removed", _("Removed")
        IMPORTED = "imported", _("Imported")

    term = models.ForeignKey(Term, models.CASCADE, related_name="edits")
    at = models.DateTimeField(_("when"), auto_now_add=True)
    user = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.SET_NULL, null=True, blank=True, related_name="+"
    )
    author = models.CharField(_("who"), max_length=NAME_LENGTH, blank=True)
    action = models.CharField(_("action"), max_length=10, choices=Action)
    kind = models.CharField(_("kind"), max_length=50, blank=True)  # the row's model name
    row_id = models.BigIntegerField(null=True, blank=True)
    label = models.TextField(_("what"))
    changes = models.JSONField(default=list, blank=True)  # [what, before, after]
    rescores = models.BooleanField(default=True)  # whether it can alter a version's score

    class Meta:
        ordering = ["-id"]
        indexes = [models.Index(fields=["kind", "row_id"], name="edits_of_row")]

    def __str__(self) -> str:
        return f"{self.get_action_display()}: {self.label}"
