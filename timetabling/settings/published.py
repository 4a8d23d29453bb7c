"""Limits on what visitors can do with published timetables."""

from timetabling import environment

ANONYMOUS_SAVES = environment.number("TERMPLAN_ANONYMOUS_SAVES_PER_DAY", 1000, least=0)
