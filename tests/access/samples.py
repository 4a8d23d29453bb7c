"""A row for every route, all of department M, and for every write a body that would work."""

import re
from datetime import timedelta

from django.contrib.auth.models import User

from tests import college
from tests.curricula import double_major
from timetabling import models as m
from timetabling.domain.checks.diagnosing import start_diagnosis
from timetabling.domain.curricula.enrolling import start_enrolling
from timetabling.domain.releases.publishing import publish_timetable
from timetabling.domain.repairs.running import start_repair
from timetabling.domain.solves.starting import start_solve
from timetabling.domain.studies.running import start_study
from timetabling.domain.versions.reports import report_of
from timetabling.exchange.jobs import start_import

SECRET = "unpublished"  # in the name of what no outsider may see
UNSAMPLED = ("terms", "versions", "people", "solves", "generations", "diagnoses", "imports")
UNSAMPLED += ("releases", "repairs", "studies", "phased-jobs", "feed-links")
BLOCK = {"days": ["Fri"], "start": "9:00", "end": "10:00"}


def make_rows(draft):
    """The row whose id goes into the addresses that begin with each word."""
    study = start_study(draft.term, None, "seats", {})
    study.timetables.create(number=1)
    term, maths = draft.term, draft.term.departments.get(code="M")
    combination = double_major(term, name=college.INSTRUCTOR)
    for rows in (term.offerings, term.classes, term.instructors, term.curricula):
        rows.update(department=maths)
    maths.rooms.set(term.rooms.all())
    algebra, aula = term.classes.get(name="Algebra 1"), term.rooms.get(name="Aula")
    term.instructors.create(code="2", name=SECRET, department=maths)
    m.Pin.objects.create(klass=algebra, days=1, start=108, length=12, dates=129).rooms.add(aula)
    release = publish_timetable(draft)
    term.selections.create(key="x", user=User.objects.filter(is_superuser=True).first())
    draft.name = SECRET
    draft.save()
    report_of(draft)
    course, day = algebra.subpart.configuration.offering, term.starts_on + timedelta(days=4)
    named = {"code": "sample", "name": college.INSTRUCTOR}
    return {
        **make_programme(course),
        "terms": term,
        "timetables": term,
        "versions": draft,
        "releases": release,
        "feed-links": term.feed_links.create(secret="x", kind="room", ref=aula.pk),
        "people": User.objects.create_user(SECRET),
        "solves": start_solve(term),
        "generations": start_enrolling(term),
        "repairs": start_repair(draft, None, []),
        "studies": study,
        "phased-jobs": term.phased_jobs.create(step="align"),
        "diagnoses": start_diagnosis(term),
        "imports": start_import([("rooms.csv", b"code,seats\nNew,9")], term),
        "curricula": combination.first.curriculum,
        "combinations": combination,
        "departments": maths,
        "courses": course,
        "cross-listings": term.cross_listings.create(**named, offering=course),
        "configurations": algebra.subpart.configuration,
        "subparts": algebra.subpart,
        "classes": algebra,
        "instructors": term.instructors.get(code="1"),
        "cohorts": term.cohorts.get(),
        "students": term.students.first(),
        "demands": course.demands.first(),
        "rules": term.rules.first(),
        "rooms": aula,
        "another department": term.departments.create(code="M2"),
        "loose": term.classes.get(name="Biology 1"),
        "another room": term.rooms.get(name="Lab 10"),
        "another course": term.offerings.get(name="Etching"),
        "travel-times": m.TravelTime.objects.get(),
        "buildings": term.buildings.create(**named),
        "features": term.features.create(**named),
        "room-groups": term.room_groups.create(**named),
        "holidays": term.holidays.create(name=college.INSTRUCTOR, starts_on=day, ends_on=day),
        "date-patterns": term.date_patterns.create(**named, dates=1),
        "time-patterns": term.time_patterns.create(**named, minutes=50, day_sets=[1], starts=[108]),
    }


def make_programme(course):
    term, named = course.term, {"name": college.INSTRUCTOR, "department": course.department}
    first, second = (term.study_subjects.create(code=code, **named) for code in "AB")
    pair, student = {"first": first, "second": second}, term.students.first()
    return {
        "subjects": first,
        "another student": term.students.exclude(pk=student.pk).filter(generated=False).first(),
        "subject-courses": course.subject_courses.create(subject=first, study_term=1, ects=5),
        "expected-students": term.expected_students.create(code=college.INSTRUCTOR, **pair),
        "registrations": student.registrations.create(**pair),
        "exam-records": course.exam_records.create(student=college.INSTRUCTOR, passed_in=1),
    }


def make_changes(ids):
    """What to change in a row of each kind, besides its name."""
    return {
        "rooms": {"capacity": 77},
        "buildings": {"x": 1, "y": 1},
        "features": {"rooms": [ids["rooms"]]},
        "room-groups": {"rooms": [ids["rooms"]]},
        "travel-times": {"minutes": 7},
        "instructors": {"ignores_distance": True},
        "cohorts": {"classes": [ids["classes"]]},
        "students": {"courses": [ids["courses"]]},
        "demands": {"weight": 2},
        "courses": {"department": ids["another department"]},
        "subparts": {"room_ratio": 2},
        "classes": {"limit": 77},
        "time-patterns": {"minutes": 55},
        "rules": {"penalty": 7},
        "subjects": {"department": ids["another department"]},
        "subject-courses": {"ects": 7},
        "expected-students": {"credits": 7},
        "registrations": {"credits": 7},
        "exam-records": {"recent": True},
    }


