"""Jinja, for published pages: a new release has thousands of them rendered within seconds."""

from collections.abc import Iterable
from datetime import date, datetime
from functools import lru_cache
from itertools import groupby
from operator import attrgetter
from typing import Any
from zoneinfo import ZoneInfo

from django.template.defaultfilters import linebreaksbr
from django.urls import reverse
from django.utils import dateformat, timezone, translation
from jinja2 import Environment

from frontend.agenda import fold_sections
from frontend.templatetags import termplan
from timetabling.models import Subject


def environment(**options: Any) -> Environment:
    jinja = Environment(
        extensions=["jinja2.ext.i18n"], trim_blocks=True, lstrip_blocks=True, **options
    )
    jinja.install_gettext_translations(translation, newstyle=True)  # type: ignore[attr-defined]
    jinja.globals["url"] = lambda name, *args: reverse(name, args=args)
    jinja.filters |= termplan.register.filters | {
        "date": lambda day, layout: _date(day, layout, translation.get_language()),
        "moment": _moment,
        "fold_sections": fold_sections,
        "linebreaksbr": linebreaksbr,
        "runs": _runs,
        "singular": lambda kind: Subject.Kind(kind).label,
    }
    return jinja


@lru_cache(maxsize=4096)
def _date(day: date, layout: str, _language: str) -> str:
    return dateformat.format(day, layout)


def _moment(moment: datetime, layout: str, zone: str = "") -> str:
    return dateformat.format(timezone.localtime(moment, ZoneInfo(zone) if zone else None), layout)


def _runs(items: Iterable[Any], name: str) -> list[tuple[Any, list[Any]]]:
    """Neighbours that agree in an attribute. Jinja's own `groupby` would sort them."""
    return [(value, list(run)) for value, run in groupby(items, attrgetter(name))]
