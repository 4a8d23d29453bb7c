"""Django's settings, one module for each topic.

What can be changed comes from the environment: see docs/administration.md.
"""

# ruff: noqa: F403, F405
from timetabling.settings.accounts import *
from timetabling.settings.api import *
from timetabling.settings.apps import *
from timetabling.settings.database import *
from timetabling.settings.jobs import *
from timetabling.settings.logs import *
from timetabling.settings.mail import *
from timetabling.settings.production import refuse_unsafe
from timetabling.settings.published import *
from timetabling.settings.site import *

if PRODUCTION:
    refuse_unsafe(vars())
