"""What `termplan phased` prints."""

from typing import Any

from solver.phased.phases import Outcome

LINES_SHOWN = 5
VERDICTS = {
    "conflict-free": "The plan is conflict-free",
    "impossible": "No conflict-free plan exists",
    "not found": "No conflict-free plan was found",
}


def summary_of(outcome: Outcome) -> dict[str, Any]:
    alignment, plan, allocation = outcome.alignment, outcome.plan, outcome.allocation
    short = sum(shortfall.credits < shortfall.due for shortfall in allocation.shortfalls)
    other_day = [s for s in alignment.shifts if s.before and s.after.days != 1 << s.before.day]
    return {
        "hard": len(plan.broken),
        "total": plan.total,
        "phase_1": {
            "aligned": True,
            "main_lectures": len(alignment.shifts),
            "moved": sum(shift.cost > 0 for shift in alignment.shifts),
            "to_another_day": len(other_day),
            "shift": alignment.total,
            "minutes": alignment.total - sum(shift.cost for shift in other_day),
            "proven": alignment.proven,
        },
        "phase_2": {
            "quanta": len(outcome.demand.quanta),
            "displaced_sections": len(outcome.demand.displaced),
            "shortages": len(outcome.shortages),
            "extra_sections": sum(shortage.extra_sections for shortage in outcome.shortages),
            "short_lists": sum(bool(quantum.crowded_out) for quantum in outcome.demand.quanta),
            "verdict": plan.verdict,
            "missed": len(plan.missed),
            "isolated": plan.isolated,
            "mix": plan.mix,
            "proven_optimal": plan.proven_optimal,
            "broken": plan.broken,
            "reasons": plan.reasons,
            "remedies": [advice.words for advice in outcome.remedies],
            "remedies_confirmed": any(advice.confirmed for advice in outcome.remedies),
        },
        "phase_3": {
            "students": len(allocation.credits),
            "matched": sum(quantum is not None for quantum in allocation.quanta),
            "overlap": allocation.overlap,
            "allocations": sum(map(len, allocation.timetable.enrollments)),
            "short_of_credits": short,
            "short_of_a_main_lecture_only": len(allocation.shortfalls) - short,
        },
    }


def in_words(report: dict[str, Any]) -> str:
    first, second, third = (report[f"phase_{number}"] for number in (1, 2, 3))
    lines = [
        f"Phase 1. Main lectures: {first['main_lectures']:,}, moved: {first['moved']:,},"
        f" to another day: {first['to_another_day']:,}, shift within days: {first['minutes']:,}"
        f" minutes.{' No alignment shifts less.' * first['proven']}",
        f"Phase 2. Quanta: {second['quanta']:,},"
        f" displaced sections: {second['displaced_sections']:,},"
        f" courses short of places: {second['shortages']:,}.",
        f"  {VERDICTS[second['verdict']]}. Courses that quanta miss: {second['missed']:,},"
        f" isolated lectures: {second['isolated']:,}, second subjects: {second['mix']:,}.",
        *_some([*second["broken"], *second["reasons"]], "  "),
    ]
    if second["short_lists"]:
        lines.append(
            f"  Quanta planned with too few credits, for lack of seats: {second['short_lists']:,}."
            " Add seats to the courses in crowded_out.csv, or lower --quantum-size."
        )
    for number, changes in enumerate(second["remedies"], 1):
        lines += [f"  Remedy {number}, shown to work by solving again:", *_some(changes, "    ")]
    if second["remedies"] and not second["remedies_confirmed"]:
        lines.append(
            "  That is for these course lists. Changed files give others, which may clash."
        )
    if second["verdict"] != "conflict-free" and not second["remedies"]:
        hope = "Add periods or lecturers." if second["broken"] else "More --seconds may find one."
        lines.append(f"  No remedy was found. {hope}")
    lines.append(
        f"Phase 3. Students: {third['students']:,}, matched to a quantum: {third['matched']:,},"
        f" short of credits: {third['short_of_credits']:,},"
        f" only short of a main lecture: {third['short_of_a_main_lecture_only']:,}."
    )
    return "\n".join(lines)


def _some(lines: list[str], indent: str) -> list[str]:
    rest = [f"And {len(lines) - LINES_SHOWN:,} more."] * (len(lines) > LINES_SHOWN)
    return [indent + line for line in lines[:LINES_SHOWN] + rest]
