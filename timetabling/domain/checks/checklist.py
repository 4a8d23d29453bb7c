"""What a term still lacks, from its first room to its published timetable."""

from collections.abc import Sequence
from typing import Literal, NamedTuple

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from timetabling.domain.checks.findings import TermFault
from timetabling.domain.releases.publishing import published
from timetabling.domain.terms.managing import count_contents
from timetabling.models import ListedTime, Report, Term

State = Literal["done", "todo", "optional", "error", "unknown"]


class Step(NamedTuple):
    key: str
    title: str
    state: State
    detail: str
    page: str = ""  # the names of the addresses that list such rows and add one
    add_page: str = ""
    add_words: str = ""


def checklist(term: Term, faults: Sequence[TermFault] | None = None) -> list[Step]:
    """It takes a few quick queries. The checks are slow, so without `faults` they are unknown."""
    counts = count_contents(term)
    teachers = _instructors(term, counts)
    audience = next((n for n in ("curricula", "cohorts", "students") if counts[n]), "cohorts")
    adding = {
        "times": ("new-time-pattern", _("Add a time pattern")),
        "rooms": ("new-room", _("Add a room")),
        "instructors": ("new-instructor", _("Add an instructor")),
        "classes": ("new-course", _("Add a course")),
    }
    pages = {"times": "time-patterns", "classes": "courses"}
    rooms, students = _rooms(counts), _students(term, counts)
    if "todo" in (rooms[0], students[0]) and term.study_subjects.exists():
        if rooms[0] == "todo":
            rooms = "optional", _("Sections need no rooms, unless you say so.")
        if students[0] == "todo":
            students = "optional", _("They come with the third phase.")
    if term.bells:
        pages = {"times": "school-bells", "classes": "school-lessons"}
        adding["times"] = (pages["times"], _("Change the bell times"))
        adding["classes"] = ("school", _("Add groups and lessons"))
        rooms = rooms if counts["rooms"] else ("optional", _("Add the rooms that lessons book."))
    return [
        Step("times", _("Teaching times"), *_times(term), pages["times"], *adding["times"]),
        Step("holidays", _("Holidays"), *_holidays(term), "holidays"),
        Step("rooms", _("Rooms"), *rooms, "rooms", *adding["rooms"]),
        Step("instructors", _("Instructors"), *teachers, "instructors", *adding["instructors"]),
        Step(
            "classes",
            _("Courses and classes"),
            *_classes(counts),
            pages["classes"],
            *adding["classes"],
        ),
        Step("students", _("Students"), *students, audience),
        Step("checks", _("Checks"), *_checks(counts, faults), "checks"),
        Step("timetable", _("Timetable"), *_timetable(term)),
        Step("published", _("Publishing"), *_published(term)),
    ]


def _rooms(counts: dict[str, int]) -> tuple[State, str]:
    if rooms := counts["rooms"]:
        return "done", ngettext("%d room.", "%d rooms.", rooms) % rooms
    return "todo", _("Add the rooms, with their seats and features.")


def _times(term: Term) -> tuple[State, str]:
    if bells := len(term.bells):
        return "done", ngettext("%d period a day.", "%d periods a day.", bells) % bells
    if patterns := term.time_patterns.count():
        return "done", ngettext("%d time pattern.", "%d time patterns.", patterns) % patterns
    if ListedTime.objects.filter(klass__term=term).exists():
        return "done", _("Each class lists its own times.")
    return "todo", _("Add time patterns: on which days and at what times classes may start.")


def _holidays(term: Term) -> tuple[State, str]:
    within = term.holidays.filter(ends_on__gte=term.starts_on, starts_on__lte=term.ends_on)
    if holidays := within.count():
        return "done", ngettext("%d holiday.", "%d holidays.", holidays) % holidays
    return "optional", _("Add the days on which no class meets.")


def _classes(counts: dict[str, int]) -> tuple[State, str]:
    if classes := counts["classes"]:
        return "done", ngettext("%d class.", "%d classes.", classes) % classes
    if counts["offerings"]:
        return "todo", _("The courses have no classes yet. Add their lectures and seminars.")
    return "todo", _("Add the courses, with their lectures and seminars.")


def _instructors(term: Term, counts: dict[str, int]) -> tuple[State, str]:
    untaught = term.classes.filter(instructors=None, committed=False).count()
    if not counts["instructors"] or 0 < untaught == counts["classes"]:
        return "optional", _("Say who teaches each class, and nobody will have two at once.")
    if untaught:
        return "optional", ngettext(
            "%d class has none.", "%d classes have none.", untaught
        ) % untaught
    total = counts["instructors"]
    return "done", ngettext("%d instructor.", "%d instructors.", total) % total


def _students(term: Term, counts: dict[str, int]) -> tuple[State, str]:
    students, curricula, cohorts = counts["students"], counts["curricula"], counts["cohorts"]
    if cohorts and not (students or curricula or term.cohorts.exclude(classes=None).exists()):
        return "todo", _("The cohorts have no classes yet. Say which each attends.")
    parts = (
        (curricula, ngettext("%d curriculum", "%d curricula", curricula)),
        (cohorts, ngettext("%d cohort", "%d cohorts", cohorts)),
        (students, ngettext("%d student", "%d students", students)),
    )
    if present := [words % count for count, words in parts if count]:
        return "done", f"{', '.join(present)}."
    return "todo", _("Add curricula, cohorts or students, so that their classes are kept apart.")


def _checks(counts: dict[str, int], faults: Sequence[TermFault] | None) -> tuple[State, str]:
    if not counts["classes"]:
        return "todo", _("They run once there are classes.")
    if faults is None:
        return "unknown", _("Checking the data…")
    if errors := sum(fault.error for fault in faults):
        one, many = "%d error prevents a full timetable.", "%d errors prevent a full timetable."
        return "error", ngettext(one, many, errors) % errors
    if warnings := len(faults):
        words = ngettext("No errors, and %d warning.", "No errors, and %d warnings.", warnings)
        return "done", words % warnings
    return "done", _("No errors.")


def _timetable(term: Term) -> tuple[State, str]:
    latest = term.timetables.first()
    if latest is None:
        return "todo", _("Solve the term.")
    if Report.objects.filter(version=latest, hard__gt=0).exists():
        return "todo", _("%s has unplaced classes or broken hard rules.") % latest
    return "done", _("The latest version is %s.") % latest


def _published(term: Term) -> tuple[State, str]:
    if release := published().filter(term=term).first():
        return "done", _("%s is public.") % release.version_name
    return "todo", _("Publish a version, so that students can read it.")
