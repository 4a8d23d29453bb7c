"""What to tell someone whose table does not name its code page."""

from django.utils.translation import gettext as _

from solver.tables import has_guessed_encoding


def encoding_notes(data: bytes) -> list[str]:
    note = _("Accents may be misread. To be sure, save the file as CSV UTF-8.")
    return [note] if has_guessed_encoding(data) else []
