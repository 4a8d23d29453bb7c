"""JSON that every view and both databases can take."""

import re
from typing import Any

from django.utils.translation import gettext as _
from rest_framework import parsers
from rest_framework.exceptions import ParseError

DEEPEST_NESTING = 20
_NOT_TEXT = re.compile("[\0\ud800-\udfff]")


class JSONParser(parsers.JSONParser):
    def parse(self, stream: Any, media_type: Any = None, parser_context: Any = None) -> Any:
        try:
            body = super().parse(stream, media_type, parser_context)
        except RecursionError:
            raise _too_deep() from None
        if not isinstance(body, dict):
            raise ParseError(_("The body is not a JSON object. Send its fields between { and }."))
        if errors := {
            _NOT_TEXT.sub("?", name): [fault]
            for name, value in body.items()
            if (fault := _fault(name) or _fault(value))
        }:
            raise ParseError(errors)
        return body


def _too_deep() -> ParseError:
    return ParseError(_("The body is nested more than %d levels deep.") % DEEPEST_NESTING)


def _fault(value: Any, depth: int = 1) -> str | None:
    if depth > DEEPEST_NESTING:
        raise _too_deep()
    if isinstance(value, str) and _NOT_TEXT.search(value):
        return _("Remove the null character, or the half of a surrogate pair.")
    if isinstance(value, int | float) and not abs(value) < 2**63:
        return _("The number is too large.")
    if isinstance(value, dict | list):
        parts = [*value, *value.values()] if isinstance(value, dict) else value
        return next(filter(None, (_fault(part, depth + 1) for part in parts)), None)
    return None
