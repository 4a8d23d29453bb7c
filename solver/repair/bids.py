"""Where one class would best go, if it may push others out."""

import math
from collections.abc import Callable, Iterable
from random import Random
from typing import NamedTuple

from solver.editing import Board
from solver.editing.pricing import Offer, Pricer
from solver.model import Placement, Time

MOST_TIMES = 8  # whose rooms are looked at, once some place is known
MOST_EJECTED = 3


class Bid(NamedTuple):
    price: float
    place: Placement
    ejected: frozenset[int]


class Bidder(Pricer):
    """Times are ranked without rooms first, which is much quicker.

    `ejecting` gives the price of pushing out some classes, which may be infinite.
    """

    def __init__(
        self, board: Board, c: int, ejecting: Callable[[frozenset[int]], float], random: Random
    ):
        super().__init__(board, c)
        self.ejecting, self.random = ejecting, random
        rules = (rule for rule, _ in self.room_rules if rule.hard and rule.kind == "SameAttendees")
        others = {*self.mates, *(o for _, o in self.taught), *(o for r in rules for o in r.classes)}
        others -= board.links.sharers.get(c, frozenset())
        self._apart = [(o, self.board.placed[o].time) for o in others if o in self.board.placed]
        cheapest = sorted(self.rooms.values())[: self.item.room_count]
        self._least_for_rooms = self.problem.weights.room * sum(cheapest)

    def outlook(self, time: Time) -> Offer:
        """The cost and the obstacles that the time has in any room."""
        offer = self._at(time)[0]
        offer.cost += self._least_for_rooms
        offer.obstacles += ((o,) for o, there in self._apart if time.overlaps(there))
        return offer

    def best(
        self, times: Iterable[Time], noise: float, surcharge: Callable[[Placement], float]
    ) -> Bid | None:
        ranked = []
        for time in times:
            luck = noise * self.random.expovariate(1)
            if bid := self._bid(self.outlook(time), -luck):
                ranked.append((bid.price, luck, time))
        ranked.sort(key=lambda entry: entry[0])
        best = None
        for tried, (bound, luck, time) in enumerate(ranked):
            if best and (tried >= MOST_TIMES or bound >= best.price):
                break
            for offer in self.offers(time, MOST_EJECTED):
                more = surcharge(offer.place) + noise * self.random.random() - luck
                if (bid := self._bid(offer, more)) and (best is None or bid.price < best.price):
                    best = bid
        return best

    def _bid(self, offer: Offer, more: float) -> Bid | None:
        if not all(offer.obstacles):
            return None
        ejected = frozenset(map(self.random.choice, offer.obstacles))
        if len(ejected) > MOST_EJECTED:
            return None
        price = offer.cost + more + (self.ejecting(ejected) if ejected else 0)
        return Bid(price, offer.place, ejected) if price < math.inf else None