def make_extras(ids):
    """What else a route's body needs to make it write."""
    room, major = ids["rooms"], m.Combination.objects.get()
    plan = {"code": "NEW", "students": 9, "department": ids["departments"]}
    return {
        "(api/|terms/ID/)travel-times/(new/)?": {"destination": ids["another room"]},
        "(api/|terms/ID/)demands/(new/)?": {"offering": ids["another course"]},
        "api/registrations/": {"student": ids["another student"]},
        "api/(subject-courses|exam-records)/": {"offering": ids["another course"]},
        "(api|terms/ID)/subject-courses/(plan|new)/": {"code": "NEW", "subject": ids["subjects"]}
        | {"study_term": 1, "ects": 5, "sections": 1, "seats": 9},
        "(api/)?subject-courses/ID/sections/": {"number": 1, "seats": 9},
        "api/courses/plan/": plan | {"teaching": [{"name": "Lecture", "hours": 1}]},
        "terms/ID/courses/new/": plan | {"kind0-name": "A", "kind0-hours": 1, "kind0-meetings": 1},
        "classes/ID/listed-times/": {"do": "add", "time-days": 4, "time-start": "9:00"}
        | {"time-minutes": 50, "time-break_minutes": 10, "time-penalty": 0},
        "classes/ID/listed-rooms/": {"do": "add", "room-rooms": room, "room-penalty": 5},
        "[a-z]+/ID/room-preferences/": {"target": f"room-{room}"},
        "api/.*/ID/times/": {"blocks": [BLOCK | {"mark": "preferred"}]},
        "api/.*/editor/apply/": {"steps": [{"class": ids["loose"], "time": None}], "revision": 0},
        "api/.*/editor/pins/": {"classes": [ids["classes"]], "pinned": False},
        "api/curricula/": {"department": "M"},
        "api/combinations/": {"students": 1},
        "terms/ID/double-majors/": {f"was-{major.pk}": 2, f"students-{major.pk}": 1},
        "(terms/ID/rules/new|rules/ID)/": {"members": [f"class:{pk}" for pk in ids["two classes"]]},
    }


class Samples:
    def __init__(self, draft):
        self.ids = ids = {word: row.pk for word, row in make_rows(draft).items()}
        ids["two classes"] = [row.pk for row in draft.term.classes.all()[:2]]
        self.changes, self.extras = make_changes(ids), make_extras(ids)

    def address(self, template, *, writing=False):
        first, ids = template.removeprefix("api/").split("/")[0], self.ids
        ref = ids["classes" if "classes/" in template else "rooms"]
        values = {"kind": "room", "ref": ref, "class_id": ref, "uidb64": "x", "token": "x"}
        values |= {"student": ids["students"]}
        assert first in ids or "{pk}" not in template, f"Add a row for {first}/ to make_rows"
        path = template.format(pk=ids.get(first), term=ids["terms"], secret="x", key="x", **values)
        queries = {
            "editor/week/": "kind=rooms",
            "editor/changes/": "since=0",
            "rules/": "kind=SameDays",
            "courses/{pk}/": f"do=edit&row=class-{ids['classes']}" if writing else "",
            "": f"kind=room&subject={ids['rooms']}",
        }
        query = next(query for part, query in queries.items() if part in template)
        return f"/{path}?term={ids['terms']}&{query}"

    def covers(self, route):
        """Routes that only run jobs or manage terms get an empty body, so must refuse outright."""
        kind = route.removeprefix("api/").removeprefix("terms/ID/").split("/")[0]
        special = kind == "double-majors" or route.startswith("api/versions/ID/editor/")
        return special or (kind in self.ids and kind not in UNSAMPLED)

    def body(self, route, address, admin):
        """What an admin is shown, sent back with a change. A new row is a copy of the sample."""
        kind, _, rest = route.removeprefix("api/").removeprefix("terms/ID/").partition("/")
        ids, api = self.ids, route.startswith("api/")
        change, body = self.changes.get(kind, {}), {}
        extra = next((e for key, e in self.extras.items() if re.fullmatch(key, route)), {})
        if rest.endswith(("edit/", "delete/")):
            body = {"ids": [ids.get(kind, 0)]}
            if api:
                body |= {"replace": change} if "edit" in rest else {}
                return body | {"term": ids["terms"]}
            ways = {f"how_{name}": "replace" for name in change}
            return body | {"confirmed": "yes", "step": "apply"} | change | ways
        if rest in ("", "new/", "plan/") and kind in ids:
            address = f"{'/api' * api}/{kind}/{ids[kind]}/"
        shown = _shown(admin.get(address))
        if rest in ("", "new/", "plan/", "ID/"):
            body = change | {"code": "changed", "name": "Changed"}
            body = {name: value for name, value in body.items() if name in shown or not api}
        if rest == "plan/":
            shown = {"term": ids["terms"]}
        if kind == "subject-courses" and rest == "plan/":
            return shown | extra
        return shown | body | extra


def _shown(response):
    if response.get("Content-Type") != "application/json":
        form = response.context.get("form") if response.context else None
        return {f.html_name: f.value() for f in form or () if f.value() is not None}
    values = response.json()
    return values if response.status_code == 200 and isinstance(values, dict) else {}
