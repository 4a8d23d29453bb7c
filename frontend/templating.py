"""Jinja, for published pages: a new release has thousands of them rendered within seconds."""

from collections.abc import Callable, Iterable, MutableMapping
from contextvars import ContextVar
from datetime import datetime
from functools import lru_cache
from itertools import groupby
from operator import attrgetter
from typing import Any
from zoneinfo import ZoneInfo

import jinja2
from django.template.defaultfilters import linebreaksbr
from django.urls import reverse
from django.utils import dateformat, timezone, translation
from markupsafe import Markup

from frontend.agenda import fold_sections
from frontend.templatetags import termplan
from timetabling.models import Subject

# Asking Django for the language at every word took a fifth of a page's time.
_language: ContextVar[str | None] = ContextVar("language")


class _Template(jinja2.Template):
    def render(self, *args: Any, **kwargs: Any) -> str:
        _language.set(translation.get_language())
        return super().render(*args, **kwargs)


class _Environment(jinja2.Environment):
    template_class = _Template

    def make_globals(self, d: MutableMapping[str, Any] | None) -> MutableMapping[str, Any]:
        """Jinja's own chain of mappings is slow to copy, which every include does."""
        return {**self.globals, **(d or {})}


def environment(**options: Any) -> jinja2.Environment:
    jinja = _Environment(trim_blocks=True, lstrip_blocks=True, **options)
    jinja.globals |= {
        "_": _remembered(lambda text, **values: Markup(translation.gettext(text)) % values),
        "ngettext": _remembered(_counted),
        "language": _language.get,
        "url": _remembered(lambda name, *args: reverse(name, args=args)),
    }
    jinja.filters |= termplan.register.filters | {
        "date": _remembered(dateformat.format),
        "moment": _remembered(_moment),
        "singular": _remembered(lambda kind: str(Subject.Kind(kind).label)),
        "day_names": _remembered(termplan.day_names),
        "weekday": _remembered(termplan.weekday),
        "fold_sections": fold_sections,
        "linebreaksbr": linebreaksbr,
        "runs": _runs,
    }
    return jinja


def _remembered(words: Callable[..., str]) -> Callable[..., str]:
    """A row may change under the same id, so named values count by what they say."""
    cached = lru_cache(maxsize=4096, typed=True)(lambda _, *args, **named: words(*args, **named))

    def recall(*args: Any, **named: Any) -> str:
        return cached(_language.get(), *args, **{k: _said(v) for k, v in named.items()})

    return recall


def _said(value: object) -> str:
    return value if isinstance(value, str) else str(value)


def _counted(one: str, many: str, count: int) -> str:
    return Markup(translation.ngettext(one, many, count)) % {"num": count}


def _moment(moment: datetime, layout: str, zone: str = "") -> str:
    return dateformat.format(timezone.localtime(moment, ZoneInfo(zone) if zone else None), layout)


def _runs(items: Iterable[Any], name: str) -> list[tuple[Any, list[Any]]]:
    """Neighbours that agree in an attribute. Jinja's own `groupby` would sort them."""
    return [(value, list(run)) for value, run in groupby(items, attrgetter(name))]
