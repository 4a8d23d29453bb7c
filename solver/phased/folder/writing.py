"""From a `Dataset` to the folder's files."""

from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

from solver.model.time import DAY_NAMES, SLOT_MINUTES
from solver.phased.folder.dataset import ALL_SUBJECTS, Dataset
from solver.phased.folder.reading import COLUMNS
from solver.phased.model import Learner, Pass, Programme
from solver.tables import write_rows

Cells = Sequence[object]


def table(header: Sequence[str], rows: Iterable[Cells]) -> bytes:
    return write_rows([header, *([_text(cell) for cell in row] for row in rows)])


def _text(cell: object) -> str:
    return "" if cell is None else f"{cell:.10g}" if isinstance(cell, float) else str(cell)


def time_of_day(minute: int) -> str:
    return f"{minute // 60:02d}:{minute % 60:02d}"


def lecturers_of(programme: Programme, section: int) -> str:
    problem = programme.problem
    return "; ".join(problem.instructors[i].name for i in problem.classes[section].instructors)


def files_of(dataset: Dataset) -> dict[str, bytes]:
    programme = dataset.programme
    tables = {
        "courses": _courses(programme),
        "sections": _sections(programme),
        "periods": _periods(programme),
        "forecast": _learners(dataset.forecast),
        "students": _learners(dataset.students),
        "exams": _passes(programme, dataset.history),
        "new_exams": _passes(programme, dataset.passes[len(dataset.history) :]),
    }
    return {f"{name}.csv": table(sum(COLUMNS[name], ()), rows) for name, rows in tables.items()}


def write_folder(dataset: Dataset, folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    for name, contents in files_of(dataset).items():
        (folder / name).write_bytes(contents)


def _courses(programme: Programme) -> Iterator[Cells]:
    courses = programme.problem.courses
    for index, item in programme.listings.items():
        former = item.former and (DAY_NAMES[item.former.day], time_of_day(item.former.minute))
        yield (
            *(courses[index].key, item.subject or ALL_SUBJECTS, item.term, item.credits),
            *(courses[index].name, "yes" if item.main else "no", *(former or ("", ""))),
            "; ".join(courses[course].key for course in item.prerequisites),
        )


def _sections(programme: Programme) -> Iterator[Cells]:
    for course in programme.listings:
        for section in programme.sections(course):
            code, item = programme.problem.courses[course].key, programme.problem.classes[section]
            yield code, programme.label(section), item.limit, lecturers_of(programme, section)


def _periods(programme: Programme) -> Iterator[Cells]:
    for time in programme.grid.times:
        start, end = time.start * SLOT_MINUTES, time.end * SLOT_MINUTES - time.break_minutes
        yield DAY_NAMES[time.days.bit_length() - 1], time_of_day(start), time_of_day(end)


def _learners(learners: Iterable[Learner]) -> Iterator[Cells]:
    return ((learner.key, *learner.subjects, learner.credits) for learner in learners)


def _passes(programme: Programme, passes: Iterable[Pass]) -> Iterator[Cells]:
    return ((key, programme.problem.courses[course].key, term) for key, course, term in passes)
