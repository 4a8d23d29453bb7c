"""The synthetic files in fixtures/unitime, and changed copies of them."""

from pathlib import Path

from timetabling.domain.problems import build_problem

FOLDER = Path(__file__).parents[2] / "fixtures" / "unitime"
IN_ORDER = "session rooms staff offerings sharing travel preferences curricula demands"
EVERYTHING = f"{IN_ORDER} timetable enrollments"


def files(names=EVERYTHING):
    return [(f"{name}.xml", (FOLDER / f"{name}.xml").read_bytes()) for name in names.split()]


def edited(name, old, new):
    ((file, data),) = files(name)
    assert old.encode() in data
    return file, data.replace(old.encode(), new.encode())


def document(root, body):
    return (
        f"{root}.xml",
        f'<{root} campus="Hill" year="2027" term="Autumn">{body}</{root}>'.encode(),
    )


def changes(imported):
    return {k: n for k, n in imported.created.items() if n}, imported.updated, imported.removed


def classes_of(term):
    return {item.key: item for item in build_problem(term).problem.classes}


def placements_of(version):
    built = build_problem(version.term)
    return built.load(version).placements
