"""A row's values as they are shown in a list."""

from itertools import accumulate, takewhile
from typing import Any

from django.db.models import Manager, Model
from django.urls import NoReverseMatch, reverse
from django.utils.html import conditional_escape, format_html
from django.utils.safestring import SafeString, mark_safe
from django.utils.translation import gettext as _

from frontend.editing.layout import address_of
from frontend.templatetags.termplan import number
from timetabling.domain.editing.entity import Column
from timetabling.domain.editing.values import plain_words
from timetabling.models import Term

LETTERS = 32  # for a list of rows, so that a line does not wrap


def raw_value(column: Column, row: Any) -> Any:
    if column.value:
        return column.value(row)
    return str(row) if column.key == "name" else getattr(row, column.key)


def cell(column: Column, row: Any, term: Term) -> SafeString:
    value = raw_value(column, row)
    if column.link and value:
        listing, key = column.link
        try:
            address = f"{reverse(listing, args=[term.pk])}?{key}={row.pk}"
        except NoReverseMatch:
            return _html(value)
        return format_html('<a href="{}">{}</a>', address, _html(value))
    return _html(value)


def _html(value: Any) -> SafeString:
    if isinstance(value, Manager):
        value = list(value.all())
    if isinstance(value, list):
        lengths = accumulate(len(str(each)) + 2 for each in value)
        shown = max(1, len(list(takewhile(lambda length: length <= LETTERS, lengths))))
        listed = mark_safe(", ".join(map(_html, value[:shown])))  # each is escaped
        if len(value) <= shown:
            return listed
        rest = _("and %d more") % (len(value) - shown)
        return format_html('{} <span class="muted">{}</span>', listed, rest)
    if isinstance(value, Model) and (address := address_of(value)):
        return format_html('<a href="{}">{}</a>', address, value)
    if value is None or value is False:
        return SafeString()
    if isinstance(value, int | float) and value is not True:
        return conditional_escape(number(value))
    return conditional_escape(value if isinstance(value, str) else plain_words(value))
