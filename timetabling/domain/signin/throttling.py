"""Limits on how often something may be tried, by name and by address."""

from dataclasses import dataclass
from datetime import timedelta
from math import ceil

from django.db.models import Q
from django.utils import timezone
from django.utils.crypto import salted_hmac

from timetabling.models import Attempt


class TooManyAttemptsError(Exception):
    def __init__(self, purpose: str, seconds: int) -> None:
        super().__init__(purpose, seconds)
        self.purpose, self.seconds = purpose, seconds


@dataclass(frozen=True)
class Throttle:
    """The most attempts in any `minutes`. One that is refused does not count, so a block ends."""

    purpose: str
    minutes: int
    by_both: int  # of one name from one address: it leaves the name's owner free elsewhere
    by_name: int
    by_address: int  # generous, as a campus may have one address

    def wait(self, name: str, address: str) -> int:
        """Seconds until the next attempt is allowed."""
        name, since = _digest(name), timezone.now() - timedelta(minutes=self.minutes)
        found = Attempt.objects.filter(Q(name=name) | Q(address=address))
        recent = list(found.filter(purpose=self.purpose, at__gt=since).order_by("-at"))
        counted = (
            (self.by_both, [one for one in recent if (one.name, one.address) == (name, address)]),
            (self.by_name, [one for one in recent if one.name == name]),
            (self.by_address, [one for one in recent if one.address == address]),
        )
        blocking = (attempts[most - 1].at for most, attempts in counted if len(attempts) >= most)
        return ceil((max(blocking, default=since) - since).total_seconds())

    def check(self, name: str, address: str) -> None:
        if seconds := self.wait(name, address):
            raise TooManyAttemptsError(self.purpose, seconds)

    def count(self, name: str, address: str) -> None:
        expired = timezone.now() - timedelta(minutes=self.minutes)
        Attempt.objects.filter(purpose=self.purpose, at__lte=expired).delete()
        Attempt.objects.create(purpose=self.purpose, name=_digest(name), address=address)

    def spend(self, name: str, address: str) -> None:
        self.check(name, address)
        self.count(name, address)

    def forgive(self, name: str, address: str | None = None) -> None:
        attempts = Attempt.objects.filter(purpose=self.purpose, name=_digest(name))
        if address is not None:
            attempts = attempts.filter(address=address)
        if attempts.exists():  # reading first spares most sign-ins a write lock
            attempts.delete()


def _digest(name: str) -> str:
    # PostgreSQL matches names in upper case, where a dotless i is an I too.
    text = name.upper().casefold().encode(errors="replace")
    return salted_hmac("termplan.attempts", text, algorithm="sha256").hexdigest()


WRONG_PASSWORDS = Throttle("password", minutes=10, by_both=5, by_name=30, by_address=100)
RESET_REQUESTS = Throttle("reset", minutes=60, by_both=3, by_name=5, by_address=30)
NEW_TOKENS = Throttle("token", minutes=10, by_both=20, by_name=20, by_address=200)
