"""Everywhere that a class could go, and what each place would do."""

from collections.abc import Iterable, Iterator

from solver.editing.board import Board
from solver.editing.outcome import Outcome, Trial
from solver.editing.pricing import Offer, Pricer
from solver.editing.seating import ANYWHERE, with_students
from solver.model import Placement, Time

ROOMS_TRIED = 3  # exactly, at a time whose first choice turns out to be blocked


def time_options(board: Board, c: int, room: int | None = None) -> list[Outcome]:
    """One for each allowed time: in the best rooms, or in the best that include `room`."""
    trial, here = _trial(board, c), board.placed.get(c)
    times = _times(board, c)
    pricer = Pricer(trial.seated, c, room)
    return [_best(trial, c, time, _staying_first(pricer.offers(time), here)) for time in times]


def rooms_at(board: Board, c: int, time: Time) -> list[Outcome]:
    """One for each of the class's rooms, best first."""
    trial = _trial(board, c)
    offers = _staying_first(Pricer(trial.seated, c).offers(time), board.placed.get(c))
    return sorted((trial.outcome({c: offer.place}) for offer in offers), key=_rank)


def every_option(board: Board, c: int) -> Iterator[Outcome]:
    """One for each allowed time in each of the class's rooms. Each holds a board, so keep few."""
    trial = _trial(board, c)
    pricer = Pricer(trial.seated, c)
    places = (Placement(time, rooms) for time in _times(board, c) for rooms in pricer.spaces(time))
    return (trial.outcome({c: place}) for place in places)


def _times(board: Board, c: int) -> list[Time]:
    return sorted({time for time, _ in board.problem.classes[c].times}, key=_in_week_order)


def _rank(outcome: Outcome) -> tuple[int, int, float]:
    return len(outcome.breaks), outcome.hard, outcome.total


def _trial(board: Board, c: int) -> Trial:
    return Trial(board, {c: ANYWHERE}, with_students(board, {c: ANYWHERE}))


def _staying_first(offers: Iterable[Offer], here: Placement | None) -> list[Offer]:
    """Of equally good rooms, the present one is the least trouble."""
    rooms = here.rooms if here else None
    return sorted(offers, key=lambda o: (o.rank[0], round(o.cost, 6), o.place.rooms != rooms))


def _best(trial: Trial, c: int, time: Time, offers: list[Offer]) -> Outcome:
    if not offers:  # too few rooms suit the class
        return trial.outcome({c: Placement(time)})
    first = trial.outcome({c: offers[0].place})
    if offers[0].obstacles or not first.breaks:
        return first
    others = (trial.outcome({c: offer.place}) for offer in offers[1:ROOMS_TRIED])
    return min([first, *others], key=_rank)


def _in_week_order(time: Time) -> tuple[int, ...]:
    return time.days & -time.days, time.days, time.start, time.first_date, time.length, time.dates
