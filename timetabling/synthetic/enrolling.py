"""Students generated from the synthetic curricula, just as a planner's would be."""

from solver.enrollment import generate
from timetabling.snapshot import records as r
from timetabling.snapshot.intakes import ALGORITHM, plan_of, student_names
from timetabling.snapshot.term import Snapshot, targets
from timetabling.synthetic.sections import HONOURS, Sections


def enroll(term: Snapshot, seed: int) -> None:
    plan = plan_of(term)
    results = generate([intake.year for intake in plan.intakes], seed=seed, algorithm=ALGORITHM)
    for intake, result in zip(plan.intakes, results, strict=True):
        done = intake.row._replace(fingerprint=intake.fingerprint, distance=result.distance)
        if isinstance(done, r.Combination):
            term.combinations[done.id] = done
        else:
            term.classifications[done.id] = done
        for taken in result.students:
            id_ = len(term.students)
            term.students.append(r.Student(id_, *student_names(intake.year, id_ + 1), True))
            owners = sorted(intake.classification_ids)
            term.classification_students += (r.Link(owner, id_) for owner in owners)
            offerings = sorted(plan.offering_ids[course] for course in taken)
            term.demands += (r.Demand(id_, offering) for offering in offerings)


def reserve_honours(term: Snapshot, sections: Sections) -> None:
    """Keep each honours class for the curricula whose students it has in the hidden timetable."""
    honours = {c for group in sections.groups if group.part is HONOURS for c in group.classes}
    members = targets(term.classification_students)
    reserved = {
        r.Link(row.curriculum_id, c)
        for row in term.classifications
        for student in members[row.id]
        for c in honours.intersection(sections.enrollments[student])
    }
    term.reserved_classes = sorted(reserved)
