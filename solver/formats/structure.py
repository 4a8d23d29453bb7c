"""Checks on the course structure that the XML formats share."""

from collections.abc import Sequence

from solver.formats import xml
from solver.model import Class, Course


def check_parents(
    classes: Sequence[Class], courses: Sequence[Course], elements: Sequence[xml.Element]
) -> None:
    """A parent is in another subpart of the same configuration, and never its own descendant."""
    for config in (config for course in courses for config in course.configs):
        subpart_of = {c: n for n, part in enumerate(config.subparts) for c in part.classes}
        for c, own in subpart_of.items():
            seen, parent = {own}, classes[c].parent
            while parent is not None:
                if subpart_of.get(parent, own) in seen:
                    cause = f"Class {classes[parent].key} cannot be above class {classes[c].key}"
                    remedy = "Choose a parent in a higher subpart of the same configuration."
                    raise xml.fail(elements[c], cause, remedy)
                seen.add(subpart_of[parent])
                parent = classes[parent].parent
