"""Giving a request its *bundle* of classes, one per subpart."""

from solver.native.block import Ints
from solver.native.chance import below
from solver.native.jit import entry, kernel
from solver.search.general.kernel.neighbours import conflict_weight
from solver.search.general.state import INFINITE, State

MOST_BACKTRACKS = 100_000
MOST_DISPLACEMENTS = 1000


@kernel
def is_prohibited(s: State, student: int, c: int) -> bool:
    for k in range(s.prohibited_start[student], s.prohibited_start[student + 1]):
        if s.prohibited[k] == c:
            return True
    return False


@kernel
def follows_parent(s: State, c: int, bundle: Ints) -> bool:
    return s.parent[c] < 0 or bundle[s.class_position[s.parent[c]]] == s.parent[c]


@kernel
def clash_cost(s: State, seat: int, c: int, other_seat: int, other: int) -> float:
    gap = s.gap[s.slot[2 * c]][s.slot[2 * other]]
    if gap > s.travel[s.space[c]][s.space[other]]:
        return 0.0
    return conflict_weight(s, seat, c, other_seat, other) * (1.0 if gap == 0 else s.distance_factor)


@kernel
def outside_cost(s: State, request: int, c: int) -> float:
    """The conflicts of one class with the student's other courses."""
    first = s.request_seat[request]
    student, last = s.seat_student[first], first + s.course_width[s.request_course[request]]
    gaps, travel, cost = s.gap[s.slot[2 * c]], s.travel[s.space[c]], 0.0
    for seat in range(s.seat_start[student], s.seat_start[student + 1]):
        other = s.seat_class[seat]
        if gaps[s.slot[2 * other]] <= travel[s.space[other]] and not first <= seat < last:
            cost += clash_cost(s, first, c, seat, other)
    return cost


@kernel
def bundle_cost(s: State, request: int, bundle: Ints) -> float:
    first, cost = s.request_seat[request], 0.0
    for position in range(s.course_width[s.request_course[request]]):
        cost += outside_cost(s, request, bundle[position])
        for earlier in range(position):
            cost += clash_cost(s, first, bundle[position], first, bundle[earlier])
    return cost


@kernel
def copy_bundle(s: State, request: int, bundle: Ints) -> None:
    for position in range(s.course_width[s.request_course[request]]):
        bundle[position] = s.seat_class[s.request_seat[request] + position]


@kernel
def leave(s: State, seat: int) -> None:
    c = s.seat_class[seat]
    s.seat_class[seat] = s.classes
    s.stale[c] = 1
    if c != s.classes:
        s.roster_count[c] -= 1
        last = s.roster[s.roster_start[c] + s.roster_count[c]]
        s.roster[s.roster_position[seat]] = last
        s.roster_position[last] = s.roster_position[seat]
        s.load[c] -= max(0.0, s.seat_weight[seat])


@kernel
def join(s: State, seat: int, c: int) -> None:
    s.seat_class[seat] = c
    s.stale[c] = 1
    if c != s.classes:
        s.roster_position[seat] = s.roster_start[c] + s.roster_count[c]
        s.roster[s.roster_position[seat]] = seat
        s.roster_count[c] += 1
        s.load[c] += max(0.0, s.seat_weight[seat])


@kernel
def give_bundle(s: State, request: int, bundle: Ints) -> None:
    """Change the request's classes, and leave `cost` to the caller."""
    first = s.request_seat[request]
    for position in range(s.course_width[s.request_course[request]]):
        if s.seat_class[first + position] != bundle[position]:
            leave(s, first + position)
            join(s, first + position, bundle[position])
    student = s.seat_student[first]
    for seat in range(s.seat_start[student], s.seat_start[student + 1]):
        s.stale[s.seat_class[seat]] = 1


