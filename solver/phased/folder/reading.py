"""From the folder's files to a `Dataset`."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from pathlib import Path, PurePath

from solver.errors import InputError
from solver.phased.folder.catalogue import Catalogue, read_grid
from solver.phased.folder.cells import Register, Row, rows_of
from solver.phased.folder.dataset import Dataset, programme_of
from solver.phased.model import Learner, Parameters, Pass, Programme
from solver.phased.progress import credits_earned, records_of
from solver.tables import has_guessed_encoding

_PEOPLE = ("student", "first_subject", "second_subject"), ("ects",)
_EXAMS = ("student", "course", "term"), ()
COLUMNS: dict[str, tuple[tuple[str, ...], tuple[str, ...]]] = {  # required, and optional
    "courses": (
        ("course", "subject", "term", "ects"),
        ("name", "main", "former_day", "former_start", "prerequisites"),
    ),
    "sections": (("course", "section", "capacity"), ("lecturer",)),
    "periods": (("day", "start", "end"), ()),
    "forecast": _PEOPLE,
    "students": _PEOPLE,
    "exams": _EXAMS,
    "new_exams": _EXAMS,
}
SUFFIXES = (".csv", ".tsv", ".xlsx", ".xls", ".ods")
LAST_OWN_TERM, MOST_EARNED = 100, 1000


def _table_of(file: str) -> str | None:
    path = PurePath(file.casefold())
    return path.stem if path.stem in COLUMNS and path.suffix in SUFFIXES else None


def read_folder(folder: Path, parameters: Parameters | None = None) -> Dataset:
    try:
        paths = [path for path in sorted(folder.iterdir()) if _table_of(path.name)]
        files = [(str(path), path.read_bytes()) for path in paths]
    except OSError as error:
        cause = f"It cannot be read ({error.strerror})"
        remedy = "Name a folder that holds courses.csv, sections.csv and students.csv."
        raise InputError(cause, remedy, file=str(error.filename)) from error
    return read_files(files, parameters, folder.resolve().name)


def read_files(
    files: Iterable[tuple[str, bytes]], parameters: Parameters | None = None, name: str = ""
) -> Dataset:
    """Files are known by name. The forecast and the real students can stand in for each other."""
    tables = _tables(files)

    def rows(table: str) -> Iterator[Row]:
        return rows_of(*tables[table], *COLUMNS[table]) if table in tables else iter(())

    catalogue = Catalogue(rows("courses"), rows("sections"))
    if not any(entry.sections for entry in catalogue.entries):
        raise InputError("There are no sections", "Add a row for each.", file=tables["sections"][0])
    keys = Register[str]("student", "students.csv")
    people = {t: _learners(rows(t), catalogue, keys) for t in ("students", "forecast")}
    if not any(people.values()):
        raise InputError("There are no students", "List them in forecast.csv or students.csv.")
    history, since = (_passes(rows(table), catalogue, keys) for table in ("exams", "new_exams"))
    grid = read_grid(rows("periods"))
    programme = programme_of(name, catalogue.entries, grid, parameters or Parameters())
    return Dataset(
        programme=programme,
        forecast=people["forecast"] or _as_forecast(programme, people["students"], history + since),
        history=history,
        students=people["students"] or people["forecast"],
        passes=history + since,
        warnings=tuple(_warnings(tables, catalogue, people, history + since)),
    )


def _as_forecast(
    programme: Programme, students: Sequence[Learner], passes: Sequence[Pass]
) -> tuple[Learner, ...]:
    """Planning reads only the earlier exams, so their credits are summed here."""
    records = records_of(programme, passes)
    return tuple(replace(s, credits=credits_earned(programme, s, records[s.key])) for s in students)


def _warnings(
    tables: Mapping[str, tuple[str, bytes]],
    catalogue: Catalogue,
    people: Mapping[str, Sequence[Learner]],
    passes: Sequence[Pass],
) -> Iterator[str]:
    for file, data in tables.values():
        if has_guessed_encoding(data):
            yield f"{file} is not Unicode. If accents came out wrong, save it as UTF-8."
    if idle := [entry.code for entry in catalogue.entries if not entry.sections]:
        yield f"Courses that are not taught, having no section: {len(idle):,}, such as {idle[0]}."
    if not people["students"]:
        yield "students.csv lists nobody, so the forecast students are allocated."
    examined = {item.student for item in passes}
    if count := sum(bool(s.credits) and s.key not in examined for s in people["students"]):
        yield f"Students with ECTS but no exam records, so with nothing passed: {count:,}."


def _tables(files: Iterable[tuple[str, bytes]]) -> Mapping[str, tuple[str, bytes]]:
    tables: dict[str, tuple[str, bytes]] = {}
    for file, data in files:
        if (table := _table_of(file)) in tables:
            raise InputError(f"{tables[table][0]} is the same table", "Keep one.", file=file)
        if table:
            tables[table] = file, data
    for table in ("courses", "sections"):
        if table not in tables:
            remedy = f"Add it, with the columns {', '.join(COLUMNS[table][0])}."
            raise InputError(f"There is no file {table}.csv", remedy)
    return tables


def _learners(
    rows: Iterable[Row], catalogue: Catalogue, keys: Register[str]
) -> tuple[Learner, ...]:
    learners, seen = [], Register[None]("student", "")
    for row in rows:
        seen.add(row, key := row.text("student"), None)
        first, second = (catalogue.subjects.find(row, row.text(c)) for c in _PEOPLE[0][1:])
        if first == second:
            raise row.error(f"{key} has {first} twice", "Give two different subjects.")
        credits = row.amount("ects", MOST_EARNED) if row.cells["ects"] else None
        learners.append(
            Learner(key=keys.first(key, key), subjects=(first, second), credits=credits)
        )
    return tuple(learners)


def _passes(rows: Iterable[Row], catalogue: Catalogue, keys: Register[str]) -> tuple[Pass, ...]:
    return tuple(
        Pass(
            keys.first(row.text("student"), row.text("student")),
            catalogue.courses.find(row, row.text("course")),
            row.count("term", 1, LAST_OWN_TERM),
        )
        for row in rows
    )
