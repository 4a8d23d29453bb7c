"""The manual's example runs, and its links lead somewhere."""

import re
import shutil

from solver import read_problem, score
from tests.surface.present import ROOT

CODE = re.compile(r"(?ms)^```(\w*)\n(.*?)^```")


def test_the_library_example_runs(tmp_path, monkeypatch):
    shutil.copytree(ROOT / "fixtures", tmp_path / "fixtures")
    monkeypatch.chdir(tmp_path)
    names = {}
    for language, code in CODE.findall((ROOT / "docs/library.md").read_text()):
        if language == "python":
            exec(code, names)
    source = read_problem((tmp_path / "fixtures/small.ctt").read_bytes())
    written = source.read_solution((tmp_path / "small.sol").read_bytes())
    assert score(source.problem, written).hard == 0
    assert names["repaired"].front[0].changes > 0
    assert names["fewest"].front[0].seats == 75
    assert len(names["generated"].students) == 20
    assert str(names["placement"].time) == "Mon 10:00-11:00"


def anchors(page):
    headings = re.findall(r"(?m)^#+ (.*)", CODE.sub("", page.read_text()))
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def test_every_link_has_its_target():
    broken = []
    for page in [ROOT / "README.md", *(ROOT / "docs").glob("*.md")]:
        text = CODE.sub("", page.read_text())
        for link in re.findall(r'(?:\]\(|src=")(?!https?:)([^)"]+)', text):
            name, _, anchor = link.partition("#")
            target = page.parent / name if name else page
            if not target.exists() or (anchor and anchor not in anchors(target)):
                broken.append(f"{page.name}: {link}")
    assert broken == []
