"""A requirement in a planner's words, and how to relax it."""

from solver.exact.requirements import Requirement
from solver.model import Problem
from solver.scoring.wording import join, placement_words, rule_sentence

REMEDIES = {
    "room": "Let one of its classes use another room.",
    "closure": "Open the room for longer, or let the classes use another.",
    "instructor": "Give one of the classes to someone else.",
    "absence": "Shorten the absence, or give the classes to someone else.",
    "cohort": "Take one of the classes out of the cohort.",
    "rule": "Make the rule a preference, or remove it.",
    "pin": "Unpin the class.",
}


def describe(problem: Problem, requirement: Requirement) -> str:
    subject = requirement.subject
    match requirement.kind:
        case "room":
            return f"Room {problem.rooms[subject].name} holds one class at a time"
        case "closure":
            room = problem.rooms[subject]
            closed = join(list(dict.fromkeys(str(closure.time) for closure in room.closures)))
            return f"Room {room.name} is closed, or kept for one department, on {closed}"
        case "instructor":
            name = problem.instructors[subject].name
            return f"{name} teaches one class at a time, and needs time to walk between two"
        case "absence":
            instructor = problem.instructors[subject]
            away = join(list(dict.fromkeys(map(str, instructor.unavailable))))
            return f"{instructor.name} is away on {away}"
        case "cohort":
            name = problem.cohorts[subject].name
            return f"{name} attends one class at a time, and needs time to walk between two"
        case "rule":
            return rule_sentence(problem, problem.rules[subject])
        case "pin":
            item = problem.classes[subject]
            assert item.pinned
            return f"{item.name} is pinned to {placement_words(problem, item.pinned)}"
