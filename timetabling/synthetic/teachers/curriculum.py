"""The courses. With ten to a subject and term, the catalogue offers more than a degree needs."""

from itertools import product
from random import Random

from solver.model.time import SLOT_MINUTES
from solver.phased.folder.dataset import Entry
from solver.phased.grid import TimeGrid
from solver.phased.model import FormerTime, Listing
from timetabling.synthetic.teachers.shape import MOST_MAINS, RARE_COURSES, TERMS, Shape, shared_out
from timetabling.synthetic.vocabulary import COMMON, TITLES, Subject

CREDITS_ON_OFFER = 22  # of a subject in one term, main lectures aside
MAIN_CREDITS = (1.5, 2, 2, 3)
OFF_GRID = 0.5
WITH_PREREQUISITE = 0.3
POPULAR_DAYS = (3, 4, 4, 3, 1)


def courses_of(shape: Shape, random: Random) -> list[Entry]:
    """In the order of the terms, and as yet without sections."""
    slots = list(product(TERMS, shape.popular))
    weights = [random.uniform(0.8, 1.2) for _ in slots]
    counts = dict(zip(map(_key, slots), shared_out(shape.courses, weights, 1), strict=True))
    catalogue: list[Entry] = []
    for term, mains in zip(TERMS, shape.mains, strict=True):
        _add(catalogue, COMMON, term, 1, 0, random)
        order = random.sample(shape.popular, len(shape.popular))
        lecturing = [order[n % len(order)] for n in range(mains - 1)]
        lecturing += random.sample(shape.rare, min(len(shape.rare), MOST_MAINS - mains))
        for subject in shape.popular + shape.rare:
            others = counts.get(_key((term, subject)), RARE_COURSES)
            _add(catalogue, subject, term, lecturing.count(subject), others, random)
    return catalogue


def _key(slot: tuple[int, Subject]) -> tuple[int, str]:
    return slot[0], slot[1].code


def _add(
    catalogue: list[Entry], subject: Subject, term: int, mains: int, others: int, random: Random
) -> None:
    name = None if subject is COMMON else subject.name
    earlier = [
        index
        for index, (_, _, listing, _) in enumerate(catalogue)
        if listing.subject == name and term - 2 <= listing.term < term
    ]
    core = [index for index in earlier if catalogue[index].code.endswith(("01", "02", "03"))]
    titles = random.sample(list(product(TITLES, subject.topics)), mains + others)
    for number, (title, topic) in enumerate(titles, 1):
        if number <= mains:
            credits, former = random.choice(MAIN_CREDITS), _former_time(random)
            listing = Listing(subject=name, term=term, credits=credits, main=True, former=former)
        else:
            credits = round(2 * random.uniform(0.6, 1.4) * CREDITS_ON_OFFER / others) / 2
            needs = (random.choice(core),) if core and random.random() < WITH_PREREQUISITE else ()
            listing = Listing(subject=name, term=term, credits=credits, prerequisites=needs)
        code = f"{subject.code}{term}{number:02d}"
        catalogue.append(Entry(code, title.format(topic), listing, []))


def _former_time(random: Random) -> FormerTime:
    """Departments chose on their own, and liked the same mornings."""
    (day,) = random.choices(range(len(POPULAR_DAYS)), POPULAR_DAYS)
    if random.random() < OFF_GRID:
        return FormerTime(day, 30 * round(2 * random.triangular(8, 18, 10)))
    return FormerTime(day, SLOT_MINUTES * TimeGrid().starts[int(random.triangular(0, 6, 1))])
