"""The settings of the three phases: one record, shown as a row for each number."""

from typing import TYPE_CHECKING

from solver import InputError
from timetabling.exchange.spreadsheets.kinds import Choice, Decimal, Entry, Whole, loose
from timetabling.exchange.spreadsheets.layout import BadCell, Column, Sheet
from timetabling.exchange.spreadsheets.sheets.subjects import TOPIC
from timetabling.models.phased import MOST_SETTING
from timetabling.snapshot import records as r
from timetabling.snapshot.term import Snapshot

if TYPE_CHECKING:
    from timetabling.exchange.spreadsheets.book import Book

UNSAVED = r.PhasedSettings(id=-1)
COUNT = Whole(1, MOST_SETTING)
FROM_ZERO, FROM_ONE = Decimal(0, MOST_SETTING), Decimal(1, MOST_SETTING)
NUMBERS: dict[str, tuple[str, Whole | Decimal]] = {
    "isolation_weight": ("Cost of an isolated lecture", FROM_ZERO),
    "mix_weight": ("Cost of each second subject in a section", FROM_ZERO),
    "parallel_cap": ("Most sections of one course at once", COUNT),
    "quantum_size": ("Students in a group", COUNT),
    "target_credits": ("ECTS to give each student", FROM_ONE),
    "term_credits": ("ECTS in a full term", FROM_ONE),
    "degree_credits": ("ECTS in the whole degree", FROM_ONE),
    "late_threshold": ("ECTS that make a pass late", FROM_ZERO),
}


class Label(Choice):
    def _word(self, value: str) -> str:
        return NUMBERS[value][0]


class PlanningSettings(Sheet):
    def entries(self, term: Snapshot) -> list[Entry]:
        settings = next(iter(term.phased_settings), UNSAVED)
        return [{"setting": name, "number": getattr(settings, name)} for name in NUMBERS]

    def settle(self, entry: Entry, book: "Book") -> None:
        kind = NUMBERS[entry["setting"]][1]
        try:
            entry["number"] = kind.read(format(entry["number"], "f").rstrip("0").rstrip("."), book)
        except InputError as error:
            raise BadCell("Number", error.cause, error.remedy) from error

    def store(self, entries: list[Entry], term: Snapshot, book: "Book") -> None:
        """A setting whose row is removed has its usual value again."""
        usual = {name: getattr(UNSAVED, name) for name in NUMBERS}
        numbers = usual | {entry["setting"]: entry["number"] for entry in entries}
        settings = next(iter(term.phased_settings), UNSAVED)._replace(**numbers)
        term.phased_settings = [] if settings == UNSAVED else [settings]


LABEL = Label({loose(label): name for name, (label, _kind) in NUMBERS.items()})
SHEET = PlanningSettings(
    "Planning settings",
    "phased_settings",
    r.PhasedSettings,
    "The weights and amounts of planning in three phases.",
    (
        Column("Planning setting", "setting", LABEL, required=True),
        Column("Number", "number", Decimal(), required=True),
    ),
    key=("setting",),
    topic=TOPIC,
)
