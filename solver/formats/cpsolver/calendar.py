"""CPSolver's date patterns, which do not say on which weekday they begin."""

from functools import reduce
from operator import or_

from solver.formats import xml
from solver.model import Time
from solver.model.time import WHOLE_WEEK, bits, dates_of_weeks

LONGEST_PATTERN = 1100


class Calendar:
    """Aligns a file's patterns so that the fewest dates fall on Sundays, then on Saturdays."""

    def __init__(self, classes: list[xml.Element]):
        self.patterns: dict[str, int] = {}
        self.known_times: dict[tuple[object, ...], Time] = {}
        for element in classes:
            sources = [(element, "dates"), *((e, "pattern") for e in element.iterfind("date"))]
            for source, name in sources:
                if (text := source.get(name)) and text not in self.patterns:
                    if len(text) > LONGEST_PATTERN:
                        raise xml.fail(source, "The dates span over three years", "Shorten them.")
                    self.patterns[text] = xml.bitmask(source, name)
        used = list(bits(reduce(or_, self.patterns.values(), 0)))
        per_weekday = [sum(date % 7 == day for date in used) for day in range(7)]
        monday = min(range(7), key=lambda day: (per_weekday[day - 1], per_weekday[day - 2]))
        self.first = used[0] - (used[0] - monday) % 7 if used else 0
        self.weeks = (used[-1] - self.first) // 7 + 1 if used else 1
        self.all_dates = dates_of_weeks(range(self.weeks))

    def times(self, element: xml.Element) -> list[tuple[xml.Element, Time]]:
        """A class's <time> elements, each with its meaning."""
        own = {e.get("id"): e.get("pattern") for e in element.iterfind("date")}
        default = element.get("dates")
        return [
            (e, self._time(e, own.get(e.get("date"), default))) for e in element.iterfind("time")
        ]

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
