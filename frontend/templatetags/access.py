"""Filters with which pages hide what the visitor may not use."""

from django import template

from timetabling.domain import access, refusals
from timetabling.domain.roles import given_role

register = template.Library()
register.filter("may_edit", access.may_edit)
register.filter("plans", access.plans)
register.filter("is_staff", access.is_staff)
register.filter("role", given_role)
register.simple_tag(refusals.admin_contacts)