@kernel
def _first_fit(s: State, request: int, config: int, evenly: bool) -> bool:
    """Fill `bundle` with the first classes that have a seat, backtracking where nesting bites."""
    seat, first_part = s.request_seat[request], s.part_start[config]
    parts, position = s.part_start[config + 1] - first_part, 0
    for k in range(s.course_width[s.request_course[request]]):
        s.bundle[k] = s.classes
    s.cursor[0] = s.part_class_start[first_part]
    for _ in range(MOST_BACKTRACKS):
        if position == parts or position < 0:
            break
        if s.cursor[position] == s.part_class_start[first_part + position + 1]:
            position -= 1
            continue
        c = s.part_class[s.cursor[position]]
        s.cursor[position] += 1
        fits = s.load[c] + s.seat_weight[seat] <= s.capacity[c]
        fits = fits and not (evenly and s.load[c] >= s.fair_share[c])
        if (
            fits
            and follows_parent(s, c, s.bundle)
            and not is_prohibited(s, s.seat_student[seat], c)
        ):
            s.bundle[position] = c
            position += 1
            s.cursor[position] = s.part_class_start[first_part + position]
    return position == parts and parts > 0


@kernel
def _seat(s: State, request: int) -> bool:
    course = s.request_course[request]
    for attempt in range(2):
        for config in range(s.config_start[course], s.config_start[course + 1]):
            if _first_fit(s, request, config, attempt == 0):
                give_bundle(s, request, s.bundle)
                return True
    return False


@kernel
def _unseat(s: State, request: int) -> None:
    """Take its classes away, and note them in `other_bundle`."""
    copy_bundle(s, request, s.other_bundle)
    for position in range(s.course_width[s.request_course[request]]):
        s.bundle[position] = s.classes
    give_bundle(s, request, s.bundle)


@kernel
def _has_seats_in_all(s: State, course: int, weight: float) -> bool:
    total = 0.0
    for config in range(s.config_start[course], s.config_start[course + 1]):
        fewest = INFINITE
        for part in range(s.part_start[config], s.part_start[config + 1]):
            spare = 0.0
            for k in range(s.part_class_start[part], s.part_class_start[part + 1]):
                spare += s.capacity[s.part_class[k]] - s.load[s.part_class[k]]
            fewest = min(fewest, spare)
        total += fewest
    return total >= weight


@kernel
def _seat_by_displacing(s: State, request: int) -> None:
    """Take someone's seats, who takes someone else's, until the last finds free ones."""
    course = s.request_course[request]
    first = s.part_class_start[s.part_start[s.config_start[course]]]
    count = s.part_class_start[s.part_start[s.config_start[course + 1]]] - first
    for _ in range(MOST_DISPLACEMENTS if count else 0):
        c = s.part_class[first + below(s.rng, count)]
        if s.roster_count[c] == 0:
            continue
        other = s.seat_request[s.roster[s.roster_start[c] + below(s.rng, s.roster_count[c])]]
        if other < 0:
            continue
        _unseat(s, other)
        if not _seat(s, request):
            give_bundle(s, other, s.other_bundle)
        elif _seat(s, other):
            return
        else:
            request = other


@entry
def section_homogeneously(s: State) -> None:
    """Seat every request that has no classes, similar students together. Place nothing first."""
    for k in range(s.requests):
        request = s.request_order[k]
        seat = s.request_seat[request]
        if s.seat_class[seat] != s.classes or _seat(s, request):
            continue
        if _has_seats_in_all(s, s.request_course[request], s.seat_weight[seat]):
            _seat_by_displacing(s, request)


@kernel
def shed_students(s: State, c: int) -> None:
    """Move students out of an unplaced class of flexible size, until its smallest room will do."""
    fewest = s.capacity[c]
    for choice in range(s.choice_start[c], s.choice_start[c + 1]):
        fewest = min(fewest, s.choice_seats[choice] + s.extra_seats[c])
    s.capacity[c] = fewest
    for k in range(s.roster_count[c] - 1, -1, -1):
        request = s.seat_request[s.roster[s.roster_start[c] + k]]
        if s.load[c] <= fewest:
            break
        if request < 0:
            continue
        _unseat(s, request)
        if _seat(s, request):
            s.cost += bundle_cost(s, request, s.bundle) - bundle_cost(s, request, s.other_bundle)
        else:
            give_bundle(s, request, s.other_bundle)
    s.capacity[c] = s.most_seats[c]
