"""A term as an ITC 2019 problem, and what that leaves out."""

from django.utils.translation import gettext as _

from solver import Problem
from solver.formats.itc2019.losses import Loss, losses
from solver.formats.itc2019.numbering import numbered, replaced_keys
from solver.scoring.wording import join
from timetabling.domain.curricula.enrollments import stale_enrollments
from timetabling.domain.problems import build_problem
from timetabling.models import Term


def with_file_ids(term: Term, problem: Problem) -> Problem:
    """A term that came in this format keeps its file's ids."""
    return problem if term.source_format == "itc2019" else numbered(problem)


def losses_of(term: Term) -> list[Loss]:
    problem = build_problem(term).problem
    written = with_file_ids(term, problem)
    own = [
        (
            _("Codes that are not numbers"),
            _("Ids are numbered from 1. Names are in attributes that other programs ignore."),
            replaced_keys(problem, written),
        ),
        (
            _("The calendar"),
            _("Weeks are counted from the first, and have no dates."),
            [] if term.source_format == "itc2019" else [term.name],
        ),
        (
            _("Patterns, features and room groups"),
            _("Each class lists the times and rooms that they allow."),
            [
                str(row)
                for rows in (
                    term.time_patterns,
                    term.date_patterns,
                    term.features,
                    term.room_groups,
                )
                for row in rows.all()
            ],
        ),
        (
            _("Cross-listings"),
            _("A course has only its controlling name."),
            [row.code for row in term.cross_listings.all()],
        ),
        (
            _("Curricula"),
            _("The students generated from them are written."),
            [row.code for row in term.curricula.all()],
        ),
        (
            _("Curricula whose students are out of date"),
            _("Generate the students first, or the file lacks the latest changes."),
            stale_enrollments(term),
        ),
    ]
    found = [Loss(what, effect, len(names), join(names)) for what, effect, names in own if names]
    return [*losses(problem), *found]
