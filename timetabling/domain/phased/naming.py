"""The solver's indexes and codes as names, which outlive the term's rows."""

from collections import Counter
from collections.abc import Iterable, Sequence
from typing import Any

from django.utils.dates import WEEKDAYS_ABBR
from django.utils.translation import gettext as _

from solver.model.time import SLOT_MINUTES, Time, bits, clock_of
from solver.phased.results import Quantum
from timetabling.domain.subjects.dataset import TermDataset
from timetabling.models import Offering

Stored = dict[str, Any]


def moment(day: int, minute: int) -> str:
    return f"{WEEKDAYS_ABBR[day]} {clock_of(minute)}"


def start_of(time: Time) -> tuple[int, int]:
    """The weekday, and the minute after midnight."""
    return next(bits(time.days)), time.start * SLOT_MINUTES


class Names:
    def __init__(self, data: TermDataset) -> None:
        self._data = data
        self._courses: list[Stored] = [
            {"id": pk, "code": one.key, "name": Offering(code=one.key, name=one.name).title}
            for pk, one in zip(data.built.offering_ids, data.programme.problem.courses, strict=True)
        ]

    def course(self, index: int) -> Stored:
        return self._courses[index]

    def codes(self, courses: Iterable[int]) -> str:
        return ", ".join(self._courses[index]["code"] for index in courses)

    def subject(self, code: str | None) -> str:
        return self._data.subject_names.get(code, code) if code else _("All subjects")

    def pair(self, codes: Iterable[str]) -> str:
        first, second = sorted(map(self.subject, codes))
        return _("%(first)s and %(second)s") % {"first": first, "second": second}

    def groups(self, quanta: Sequence[Quantum]) -> list[str]:
        """Such as "English and History, term 3, group 2"."""
        seen, names = Counter[object](), []
        for one in quanta:
            seen[one.subjects, one.term] += 1
            words = {"pair": self.pair(one.subjects), "term": one.term}
            words["number"] = seen[one.subjects, one.term]
            names.append(_("%(pair)s, term %(term)d, group %(number)d") % words)
        return names
