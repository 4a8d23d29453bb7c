"""One rule on its way into the file."""

from dataclasses import dataclass
from itertools import combinations

from solver.formats.fet.document import Attendee, Document, Field
from solver.formats.fet.lessons import Lesson
from solver.model import Rule
from solver.rules import KINDS
from solver.rules.periods import PERIOD_KINDS
from solver.scoring.wording import class_names

LEFT_OUT = "It is left out."
SWITCHED_OFF = "FET has it only as a hard constraint, so it is in the file but switched off."


@dataclass(frozen=True)
class Stating:
    doc: Document
    rule: Rule
    classes: tuple[int, ...]  # those that are in the file

    @property
    def lessons(self) -> list[Lesson]:
        return [self.doc.lessons[c] for c in self.classes]

    @property
    def ids(self) -> list[int]:
        return [id_ for lesson in self.lessons for id_ in lesson.ids]

    @property
    def cost(self) -> float | None:
        weight = getattr(self.doc.problem.weights, KINDS[self.rule.kind].criterion)
        return None if self.rule.penalty is None else max(0, self.rule.penalty * weight)

    def state(self, kind: str, fields: list[Field]) -> None:
        self.doc.constrain(kind, fields, self.cost)
        self.weigh()

    def weigh(self) -> None:
        if not self.rule.hard:
            effect = (
                "They become percentage weights. FET tries to keep them, and minimises no total."
            )
            self.doc.lose("Penalties of rules", effect, self._example())

    def state_hard(self, kind: str, fields: list[Field]) -> None:
        """For what FET takes at 100% only. As a wish it could make the file impossible."""
        self.doc.constrain(kind, fields, active=self.rule.hard)
        if not self.rule.hard:
            self.lose(SWITCHED_OFF)

    def lose(self, effect: str = LEFT_OUT) -> None:
        rule = self.rule
        words = KINDS[rule.kind].words(rule.parameters)
        what = f"The {'hard rule' if rule.hard else 'wish'} that classes {words}"
        self.doc.lose(what, effect, self._example())

    def periods(self, slots: int, *, at_least: bool = False) -> int:
        grid = self.doc.grid
        self.by_the_clock()
        return -(-slots // grid.usual_length) if at_least else slots // grid.usual_length

    def by_the_clock(self) -> None:
        if not self.doc.grid.is_even:
            self.lose("FET counts periods, whatever their lengths and the breaks between them.")

    def attendee(self) -> Attendee | None:
        """Whose classes these are, for FET's rules on a day.

        Other classes that can never overlap get a group of their own, which adds no clash.
        """
        doc, own = self.doc, frozenset(self.classes)
        if exact := [who for who, classes in doc.attendees if classes == own]:
            return exact[0]
        if own not in doc.stand_ins:
            if not all(doc.attended_by[a] & doc.attended_by[b] for a, b in combinations(own, 2)):
                self.lose("FET has it only for classes that cannot overlap, so it is left out.")
                return None
            doc.stand_ins[own] = doc.group_names.new(f"Rule on {self._owners()}")
        return Attendee(False, doc.stand_ins[own])

    def _owners(self) -> str:
        """The teacher or the groups that these classes make up, or else the classes."""
        own = frozenset(self.classes)
        within = [
            (who, classes) for who, classes in self.doc.attendees if classes and classes <= own
        ]
        if exact := [who.name for who, classes in within if classes == own]:
            return exact[0]
        groups = {who.name: classes for who, classes in within if not who.is_teacher}
        if own == frozenset().union(*groups.values()):
            return " + ".join(groups)
        return class_names(self.doc.problem, self.classes)

    def _example(self) -> str:
        kind = self.rule.kind
        if KINDS[kind].daily or kind == "MaxDays" or kind in PERIOD_KINDS:
            return self._owners()
        return self.doc.problem.classes[self.classes[0]].name
