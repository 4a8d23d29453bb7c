"""Filters with which pages hide what the visitor may not use."""

from django import template

from timetabling.domain import access, refusals

register = template.Library()
register.filter("may_edit", access.may_edit)
register.filter("plans", access.plans)
register.filter("is_staff", access.is_staff)
register.simple_tag(refusals.admin_contacts)
