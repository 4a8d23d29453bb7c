"""Rules on the days of a teacher or a group."""

from collections.abc import Callable

from solver.formats.fet.document import Attendee, Field, activities
from solver.formats.fet.stating import SWITCHED_OFF, Stating


def _of(who: Attendee, kind: str, *fields: Field) -> tuple[str, list[Field]]:
    if who.is_teacher:
        return f"Teacher{kind}", [("Teacher_Name", who.name), *fields]
    return f"StudentsSet{kind}", [*fields, ("Students", who.name)]


def _no_idle_periods(s: Stating) -> None:
    if len(s.ids) > 1 and (who := s.attendee()):
        s.state_hard(*_of(who, "MaxGapsPerWeek", ("Max_Gaps", 0)))
        if s.rule.hard and who in s.doc.away:
            s.lose("To FET, a period in which the teacher is away is not idle.")


def _no_idle(s: Stating, period: int) -> None:
    _no_idle_periods(s)
    if s.rule.hard and s.periods(period, at_least=True) > 1:
        s.lose("FET allows no gap at all, however short.")


def _at_most(s: Stating, periods: int) -> None:
    if periods < len(s.doc.grid.starts) and (who := s.attendee()):
        s.state(*_of(who, "MaxHoursDaily", ("Maximum_Hours_Daily", max(1, periods))))


def _periods_a_day(s: Stating, least: int, most: int, days: int = 0) -> None:
    """With `days`, none of that many may be empty."""
    _at_most(s, most)
    if least < (1 if days else 2) or not (who := s.attendee()):
        return
    may_be_empty = who.is_teacher or days != s.doc.grid.days
    if least > 1 or not may_be_empty:
        fields = ("Minimum_Hours_Daily", least), ("Allow_Empty_Days", may_be_empty)
        s.state_hard(*_of(who, "MinHoursDaily", *fields))
    if days and who.is_teacher:
        s.state_hard(
            *_of(who, "MinDaysPerWeek", ("Minimum_Days_Per_Week", min(days, s.doc.grid.days)))
        )
    elif days and may_be_empty:
        s.lose("FET may leave a day empty.")


def _daily_range(s: Stating, least: int, most: int) -> None:
    if all(lesson.duration == 1 for lesson in s.lessons):
        _periods_a_day(s, least, most)
    else:
        s.lose()


def _max_days(s: Stating, days: int) -> None:
    if days < min(s.doc.grid.days, len(s.ids)) and (who := s.attendee()):
        s.state_hard(*_of(who, "MaxDaysPerWeek", ("Max_Days_Per_Week", days)))


def _work_day(s: Stating, slots: int) -> None:
    """Ours is on pairs, so it lets a longer class be alone on its day. FET's would not."""
    span = max(s.periods(slots), *(lesson.duration for lesson in s.lessons))
    if span < len(s.doc.grid.starts) and (who := s.attendee()):
        s.state_hard(*_of(who, "MaxSpanPerDay", ("Max_Span", span)))
    if span > s.periods(slots):
        s.lose("FET lets any day be as long as the longest class.")


def _max_block(s: Stating, most: int, gap: int) -> None:
    longest = max(s.periods(most), *(lesson.duration for lesson in s.lessons))
    if longest < len(s.doc.grid.starts) and (who := s.attendee()):
        s.state(*_of(who, "MaxHoursContinuously", ("Maximum_Hours_Continuously", longest)))
        if s.periods(gap) or longest > s.periods(most):
            s.lose("To FET any free period ends a run, which may be as long as the longest class.")


def _lunch(s: Stating, length: int, opens: int, closes: int) -> None:
    grid = s.doc.grid
    before, after = (opens, *grid.ends), (*grid.starts, closes)

    def is_enough(end: int, start: int) -> bool:
        return min(start, closes) - max(end, opens) >= length

    if any(map(is_enough, before, after)):
        return  # no class can take that break
    lunches = [p for p in range(len(grid.starts)) if is_enough(before[p], after[p + 1])]
    if not lunches:
        s.lose("No single period is long enough for it, so it is left out.")
        return
    for day in range(grid.days):
        cells = s.doc.cells("Selected_Time_Slot", [(day, p) for p in lunches], "Selected_")
        fields = [
            *activities(s.ids),
            *cells,
            ("Max_Number_of_Occupied_Time_Slots", len(lunches) - 1),
        ]
        s.doc.constrain("ActivitiesOccupyMaxTimeSlotsFromSelection", fields, active=s.rule.hard)
    if not s.rule.hard:
        s.lose(SWITCHED_OFF)


def _in_periods(state: Callable[..., None]) -> Callable[..., None]:
    def checked(s: Stating, *parameters: int) -> None:
        if s.doc.grid.starts == s.doc.problem.periods[: len(s.doc.grid.starts)] or all(
            s.doc.problem.periods_of(time).bit_count() == lesson.duration
            for lesson in s.lessons
            for time, _ in lesson.times.values()
        ):
            state(s, *parameters)
        else:
            s.lose("Classes start between the numbered periods, so it is left out.")

    return checked


DAY_RULES: dict[str, Callable[..., None]] = {
    "NoIdle": _no_idle,
    "NoIdlePeriods": _in_periods(_no_idle_periods),
    "MaxDayLoad": lambda s, slots: _at_most(s, s.periods(slots)),
    "PeriodsADay": _in_periods(_periods_a_day),
    "PeriodsEveryDay": _in_periods(_periods_a_day),
    "DailyRange": _daily_range,
    "MaxDays": _max_days,
    "WorkDay": _work_day,
    "MaxBlock": _max_block,
    "LunchBreak": _lunch,
}
