"""Who solved, published or changed an account, and when."""

from typing import Any, NoReturn

from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _


def _refuse(*_arguments: Any, **_options: Any) -> NoReturn:
    raise TypeError("The audit log is only ever added to.")


class AuditEvents(models.QuerySet["AuditEvent"]):
    update = delete = _refuse


class AuditEvent(models.Model):
    """Unlike a term's history it has no foreign key, so no deletion reaches it."""

    class Action(models.TextChoices):
        SOLVE = "solve", _("Started a solve")
        PUBLISH = "publish", _("Published")
        RESTORE = "restore", _("Restored a release")
        WITHDRAW = "withdraw", _("Withdrew a release")
        CHANGE_VISIBILITY = "change-visibility", _("Changed who sees a timetable")
        DELETE_TERM = "delete-term", _("Deleted a term")
        ADD_ACCOUNT = "add-account", _("Added an account")
        CHANGE_ROLE = "change-role", _("Changed a role")
        CHANGE_ACCOUNT = "change-account", _("Changed an account")
        RESET_PASSWORD = "reset-password", _("Reset a password")
        SET_PASSWORD = "set-password", _("Chose a password")
        MAIL_FAILURE = "mail-failure", _("Could not send mail")
        BLOCK = "block", _("Blocked sign-ins")
        LINK = "link", _("Linked single sign-on")
        UNLINK = "unlink", _("Unlinked single sign-on")
        MAKE_TOKEN = "make-token", _("Made an API token")
        REVOKE_TOKEN = "revoke-token", _("Revoked an API token")
        BACKUP = "backup", _("Made a backup")
        RESTORE_BACKUP = "restore-backup", _("Restored a backup")

    at = models.DateTimeField(default=timezone.now)
    actor = models.TextField(blank=True)  # a username; empty for a command or the server itself
    action = models.CharField(max_length=20, choices=Action, db_index=True)
    subject = models.TextField()  # a term's name, a username or a file
    detail = models.TextField(blank=True)

    objects = AuditEvents.as_manager()

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return f"{self.get_action_display()}: {self.subject}"

    def save(self, *arguments: Any, **options: Any) -> None:
        if self.pk is not None:
            _refuse()
        super().save(*arguments, **options)

    delete = _refuse
