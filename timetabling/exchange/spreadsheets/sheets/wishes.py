"""Preferences, cohorts and distribution rules."""

from dataclasses import replace
from typing import TYPE_CHECKING

from solver import InputError
from solver.rules import KINDS
from timetabling.exchange.spreadsheets.kinds import FLAG, Choice, Decimal, Entry, Many
from timetabling.exchange.spreadsheets.layout import CODE, NAME, BadCell, Column, Sheet
from timetabling.exchange.spreadsheets.references import Either, Ref, SubpartPath
from timetabling.exchange.spreadsheets.sentences import Sentence
from timetabling.exchange.spreadsheets.sheets.calendar import BLOCK, WEEKLY_ALIASES, Weekly
from timetabling.snapshot import records as r
from timetabling.snapshot.levels import Level, rule_meaning
from timetabling.snapshot.term import Snapshot, grouped

if TYPE_CHECKING:
    from timetabling.exchange.spreadsheets.book import Book

OWNER = Either(
    {
        "klass_id": Ref("classes"),
        "subpart_id": SubpartPath("subparts"),
        "instructor_id": Ref("instructors"),
    }
)
MEMBER = Either({**OWNER.options, "cohort_id": Ref("cohorts")})
PLACE = Either(
    {
        "room_id": Ref("rooms"),
        "building_id": Ref("buildings"),
        "feature_id": Ref("features"),
        "group_id": Ref("room_groups"),
    }
)
LEVELS = Choice({level.name.lower().replace("_", " "): level.value for level in Level})
LEVEL = Column("Preference", "level", LEVELS, required=True)
APPLIES_TO = Column(
    "Applies to",
    "owner",
    OWNER,
    "A class, a subpart such as MAT101 / Lecture, or an instructor.",
    required=True,
)
OWNER_ALIASES = {"class": "applies_to", "instructor": "applies_to", "level": "preference"}


class Preferences(Sheet):
    def _choices(self) -> list[tuple[str, Either]]:
        return [(c.field, c.kind) for c in self.columns if isinstance(c.kind, Either)]

    def entries(self, term: Snapshot) -> list[Entry]:
        entries = super().entries(term)
        for field, either in self._choices():
            for entry in entries:
                entry[field] = either.chosen(entry)
        return entries

    def settle(self, entry: Entry, book: "Book") -> None:
        super().settle(entry, book)
        entry.update([entry[field] for field, _ in self._choices()])


class TimePreferences(Preferences, Weekly):
    """Blocks of the week, or cells of a time pattern."""


class Rules(Sheet):
    def entries(self, term: Snapshot) -> list[Entry]:
        members = grouped(sorted(term.rule_members, key=lambda m: m.position), lambda m: m.rule_id)
        entries = super().entries(term)
        for entry in entries:
            entry["rule"] = entry["kind"], tuple(entry["parameters"])
            entry["members"] = tuple(MEMBER.chosen(m._asdict()) for m in members[entry["id"]])
        return entries

    def settle(self, entry: Entry, book: "Book") -> None:
        kind, parameters = entry["kind"], entry["parameters"] = entry["rule"]
        try:
            rule_meaning(kind, parameters, entry["level"])
        except InputError as error:
            cause = error.cause.replace(kind, "This rule")
            raise BadCell("Preference", cause, error.remedy) from None
        if entry["rooms"] and "rooms" not in KINDS[kind].units:
            raise BadCell("Rooms", "This rule names no rooms", "Use the sheet Room preferences.")

    def store(self, entries: list[Entry], term: Snapshot, book: "Book") -> None:
        super().store(entries, term, book)
        term.rule_members = [
            r.RuleMember(entry["id"], position, **{field: pk})
            for entry in entries
            for position, (field, pk) in enumerate(entry["members"])
        ]


SHEETS = (
    Sheet(
        "Cohorts",
        "cohorts",
        r.Cohort,
        "Groups that attend a fixed set of classes, which never clash.",
        (
            CODE,
            NAME,
            Column("Classes", "classes", Many(Ref("classes")), links="cohort_classes"),
            Column(
                "Optional", "optional", FLAG, "Its pupils come from other groups.", default=False
            ),
        ),
        key=("code",),
        noun="cohort",
    ),
    TimePreferences(
        "Time preferences",
        "time_preferences",
        r.TimePreference,
        "Blocks of the week that are wanted or avoided.",
        (
            Column(
                "Applies to",
                "owner",
                MEMBER,
                "A class, a subpart such as MAT101 / Lecture, an instructor or a cohort.",
                required=True,
            ),
            LEVEL,
            *BLOCK,
            Column(
                "Time pattern",
                "time_pattern_id",
                Ref("time_patterns"),
                "Usually empty. With one, only its time on these days at this start is meant.",
            ),
        ),
        aliases=OWNER_ALIASES | WEEKLY_ALIASES,
    ),
    Preferences(
        "Room preferences",
        "room_preferences",
        r.RoomPreference,
        "Rooms, buildings, features and groups that are wanted or avoided.",
        (
            APPLIES_TO,
            LEVEL,
            Column("Where", "where", PLACE, "A room, building, feature or group.", required=True),
        ),
        aliases=OWNER_ALIASES | {"room": "where"},
    ),
    Rules(
        "Rules",
        "rules",
        r.DistributionRule,
        "How classes relate to one another.",
        (
            Column(
                "Applies to",
                "members",
                Many(MEMBER, ordered=True),
                "Classes, subparts such as MAT101 / Lecture, instructors or cohorts.",
            ),
            Column("Rule", "rule", Sentence(), "Such as: meet on different days.", required=True),
            replace(LEVEL, help="Empty: required.", required=False, default=Level.REQUIRED.value),
            Column("Penalty", "penalty", Decimal(), "In place of the preference's own."),
            Column(
                "Rooms", "rooms", Many(Ref("rooms")), "The unsuitable ones.", links="rule_rooms"
            ),
            replace(CODE, help="A label of your own.", required=False),
        ),
        aliases={"classes": "applies_to", "level": "preference"},
    ),
)
