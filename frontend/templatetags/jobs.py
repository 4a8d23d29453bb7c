from django import template

from timetabling.domain.jobs.workers import why_waiting

register = template.Library()
register.filter(why_waiting)
