"""A personal timetable in the making. Whatever is asked for becomes a valid set of classes."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace

from django.utils.translation import gettext as _

from solver import InputError
from timetabling.domain.feeds.selections import save_selection
from timetabling.domain.roles import Visitor
from timetabling.domain.students.clashes import Clash, clashes_among
from timetabling.domain.students.handbook import Handbook, Kind
from timetabling.domain.students.programmes import COMPULSORY, courses_of
from timetabling.domain.students.sections import Way, configurations_of
from timetabling.domain.students.suggesting import best_sections
from timetabling.models import Entry, Selection, Subject

MOST_COURSES = 60
MOST_PROGRAMMES = 4


@dataclass(frozen=True)
class Picks:
    handbook: Handbook
    programmes: tuple[Subject, ...] = ()
    courses: frozenset[int] = field(default_factory=frozenset)
    classes: frozenset[int] = field(default_factory=frozenset)
    configurations: Mapping[int, int] = field(default_factory=dict)  # by course, from 0

    @classmethod
    def of(cls, handbook: Handbook, selection: Selection) -> "Picks":
        year = handbook.subjects.get((selection.year_kind, selection.year_ref or 0))
        chosen = frozenset(selection.courses), frozenset(selection.classes)
        return cls(handbook, (year,) if year else (), *chosen)

    @property
    def entries(self) -> list[Entry]:
        return self.handbook.classes(self.classes)

    @property
    def barred(self) -> set[int]:
        """The classes that are reserved for none of the programmes."""
        each = [set((one.details or {}).get("barred", ())) for one in self.programmes]
        return set.intersection(*each) if each else set()

    def unsettled(self) -> list[Subject]:
        """The courses whose classes no longer make a whole, as after a cancellation."""
        changed = self.handbook.classes(self.classes ^ self.settled().classes)
        refs = sorted({course["id"] for entry in changed for course in entry.courses})
        return [course for ref in refs if (course := self.handbook.course(ref))]

    def save(
        self, user: Visitor, selection: Selection | None = None, network: str = ""
    ) -> Selection:
        if not self.classes:
            raise InputError(_("There is nothing to save"), _("Add a programme or a course first."))
        return save_selection(
            self.handbook.release,
            user,
            courses=self.courses,
            classes=self.classes,
            year=next(iter(self.programmes), None),
            selection=selection,
            network=network,
        )

    def clashes(self) -> list[Clash]:
        return clashes_among(self.handbook.release, self.entries)

    def adding(self, subject: Subject) -> "Picks":
        """With a course, or with a programme and its compulsory courses."""
        if subject.kind == Kind.COURSE:
            return replace(self, courses=self.courses | {subject.ref})
        core = {
            one.course.ref for one in courses_of(self.handbook, subject) if one.role == COMPULSORY
        }
        options = (subject.details or {}).get("options", ())
        fixed = {*subject.classes}.difference(options) if subject.kind == Kind.COHORT else ()
        programmes = tuple(dict.fromkeys((*self.programmes, subject)))
        courses, classes = self.courses | core, self.classes.union(fixed)
        return replace(self, programmes=programmes, courses=courses, classes=classes)

    def without(self, programme: Subject) -> "Picks":
        """Its courses go with it, unless another of the programmes lists them."""
        others = tuple(one for one in self.programmes if one != programme)
        gone = self._listed([programme]) - self._listed(others)
        classes = self.classes.difference(
            programme.classes if programme.kind == Kind.COHORT else ()
        )
        return replace(self, programmes=others, courses=self.courses - gone, classes=classes)

    def trimmed(self) -> "Picks":
        """Within the limits. The courses that have sections already are kept first."""
        begun = {course["id"] for entry in self.entries for course in entry.courses}
        courses = sorted(self.courses, key=lambda ref: (ref not in begun, ref))[:MOST_COURSES]
        return replace(
            self, courses=frozenset(courses), programmes=self.programmes[:MOST_PROGRAMMES]
        )

    def settled(self) -> "Picks":
        """Keep the sections that fit together, and fill the gaps with the fewest clashes."""
        if len(self.courses) > MOST_COURSES or len(self.programmes) > MOST_PROGRAMMES:
            most = {"courses": MOST_COURSES, "programmes": MOST_PROGRAMMES}
            cause = _("A timetable holds %(courses)d courses and %(programmes)d programmes at most")
            raise InputError(cause % most, _("Remove some first."))
        courses = frozenset(ref for ref in self.courses if self.handbook.course(ref))
        return replace(self, courses=courses)._choose(keeping=self.classes)

    def suggestion(self) -> "Picks | None":
        """The same courses with fewer clashes, if such sections can be found."""
        if not (clashes := self.clashes()):
            return None
        other = self._choose(keeping=frozenset())
        return other if len(other.clashes()) < len(clashes) else None

    def _choose(self, keeping: frozenset[int]) -> "Picks":
        ways = [self._ways(ref, keeping) for ref in sorted(self.courses)]
        ways.append([tuple(entry.ref for entry in self.entries if not entry.courses)])
        best = best_sections(self.handbook, ways, self.classes, self.barred)
        return replace(self, classes=frozenset(best))

    def _ways(self, course: int, keeping: frozenset[int]) -> list[Way]:
        """Configurations differ in what is taught, so none is swapped to avoid a clash."""
        every, barred = configurations_of(self.handbook, course), self.barred
        asked = [one for index, one in enumerate(every) if index == self.configurations.get(course)]
        begun = [one for one in every if not self.classes.isdisjoint(one.parents)]
        allowed = [one for one in every if all(part.parents.keys() - barred for part in one.parts)]
        return next(
            filter(None, (one.ways(keeping) for one in asked + begun + allowed + every)), []
        )

    def _listed(self, programmes: Iterable[Subject]) -> set[int]:
        return {one.course.ref for each in programmes for one in courses_of(self.handbook, each)}
