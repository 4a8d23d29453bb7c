from datetime import date
from itertools import combinations

from hypothesis import given
from hypothesis import strategies as st

from timetabling.domain.sheets.browsing import classes_of
from timetabling.domain.sheets.weeks import arrange, mark_faults
from timetabling.domain.versions.reports import report_of
from timetabling.models import Entry, Sheet


def week_of(version, name, number=None):
    report = report_of(version)
    subject = report.subjects.get(name=name)
    week = arrange(report, classes_of(subject), number)
    mark_faults(week, report, subject)
    return {meeting.entry.name: meeting for meeting in week.meetings}


def test_the_whole_term_puts_alternating_classes_side_by_side(draft):
    week = week_of(draft, "Aula")
    assert [(m.lane, m.lanes) for m in week.values()] == [(0, 1), (0, 2), (1, 2)]


def test_one_week_has_only_what_meets_then(draft):
    assert list(week_of(draft, "Aula", 1)) == ["Algebra 1", "Drawing 1"]
    assert list(week_of(draft, "Aula", 2)) == ["Algebra 1", "Etching 1"]


def test_a_student_sees_only_their_own_conflicts(draft):
    assert len(week_of(draft, "Aula")["Algebra 1"].conflicts) == 2
    assert [c.by_distance for c in week_of(draft, "Ian Marsh")["Algebra 1"].conflicts] == [True]
    assert week_of(draft, "Pat Quill")["Algebra 1"].conflicts == []


@given(st.lists(st.tuples(st.integers(1, 127), st.integers(0, 250), st.integers(1, 38))))
def test_no_meeting_is_lost_hidden_or_off_the_grid(times):
    entries = [
        Entry(pk=pk, placed=True, days=days, start=start, length=length, dates=127)
        for pk, (days, start, length) in enumerate(times)
    ]
    week = arrange(Sheet(first_monday=date(2027, 2, 15), weeks=1, teaching_dates=127), entries)
    assert len(week.meetings) == sum(entry.days.bit_count() for entry in entries)
    for day in week.days:
        for meeting in day.meetings:
            assert meeting.lane < meeting.lanes
            assert 60 * week.hours.start <= meeting.starts < meeting.ends <= 60 * week.hours.stop
        for a, b in combinations(day.meetings, 2):
            if a.starts < b.ends and b.starts < a.ends:
                assert a.lane != b.lane
                assert a.lanes == b.lanes
