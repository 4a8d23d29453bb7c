"""A bound on the imports that requests wait for, so that they never take all of the threads."""

from collections.abc import Iterator
from contextlib import contextmanager
from threading import BoundedSemaphore

from django.utils.translation import gettext as _
from rest_framework.exceptions import Throttled

AT_ONCE = 2  # in each process
RETRY_SECONDS = 10

_places = BoundedSemaphore(AT_ONCE)


@contextmanager
def upload_place() -> Iterator[None]:
    if not _places.acquire(blocking=False):
        busy = _("Other uploads are being imported. Try again, or queue it at /api/imports/.")
        raise Throttled(RETRY_SECONDS, busy)
    try:
        yield
    finally:
        _places.release()
