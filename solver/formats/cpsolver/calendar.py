"""CPSolver's date patterns, which do not say on which weekday they begin."""

from functools import reduce
from operator import or_

from solver.formats import xml
from solver.model import Time
from solver.model.time import WHOLE_WEEK, bits, dates_of_weeks, mask_of

LONGEST_PATTERN = 1100


def _patterns_of_times(element: xml.Element) -> list[tuple[xml.Element, str | None]]:
    own = {e.get("id"): e.get("pattern") for e in element.iterfind("date")}
    return [(e, own.get(e.get("date"), element.get("dates"))) for e in element.iterfind("time")]


class Calendar:
    """Aligns a file's patterns so that the most times meet, and the fewest dates are weekends."""

    def __init__(self, classes: list[xml.Element]):
        self.patterns: dict[str, int] = {}
        self.known_times: dict[tuple[object, ...], Time] = {}
        uses: set[tuple[str, int]] = set()
        for element in classes:
            uses.update((p, xml.bitmask(e, "days")) for e, p in _patterns_of_times(element) if p)
            sources = [(element, "dates"), *((e, "pattern") for e in element.iterfind("date"))]
            for source, name in sources:
                if (text := source.get(name)) and text not in self.patterns:
                    if len(text) > LONGEST_PATTERN:
                        raise xml.fail(source, "The dates span over three years", "Shorten them.")
                    self.patterns[text] = xml.bitmask(source, name)
        used = list(bits(reduce(or_, self.patterns.values(), 0)))
        per_weekday = [sum(date % 7 == day for date in used) for day in range(7)]
        weekdays = {
            text: mask_of(d % 7 for d in bits(dates)) for text, dates in self.patterns.items()
        }

        def oddness(monday: int) -> tuple[int, ...]:
            # Doubling a week's bits lets a shift rotate them.
            idle = sum(not weekdays[p] * 129 >> monday & days & WHOLE_WEEK for p, days in uses)
            late_start = (used[0] - monday) % 7 if used else 0
            return idle, per_weekday[monday - 1], per_weekday[monday - 2], late_start

        monday = min(range(7), key=oddness)
        self.first = used[0] - (used[0] - monday) % 7 if used else 0
        self.weeks = (used[-1] - self.first) // 7 + 1 if used else 1
        self.all_dates = dates_of_weeks(range(self.weeks))

    def times(self, element: xml.Element) -> list[tuple[xml.Element, Time]]:
        """A class's <time> elements, each with its meaning."""
        return [(e, self._time(e, pattern)) for e, pattern in _patterns_of_times(element)]

    def _time(self, element: xml.Element, pattern: str | None) -> Time:
        key = (pattern, *map(element.get, ("days", "start", "length", "breakTime")))
        if key not in self.known_times:
            start, length = xml.start_and_length(element)
            usual_break = 15 if length == 18 else 10
            dates = self.patterns[pattern] << 7 >> self.first + 7 if pattern else self.all_dates
            self.known_times[key] = Time(
                xml.bitmask(element, "days") & WHOLE_WEEK,
                start,
                length,
                dates,
                xml.whole(element, "breakTime", usual_break, within=(0, 240)),
            )
        return self.known_times[key]
