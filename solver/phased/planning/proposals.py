"""Changes that might seat those whom a plan leaves out. Only solving again shows if they do."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator

from solver.phased.planning.changes import Change, Kind
from solver.phased.planning.cost import loads
from solver.phased.planning.frame import Demand, Frame
from solver.phased.planning.results import Plan
from solver.phased.planning.task import Task

RARE = 0.25  # leaving out a larger share of the students is no remedy


class Proposals:
    """Changes to `original`, from a plan of the frame's task, which may have some already."""

    def __init__(self, original: Task, frame: Frame, plan: Plan):
        self.original, self.frame, self.plan = original, frame, plan
        self.task, self.problem = frame.task, frame.task.problem
        self.load = loads(self.task, plan.sections)
        missed = set(plan.missed)
        self.missing: dict[int, list[Demand]] = defaultdict(list)
        for demand in frame.demands:
            if (demand.group, demand.need.course) in missed:
                self.missing[demand.need.course].append(demand)

    def of_kinds(self, kinds: tuple[Kind, ...]) -> list[Change]:
        """For each missed course, changes of the first of these kinds that has any.

        If the course itself offers none, as a main lecture seldom does, one in its way may.
        """
        makers: dict[Kind, Callable[[list[Demand]], Iterator[Change]]] = {
            "section": self._section,
            "seats": self._seats,
            "pair": self._pair,
            "cap": self._cap,
        }
        changes: list[Change] = []
        for missing in self.missing.values():
            targets = [missing, *([demand] for demand in self._in_the_way(missing[0]))]
            offers = (list(makers[kind](target)) for kind in kinds for target in targets)
            changes += next(filter(None, offers), [])
        return list(dict.fromkeys(changes))

    def _in_the_way(self, demand: Demand) -> list[Demand]:
        placements, g = self.plan.timetable.placements, demand.group
        wanted = [p.time for w in demand.ways for c in self.frame.ways[w] if (p := placements[c])]
        courses = {
            self.problem.course_of[c]
            for c in self.plan.sections[g]
            if (here := placements[c]) and any(map(here.time.overlaps, wanted))
        }
        return [d for d in self.frame.demands if d.group == g and d.need.course in courses]

    def _clashes(self, g: int, c: int) -> bool:
        placements = self.plan.timetable.placements
        own = (placements[k] for k in self.plan.sections[g])
        here = placements[c]
        return not here or any(there and there.time.overlaps(here.time) for there in own)

    def _classes(self, demand: Demand) -> list[int]:
        """Those of the original's classes that the demand may use."""
        classes = self.original.problem.courses[demand.need.course].classes
        return [c for c in classes if demand.need.classes is None or c in demand.need.classes]

    def _seats(self, missing: list[Demand]) -> Iterator[Change]:
        """In the full sections that come nearest to seating each group."""
        extra, load, items = Counter[int](), list(self.load), self.problem.classes
        for g, _, ways in missing:
            size, options = self.task.groups[g].size, []
            for way in (self.frame.ways[w] for w in ways):
                short = {c: n for c in way if (n := load[c] + size - items[c].limit - extra[c]) > 0}
                if short and max(short) < len(self.original.problem.classes):
                    if not set(way).isdisjoint(self.plan.sections[g]):
                        continue
                    clashes = any(self._clashes(g, c) for c in way)
                    largest = max(load[c] for c in short)
                    options.append((clashes, sum(short.values()), largest, way, short))
            if options:
                *_, way, short = min(options, key=lambda option: option[:3])
                extra.update(short)
                for c in way:
                    load[c] += size
        return (seats_change(self.original, c, amount) for c, amount in extra.items())

    def _section(self, missing: list[Demand]) -> Iterator[Change]:
        """Like a section of the subpart that the first of these groups finds hardest to attend."""
        demand, items = missing[0], self.original.problem.classes
        course = demand.need.course
        size, usable = self.task.groups[demand.group].size, set(self._classes(demand))

        def is_open(c: int) -> bool:
            return self.load[c] + size <= self.frame.seats[c] and not self._clashes(demand.group, c)

        configs = self.original.problem.courses[course].configs
        parts = [
            [c for c in part.classes if c in usable and items[c].parent in (None, *usable)]
            for config in configs
            for part in config.subparts
        ]
        hardest = min(filter(None, parts), key=lambda p: sum(map(is_open, p)), default=[])
        # A copy of a main lecture would meet at the very same time.
        if models := [c for c in hardest if len(items[c].times) > 1 and items[c].limit >= size]:
            like = max(models, key=lambda c: items[c].limit)
            staff = self._least_busy(hardest)
            by = ", ".join(self.problem.instructors[i].name for i in staff) or "another lecturer"
            words = f"Add a section of {self.task.course_name(course)}, taught by {by}"
            yield Change(kind="section", words=words, course=course, klass=like, instructors=staff)

    def _least_busy(self, classes: list[int]) -> tuple[int, ...]:
        """The lecturers of a section who have time for another, if the course has had no more."""

        def busy(c: int) -> float:
            staff = self.problem.classes[c].instructors
            taught = max((len(self.problem.taught_by[i]) for i in staff), default=0)
            return taught / max(1, len(self.frame.penalties[c]))

        c = min(classes, key=busy)
        course = self.problem.courses[self.problem.course_of[c]]
        grown = max(course.classes) >= len(self.original.problem.classes)
        return () if grown or busy(c) >= 0.5 else self.problem.classes[c].instructors

    def _pair(self, missing: list[Demand]) -> Iterator[Change]:
        for subjects in dict.fromkeys(self.task.groups[d.group].subjects for d in missing):
            students = sum(g.size for g in self.original.groups if g.subjects == subjects)
            if not is_rare(self.original, students):
                continue
            who = f"{students} student{'s' * (students != 1)} of {' and '.join(subjects)}"
            words = f"Leave the {who} out of the plan"
            yield Change(kind="pair", words=words, subjects=subjects, amount=students)

    def _cap(self, missing: list[Demand]) -> Iterator[Change]:
        sections = self.problem.courses[missing[0].need.course].classes
        if self.task.cap and len(sections) > self.task.cap:
            yield cap_change(self.original, 1)


def is_rare(task: Task, students: int) -> bool:
    return students <= RARE * sum(group.size for group in task.groups)


def seats_change(task: Task, c: int, amount: int) -> Change:
    problem = task.problem
    course, item = problem.course_of[c], problem.classes[c]
    name = task.course_name(course)
    where = name if len(problem.courses[course].classes) == 1 else f"section {item.name} of {name}"
    words = f"Raise the seats of {where} from {item.limit} to {item.limit + amount}"
    return Change(kind="seats", words=words, course=course, klass=c, amount=amount)


def cap_change(task: Task, amount: int) -> Change:
    words = f"Let {(task.cap or 0) + amount} sections of a course meet at once"
    return Change(kind="cap", words=words, amount=amount)


def merged(task: Task, changes: list[Change]) -> list[Change]:
    """One change for the seats of each class, and one for the cap."""
    seats = Counter[int]()
    for change in changes:
        if change.kind == "seats" and change.klass is not None:
            seats[change.klass] += change.amount
    cap = sum(change.amount for change in changes if change.kind == "cap")
    return [
        *(change for change in changes if change.kind in ("section", "pair")),
        *(seats_change(task, c, amount) for c, amount in seats.items()),
        *([cap_change(task, cap)] if cap else []),
    ]
