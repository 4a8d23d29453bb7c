"""Searches of one problem in several processes, in rounds.

A round is a stretch of one long cooling, and not a cooling of its own. At its end each search
posts where it stands, and restarts from the best that was posted, at the temperature it had
reached. Nobody waits: the best search goes on as it would alone, and the others turn to it
when they hear of it. The caller carries the posts between processes.
"""

import threading
from bisect import bisect_right
from collections.abc import Callable
from typing import NamedTuple

from solver.model import Timetable

ROUND_ENDS = (0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.78, 0.84, 0.92, 0.96)  # shares of the time
# Earlier in a cooling, cost says little of where a search will end. Its posts serve latecomers.
RESTARTS_FROM = 0.55

Rank = tuple[int, float]
Decoder = Callable[[], Timetable]


class Standing(NamedTuple):
    """A search at the end of a round. Ranks compare only within a stage."""

    round: int
    stage: str
    along: float  # the stage, from 0 to 1
    rank: Rank
    timetable: Decoder

    def supersedes(self, other: "Standing | None") -> bool:
        if other is None or self.round != other.round:
            return other is None or self.round > other.round
        return self.stage == other.stage and self.rank < other.rank


class Team:
    """One process's part. The caller reads `own`, and sets `rival`, from any thread.

    `spent` is the share of the whole time that has passed. A latecomer takes up `entry`.
    """

    def __init__(self, member: int, spent: Callable[[], float], entry: Standing | None = None):
        self.member, self.spent, self.entry = member, spent, entry
        self.own: Standing | None = None
        self.rival: Standing | None = None
        self._lock = threading.Lock()

    def rounds_ended(self) -> int:
        return bisect_right(ROUND_ENDS, self.spent())

    def post(self, standing: Standing) -> None:
        with self._lock:
            if standing.supersedes(self.own):
                self.own = standing


def entry_into(team: Team | None, stage: str) -> Standing | None:
    return team.entry if team and team.entry and team.entry.stage == stage else None


class Exchange:
    """One thread's rounds within a stage. Without a team it does nothing."""

    def __init__(self, team: Team | None, stage: str):
        self.team, self.stage = team, stage
        self.round = team.rounds_ended() if team else 0
        self.to_beat: Rank | None = None

    def better(self, along: float, rank: Rank, freeze: Callable[[], Decoder]) -> Timetable | None:
        """The timetable to restart from, if any. `freeze` copies the thread's present state."""
        if self.team is None:
            return None
        if (ended := self.team.rounds_ended()) > self.round:
            self.round, self.to_beat = ended, rank if along >= RESTARTS_FROM else None
            self.team.post(Standing(ended, self.stage, along, rank, freeze()))
        rival = self.team.rival
        if not rival or not self.to_beat or (rival.round, rival.stage) != (self.round, self.stage):
            return None
        if rival.rank >= self.to_beat:
            return None
        self.to_beat = rival.rank
        return rival.timetable()
