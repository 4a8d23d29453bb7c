"""Real students and their requests. Generated ones follow from the curricula, and have no rows."""

from dataclasses import replace
from typing import TYPE_CHECKING

from timetabling.exchange.spreadsheets.kinds import Decimal, Entry, Many
from timetabling.exchange.spreadsheets.layout import CODE, NAME, BadCell, Column, Sheet
from timetabling.exchange.spreadsheets.references import Ref
from timetabling.exchange.spreadsheets.sheets.curricula import name_years, year_columns
from timetabling.snapshot import records as r
from timetabling.snapshot.term import Snapshot, targets

if TYPE_CHECKING:
    from timetabling.exchange.spreadsheets.book import Book

CLASSES = Many(Ref("classes"))


def without_generated(term: Snapshot) -> Snapshot:
    real = {row.id for row in term.students if not row.generated}
    return replace(
        term,
        students=[row for row in term.students if row.id in real],
        demands=[row for row in term.demands if row.student_id in real],
        fixed_classes=[row for row in term.fixed_classes if row.owner in real],
        prohibited_classes=[row for row in term.prohibited_classes if row.owner in real],
        classification_students=[row for row in term.classification_students if row.target in real],
    )


class Students(Sheet):
    def entries(self, term: Snapshot) -> list[Entry]:
        curriculum_of = {row.id: row.curriculum_id for row in term.classifications}
        years = targets((student, year) for year, student in term.classification_students)
        entries = super().entries(term)
        for entry in entries:
            name_years(entry, years[entry["id"]], curriculum_of)
            entry["further_years"] = years[entry["id"]][2:]
        return entries

    def settle(self, entry: Entry, book: "Book") -> None:
        for column, curriculum, year in (
            ("Classification", "curriculum_id", "classification_id"),
            ("Second classification", "second_curriculum_id", "second_id"),
        ):
            if entry[curriculum] is not None and entry[year] is None:
                raise BadCell(column, "The cell is empty", "Fill it in, or empty the curriculum.")

    def store(self, entries: list[Entry], term: Snapshot, book: "Book") -> None:
        super().store(entries, term, book)
        years = {row.id for row in term.classifications}
        links = (
            r.Link(year, e["id"])
            for e in entries
            for year in (e["classification_id"], e["second_id"], *e.get("further_years", ()))
            if year in years
        )
        term.classification_students = list(dict.fromkeys(links))


SHEETS = (
    Students(
        "Students",
        "students",
        r.Student,
        "Real students, who take the place of generated ones.",
        (
            CODE,
            NAME,
            *year_columns(detaches=True),
            *year_columns(second=True, detaches=True),
            Column("Fixed classes", "fixed", CLASSES, "Always attended.", links="fixed_classes"),
            Column("Prohibited classes", "prohibited", CLASSES, links="prohibited_classes"),
        ),
        key=("code",),
        noun="student",
        open_ended=True,
    ),
    Sheet(
        "Requests",
        "demands",
        r.Demand,
        "The courses that real students ask for.",
        (
            Column("Student", "student_id", Ref("students", adds=True), required=True),
            Column("Course", "offering_id", Ref("offerings"), required=True),
            Column("Weight", "weight", Decimal(), "The seats that it takes.", default=1),
            Column("Importance", "importance", Decimal(), "Scales its conflicts.", default=1),
        ),
        key=("student_id", "offering_id"),
    ),
)
