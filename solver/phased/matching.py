"""Real students take over the quanta's seats, so that as many of their courses fit as can."""

from collections import defaultdict
from collections.abc import Sequence

from ortools.graph.python.min_cost_flow import SimpleMinCostFlow  # type: ignore[import-untyped]

from solver.model import Timetable
from solver.phased.enrolling import Enrollee
from solver.phased.model import Programme
from solver.phased.results import Quantum

Offer = dict[int, int]  # a quantum's section of each course, main lectures aside


def offers_of(programme: Programme, quanta: Sequence[Quantum], planned: Timetable) -> list[Offer]:
    """What the plan really gave each quantum, which may be less than its list."""
    course_of = programme.problem.course_of
    offers: list[Offer] = [{} for _ in quanta]
    for offer, quantum, sections in zip(offers, quanta, planned.enrollments, strict=False):
        for section in sections:
            course = course_of.get(section, -1)
            if planned.placements[section] and course in quantum.courses:
                offer[course] = section
    return offers


def overlap(student: Enrollee, offer: Offer) -> int:
    """The courses that the student needs, may take, and can attend beside their main lectures."""
    return sum(c in student.open and student.is_free_for(s) for c, s in offer.items())


def match(
    students: Sequence[Enrollee], quanta: Sequence[Quantum], offers: Sequence[Offer]
) -> tuple[list[int | None], int]:
    """Each student's quantum, if one has a seat and anything to give, and the total overlap."""
    people, groups = defaultdict(list), defaultdict(list)
    for index, student in enumerate(students):
        people[student.pair].append(index)
    for index, quantum in enumerate(quanta):
        groups[quantum.subjects].append(index)
    matched: list[int | None] = [None] * len(students)
    total = 0
    for pair in people.keys() & groups.keys():
        # Each student flows to the sink: through a quantum, or straight there if left over.
        flow, arcs, count = SimpleMinCostFlow(), {}, len(people[pair])
        sink = count + len(groups[pair])
        flow.set_node_supply(sink, -count)
        for node, q in enumerate(groups[pair], count):
            flow.add_arc_with_capacity_and_unit_cost(node, sink, quanta[q].size, 0)
        for source, s in enumerate(people[pair]):
            flow.set_node_supply(source, 1)
            flow.add_arc_with_capacity_and_unit_cost(source, sink, 1, 0)
            for node, q in enumerate(groups[pair], count):
                if fit := overlap(students[s], offers[q]):
                    # Their own term breaks ties: all such bonuses are worth less than one course.
                    gain = fit * (count + 1) + (students[s].term == quanta[q].term)
                    arcs[flow.add_arc_with_capacity_and_unit_cost(source, node, 1, -gain)] = (
                        s,
                        q,
                        fit,
                    )
        if (status := flow.solve()) != flow.OPTIMAL:
            raise RuntimeError(f"The matching failed: {status}")
        for arc, (s, q, fit) in arcs.items():
            if flow.flow(arc):
                matched[s] = q
                total += fit
    return matched, total
