"""What someone who is picking classes can choose from."""

from dataclasses import dataclass, field
from typing import NamedTuple

from timetabling.domain.students.clashes import shared_dates
from timetabling.domain.students.picks import Picks
from timetabling.domain.students.programmes import Listed, Role, courses_of
from timetabling.domain.students.sections import Configuration, Part, configurations_of
from timetabling.models import Entry, Subject


class Option(NamedTuple):
    entry: Entry
    chosen: bool
    barred: bool
    clashes: list[Entry]


class Choice(NamedTuple):
    """A subpart's classes that go with the chosen parent."""

    name: str
    options: list[Option]
    parent: Entry | None

    @property
    def taken(self) -> Option:
        return next(option for option in self.options if option.chosen)


@dataclass
class Offer:
    """`role` is empty for a course that none of the programmes lists."""

    course: Subject
    role: str = ""
    one_of: list[str] = field(default_factory=list)
    entries: list[Entry] = field(default_factory=list)
    chosen: bool = False
    fits: bool = True  # it can be added without a clash
    configurations: list[Configuration] = field(default_factory=list)
    configuration: int | None = None
    choices: list[Choice] = field(default_factory=list)


def offers_of(picks: Picks) -> list[Offer]:
    """The programmes' courses, the most binding first, and then the others that were picked."""
    handbook, taken = picks.handbook, picks.entries
    listed: list[Listed] = [row for one in picks.programmes for row in courses_of(handbook, one)]
    offers: dict[int, Offer] = {}
    for row in sorted(listed, key=lambda row: Role.values.index(row.role)):
        offers.setdefault(row.course.ref, Offer(*row))
    for ref in sorted(picks.courses - offers.keys()):
        if course := handbook.course(ref):
            offers[ref] = Offer(course, entries=handbook.classes(course.classes))
    for ref, offer in offers.items():
        offer.chosen, offer.configurations = ref in picks.courses, configurations_of(handbook, ref)
        if not offer.chosen:
            free = {e.ref for e in offer.entries if not any(shared_dates(e, t) for t in taken)}
            offer.fits = any(free.issuperset(w) for c in offer.configurations for w in c.ways(free))
        for index, one in enumerate(offer.configurations):
            if offer.chosen and not picks.classes.isdisjoint(one.parents):
                offer.configuration = index
                offer.choices = [_choice(picks, one, part) for part in one.parts]
    return list(offers.values())


def _choice(picks: Picks, configuration: Configuration, part: Part) -> Choice:
    handbook, barred = picks.handbook, picks.barred
    (current,) = picks.classes & part.parents.keys()
    # Another section replaces this one and all that hang on it.
    going = {ref for ref in configuration.parents if current in configuration.lineage(ref)}
    staying = handbook.classes(picks.classes - going)
    options = [
        Option(e, e.ref == current, e.ref in barred, [s for s in staying if shared_dates(e, s)])
        for e in handbook.classes(part.open_after(picks.classes))
    ]
    parent = part.parents[current] if len(options) < len(part.parents) else None
    return Choice(part.name, options, None if parent is None else handbook.entries[parent])
