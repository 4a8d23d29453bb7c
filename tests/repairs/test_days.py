"""Rules on a whole day hold on the dates to which a meeting has moved."""

from dataclasses import replace

import pytest

from solver import Placement, Rule
from tests.repairs.conftest import HALL, PROBLEM, STUDIO, TUE, at
from tests.repairs.test_unfolding import ART, MATHS, meeting
from timetabling.domain.dated.faults import dated_faults
from timetabling.domain.dated.meetings import Dated

MATHS_ON_TUESDAY = Dated({0: {1: [meeting(8, 10, HALL, 1), meeting(9, 9, HALL, 2)]}})
LATE_ART = Placement(at(TUE, 14), (STUDIO,))


def messages(rule, art, dated=MATHS_ON_TUESDAY, about=None):
    problem = replace(PROBLEM, rules=(rule,))
    return [fault.message for fault in dated_faults(problem, {0: MATHS, 1: art}, dated, about)]


@pytest.mark.parametrize(("kind", "parameters"), [("NoIdlePeriods", ()), ("MaxBreaks", (0, 12))])
def test_moving_a_class_away_from_a_moved_meeting_breaks_a_rule(kind, parameters):
    rule = Rule(kind, (0, 1), parameters)
    assert messages(rule, ART) == []
    (message,) = messages(rule, LATE_ART, about=[1])
    assert message.endswith("(Tue, in week 2)")
    assert messages(rule, LATE_ART, replace(MATHS_ON_TUESDAY, settled=9)) == []


def test_a_day_may_be_emptied_but_not_overfilled():
    assert messages(Rule("PeriodsEveryDay", (0, 1), (1, 2, 3)), ART) == []
    assert len(messages(Rule("PeriodsEveryDay", (0, 1), (1, 1, 3)), ART)) == 1
