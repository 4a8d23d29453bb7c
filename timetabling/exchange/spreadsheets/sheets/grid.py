"""The sheet Curricula: a row for each cell of a curriculum's grid, or for a course without any."""

from typing import TYPE_CHECKING

from timetabling.exchange.spreadsheets.kinds import Entry, loose
from timetabling.exchange.spreadsheets.layout import BadCell, Sheet
from timetabling.snapshot import records as r
from timetabling.snapshot.curricula import projected
from timetabling.snapshot.term import Snapshot, grouped, positions, targets

if TYPE_CHECKING:
    from timetabling.exchange.spreadsheets.book import Book

GROUP_KINDS = ("together", "one_of")


def _planned(year: Entry) -> int:
    if year["requested"] is not None:
        return year["requested"]
    return projected(year["last_like"], year["projection"]) or 0


class Grid(Sheet):
    def entries(self, term: Snapshot) -> list[Entry]:
        years = {row.id: row for row in term.classifications}
        groups = {row.id: row for row in term.course_groups}
        groups_of, order = targets(term.group_memberships), positions(term.curricula)
        cells = grouped(term.course_demands, lambda row: row.course_id)
        entries: list[Entry] = []
        for row in sorted(
            term.curriculum_courses, key=lambda c: (order[c.curriculum_id], c.position)
        ):
            own = [groups[pk] for pk in groups_of[row.id]]
            course = self.new_entry() | {
                "curriculum_id": row.curriculum_id,
                "course": row.code,
                "role": row.role or None,
                **{kind: tuple(g.name for g in own if g.kind == kind) for kind in GROUP_KINDS},
            }
            entries += [
                course
                | {
                    "classification_id": cell.classification_id,
                    "students": _planned(years[cell.classification_id]._asdict()),
                    "amount": (cell.percent, cell.heads),
                }
                for cell in sorted(cells[row.id], key=lambda c: years[c.classification_id].position)
            ] or [course]
        return entries

    def settle(self, entry: Entry, book: "Book") -> None:
        if (entry["classification_id"] is None) != (entry["amount"] is None):
            column = "Demand" if entry["amount"] is None else "Classification"
            raise BadCell(column, "The cell is empty", "Fill it in, or delete the row.")
        if entry["amount"] is not None and entry["students"] is not None:
            self._plan_for(entry["students"], entry["classification_id"], book)

    def _plan_for(self, students: int, pk: int, book: "Book") -> None:
        """Either this sheet or Classifications may change the number, as an export has both."""
        year = book.index("classifications").by_id[pk]
        former = book.former.index("classifications").by_id.get(pk)
        if year.setdefault("stated", students) != students:
            cause = f"An earlier row gives this classification {year['stated']} students"
            raise BadCell("Students", cause, "Give the same number on all its rows.")
        if students == _planned(year) or (former and students == _planned(former)):
            return
        if year["requested"] not in (None, former and former["requested"]):
            cause = f"The sheet Classifications requests {year['requested']} students"
            raise BadCell("Students", cause, "Give the same number in both, or empty one.")
        year["requested"] = students

    def store(self, entries: list[Entry], term: Snapshot, book: "Book") -> None:
        """A course's role and groups are those of all its rows in the curriculum."""
        stored = {(row.curriculum_id, row.code): row for row in term.curriculum_courses}
        group_ids = {(row.curriculum_id, row.name, row.kind): row.id for row in term.course_groups}
        last = {row.curriculum_id: row.position for row in sorted(stored.values(), key=_position)}
        spellings = {(k[0], loose(k[1]), k[2]): k for k in group_ids}
        groups: dict[tuple[int, str, str], int] = {}
        term.curriculum_courses, term.group_memberships, term.course_demands = [], [], []
        by_course = grouped(entries, lambda entry: (entry["curriculum_id"], entry["course"]))
        for (curriculum, code), rows in by_course.items():
            if not (course := stored.get((curriculum, code))):
                last[curriculum] = last.get(curriculum, -1) + 1
                course = r.CurriculumCourse(book.new_id(), curriculum, last[curriculum], code)
            roles = [row["role"] for row in rows if row["role"]]
            role = next((role for role in roles if role != course.role), roles[0] if roles else "")
            term.curriculum_courses.append(course._replace(role=role))
            named = ((curriculum, n, k) for row in rows for k in GROUP_KINDS for n in row[k])
            keys = (
                k if k in group_ids else spellings.setdefault((k[0], loose(k[1]), k[2]), k)
                for k in named
            )
            for key in dict.fromkeys(keys):
                if key not in groups:
                    groups[key] = group_ids[key] if key in group_ids else book.new_id()
                term.group_memberships.append(r.Link(course.id, groups[key]))
            term.course_demands += (
                r.CourseDemand(course.id, row["classification_id"], *row["amount"])
                for row in rows
                if row["amount"]
            )
        term.course_groups = [r.CourseGroup(pk, *key) for key, pk in groups.items()]


def _position(course: r.CurriculumCourse) -> int:
    return course.position
