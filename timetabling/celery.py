"""The Celery application, for `celery -A timetabling.celery worker`."""

import os

from celery import Celery

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "timetabling.settings")

app = Celery("termplan", include=["timetabling.tasks"])
app.config_from_object("django.conf:settings", namespace="CELERY")
