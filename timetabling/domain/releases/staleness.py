"""Reasons to think twice before publishing a version."""

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from timetabling.domain.curricula.outcomes import predates_students
from timetabling.domain.versions.rescoring import edits_since_made
from timetabling.models import Report


def staleness_of(report: Report) -> list[str]:
    reasons = []
    if edits := edits_since_made(report).count():
        words = ngettext(
            "The term has been edited %d time since this version was made.",
            "The term has been edited %d times since this version was made.",
            edits,
        )
        reasons.append(words % edits)
    if predates_students(report):
        reasons.append(_("Its students have been generated again since it was made."))
    return reasons
