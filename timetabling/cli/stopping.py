"""Commands that run until Ctrl-C or SIGTERM."""

import signal
from collections.abc import Iterator
from contextlib import contextmanager, suppress


@contextmanager
def until_stopped() -> Iterator[None]:
    """Either signal ends the block. Only a second Ctrl-C cuts short what follows the first."""
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, _stop)
    with suppress(KeyboardInterrupt):
        yield


def _stop(*_: object) -> None:
    # `make` and `timeout` pass on a SIGTERM that the whole process group has had already.
    signal.signal(signal.SIGTERM, lambda *_: None)
    raise KeyboardInterrupt
