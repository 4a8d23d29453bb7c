"""Django's clock for the tests: each run begins at the same noon, whatever today is."""

from datetime import UTC, datetime

BEGINNING = datetime(2026, 11, 18, 12, tzinfo=UTC)  # before every term that the tests name
_BEHIND = datetime.now(UTC) - BEGINNING


class _LikeDatetime(type):
    def __instancecheck__(cls, value):
        return isinstance(value, datetime)


class SetBack(metaclass=_LikeDatetime):
    """Stands for `datetime` in `django.utils.timezone`, so it reaches every importer of `now`."""

    @staticmethod
    def now(tz):
        return datetime.now(tz) - _BEHIND
