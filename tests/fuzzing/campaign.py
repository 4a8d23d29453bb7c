"""Running many cases, and reporting each kind of fault once.

FUZZ_EFFORT multiplies the number of cases, and FUZZ_SEED chooses other ones.
"""

import os
import signal
import traceback
from collections import Counter
from contextlib import contextmanager
from pathlib import Path
from random import Random

from solver import InputError

EFFORT = int(os.environ.get("FUZZ_EFFORT", "1"))
DEEP = EFFORT > 1  # every operation and page, on terms whose jobs have run
SEED = int(os.environ.get("FUZZ_SEED", "0"))
ROOT = Path(__file__).parents[2]
OURS = tuple(str(ROOT / package) for package in ("solver", "timetabling", "frontend"))
PATIENCE = 20  # seconds of CPU for one case, which normally takes milliseconds


class Hang(BaseException):
    """Not an Exception, so that the product cannot catch it."""


def chance(*case):
    return Random(repr((SEED, *case)))


def _give_up(*_):
    raise Hang


class Campaign:
    def __init__(self):
        self.counts, self.faults = Counter(), {}

    @contextmanager
    def case(self, description):
        self.counts["cases"] += 1
        usual = signal.signal(signal.SIGPROF, _give_up)
        signal.setitimer(signal.ITIMER_PROF, PATIENCE)
        try:
            yield
        except (Exception, Hang) as error:
            self.record(error, description)
        finally:
            signal.setitimer(signal.ITIMER_PROF, 0)
            signal.signal(signal.SIGPROF, usual)

    def record(self, error, description):
        frames = traceback.extract_tb(error.__traceback__)
        ours = [frame for frame in frames if frame.filename.startswith(OURS)] or frames
        places = [f"{frame.filename.removeprefix(f'{ROOT}/')}:{frame.lineno}" for frame in ours]
        report = f"{repr(error)[:300]}\n  at {' < '.join(places[:-4:-1])}\n  on {description}"
        if (kind := (type(error), places[-1])) not in self.faults:
            self.faults[kind] = report = report[:1500].encode(errors="backslashreplace").decode()
            print(f"\nFAULT {report}", flush=True)  # a long run may be interrupted

    def check(self):
        assert not self.faults, "\n".join(["", *self.faults.values()])


@contextmanager
def refusable(campaign, file=None):
    """An input error is a fine outcome, if it is a clear one."""
    try:
        yield
    except InputError as error:
        assert error.cause and error.remedy, f"No remedy: {error}"
        assert file in (None, error.file), f"No file name: {error}"
        campaign.counts["refused"] += 1
