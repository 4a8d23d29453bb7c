"""Checks on the course structure that the XML formats share."""

from collections.abc import Sequence

from solver.formats import xml
from solver.model import Class, Course
from solver.model.validation import WRONG_PARENT, class_with_wrong_parent


def check_parents(
    classes: Sequence[Class], courses: Sequence[Course], elements: Sequence[xml.Element]
) -> None:
    if (c := class_with_wrong_parent(classes, courses)) is not None:
        raise xml.fail(elements[c], f"Class {classes[c].key} {WRONG_PARENT[0]}", WRONG_PARENT[1])
