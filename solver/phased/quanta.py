"""Student quanta, and their course lists by the paper's algorithm 1."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import replace
from functools import cache

from solver.model.problem import TOLERANCE
from solver.phased.model import Programme
from solver.phased.progress import TERMS_A_YEAR
from solver.phased.results import Quantum

Headcounts = Mapping[tuple[tuple[str, str], int], int]  # by pair of subjects and term


def form_quanta(headcounts: Headcounts, size: int) -> list[Quantum]:
    """The last quantum of a pair and term is partly filled, and takes only its own seats."""
    return [
        Quantum(subjects=pair, term=term, size=min(size, count - first))
        for (pair, term), count in sorted(headcounts.items())
        for first in range(0, count, size)
    ]


def with_course_lists(
    programme: Programme, quanta: Iterable[Quantum], displaced: frozenset[int]
) -> tuple[Quantum, ...]:
    """The highest term is served first, and in it the largest quanta, which pack worst."""
    supply, listed = _Supply(programme, displaced), list(quanta)
    for at in sorted(range(len(listed)), key=lambda at: (-listed[at].term, -listed[at].size)):
        listed[at] = supply.serve(listed[at])
    return tuple(listed)


class _Supply:
    """Seats are counted by section, since a quantum cannot be split between two."""

    def __init__(self, programme: Programme, displaced: frozenset[int]) -> None:
        self.programme, self.listings = programme, programme.listings
        self.free: dict[tuple[int, int], list[int]] = defaultdict(list)  # by course and term
        for course, listing in self.listings.items():
            for section in programme.sections(course):
                term = listing.term + TERMS_A_YEAR * (section in displaced)
                self.free[course, term].append(programme.problem.classes[section].limit)
        self.places = {offer: sum(seats) for offer, seats in self.free.items()}
        self.precursors = cache(self._precursors)

    def serve(self, quantum: Quantum) -> Quantum:
        """A main lecture is listed even if its hall is full, so that the plan must say so."""
        programme, listings, term = self.programme, self.listings, quantum.term
        offered = [c for c in programme.courses_for(quantum.subjects) if (c, term) in self.free]
        mains = tuple(course for course in offered if listings[course].main)
        others = [course for course in offered if not listings[course].main]
        full = [course for course in others if max(self.free[course, term]) < quantum.size]
        courses = tuple(self._choose([c for c in others if c not in full], term))
        for course in courses:
            seats = self.free[course, term]
            seats[seats.index(min(s for s in seats if s >= quantum.size))] -= quantum.size
        short = programme.credits(courses) < programme.parameters.target_credits - TOLERANCE
        lost = (c for c in full if short and not any(self._ordered(c, k) for k in courses))
        return replace(quantum, courses=courses, mains=mains, crowded_out=tuple(lost))

    def _choose(self, candidates: list[int], term: int) -> list[int]:
        """Displaced courses first. The paper gives no order within the two kinds: here the
        subjects take turns, and the emptiest course goes first, which leaves room to section."""
        chosen: list[int] = []
        credits: dict[str | None, float] = defaultdict(float)

        def rank(course: int) -> tuple[bool, float, float]:
            listing = self.listings[course]
            emptiness = sum(self.free[course, term]) / self.places[course, term]
            return listing.term == term, credits[listing.subject], -emptiness

        target = self.programme.parameters.target_credits - TOLERANCE
        while candidates and sum(credits.values()) < target:
            ready = (c for c in candidates if not self._waits(c, candidates))
            chosen.append(course := min(ready, key=rank, default=candidates[0]))
            credits[self.listings[course].subject] += self.listings[course].credits
            candidates = [c for c in candidates if c != course and not self._ordered(c, course)]
        return chosen

    def _waits(self, course: int, candidates: list[int]) -> bool:
        """Whether it builds on a candidate of its own term, which must then come first."""
        term = self.listings[course].term
        return any(
            self.listings[c].term == term and c in candidates for c in self.precursors(course)
        )

    def _ordered(self, a: int, b: int) -> bool:
        return a in self.precursors(b) or b in self.precursors(a)

    def _precursors(self, course: int) -> set[int]:
        """Its prerequisites, and theirs."""
        found, waiting = set[int](), [course]
        while waiting:
            new = {c for c in self.listings[waiting.pop()].prerequisites if c in self.listings}
            waiting += new - found
            found |= new
        return found
