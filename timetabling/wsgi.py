"""The entry point for a WSGI server."""

import os

from django.core.wsgi import get_wsgi_application

from timetabling.serving.charsets import with_usual_charsets

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "timetabling.settings")

application = with_usual_charsets(get_wsgi_application())
