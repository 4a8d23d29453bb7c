"""What a release has made public stays. Add to the listings, and never change a released word."""

from pathlib import Path

import pytest

from tests.surface.present import PARTS, describe


def promised(part):
    """An indented line continues the one above."""
    text = Path(__file__).with_name(f"{part.__name__}.txt").read_text().replace("\n ", " ")
    lines = (line.split(":", 1) for line in text.splitlines() if line and line[0] != "#")
    return {name: words.split() for name, words in lines}


def breaches(old, new):
    found = [f"lost {word}" for word in old if word not in new]
    if "*" in old and not found:
        in_order = old[: old.index("*")]
        if new[: len(in_order)] != in_order:
            found.append(f"no longer begins with {' '.join(in_order)}")
        found += [f"now requires {word}" for word in new if "=" not in word and word not in old]
    return found


@pytest.mark.parametrize("part", PARTS)
def test_nothing_public_is_removed_or_changed(part):
    listed, present = promised(part), dict(part())
    assert listed
    assert [name for name in listed if name not in present] == []
    broken = {name: breaches(words, present[name]) for name, words in listed.items()}
    assert {name: why for name, why in broken.items() if why} == {}


@pytest.mark.parametrize(
    ("later", "expected"),
    [
        (lambda a, b=1, c=2, *, new=0, seed=0: None, []),
        (lambda a, b=1, seed=0: None, []),
        (lambda a, b=1: None, ["lost seed=0"]),
        (lambda a, b=2, *, seed=0: None, ["lost b=1"]),
        (lambda a, c=2, b=1, *, seed=0: None, ["no longer begins with a b=1"]),
        (lambda a, *, b=1, seed=0: None, ["no longer begins with a b=1"]),
        (lambda a, b=1, *, seed=0, stop: None, ["now requires stop"]),
    ],
)
def test_only_additions_are_allowed(later, expected):
    [(_, words)] = describe("later", later)
    assert breaches(["a", "b=1", "*", "seed=0"], words) == expected
