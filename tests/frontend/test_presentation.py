import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

from frontend.chart import progress_chart
from frontend.templatetags.termplan import DASH, duration, number, weeks, when
from solver.model.time import dates_of_weeks
from timetabling.models import Entry, Sheet


@pytest.mark.parametrize(
    ("numbers", "text"),
    [
        ([0, 1, 2, 4, 5, 6, 7], ""),
        ([2], "week 3"),
        ([0, 2, 4, 6], "odd weeks"),
        ([1, 5, 7], "even weeks"),
        ([0, 1, 2, 5], "weeks 1-3, 6"),
    ],
)
def test_weeks_read_as_planners_say_them(numbers, text):
    week_4_off = Sheet(teaching_dates=dates_of_weeks(set(range(8)) - {3}))
    assert weeks(dates_of_weeks(numbers), week_4_off) == text.replace("-", DASH)


def test_a_time_leaves_out_its_break():
    entry = Entry(placed=True, days=0b101, start=102, length=12, dates=127, break_minutes=10)
    assert when(entry) == f"Mon, Wed 8:30{DASH}9:20"


def test_numbers_and_durations():
    assert [number(n) for n in (12345.0, 0.5, 2.0001, None)] == ["12,345", "0.50", "2", "0"]
    assert [duration(s) for s in (0, 58.9, 90, 3600)] == ["0 s", "59 s", "1 min 30 s", "1 h"]


@given(st.lists(st.tuples(st.integers(0, 9999), st.integers(-(10**6), 10**12)), min_size=1))
def test_the_chart_stays_inside_its_plots(values):
    points = [
        {"seconds": second, "unplaced": unplaced, "total": hundredths / 100}
        for second, (unplaced, hundredths) in enumerate(values)
    ]
    chart = progress_chart(points, 10)
    for plot in (chart.cost, chart.unplaced):
        assert len(plot.ticks) >= 2
        assert all(0 <= float(n) <= 100 for n in re.findall(r"-?[\d.]+", plot.path))


def test_a_first_spike_does_not_flatten_a_chart_of_negative_costs():
    costs = [30_000, 900, 500, 100, -200, -500]
    points = [{"seconds": n, "unplaced": 0, "total": cost} for n, cost in enumerate(costs)]
    assert 900 <= progress_chart(points, 10).cost.ticks[-1].value <= 4000
    assert progress_chart(points, 10).cost.path.startswith("M10.00 0.00H10.00V")
