"""Django's `makemessages`, taught to read the Jinja templates too."""

from pathlib import Path

import jinja2
from django.core.management.commands import makemessages
from jinja2.ext import extract_from_ast


def gettext_calls(template: str) -> str:
    """Python for xgettext to read, with each message on the line that it has in the template."""
    lines = [""] * (template.count("\n") + 1)
    tree = jinja2.Environment().parse(template)
    for line, function, texts in extract_from_ast(tree, babel_style=False):
        lines[line - 1] += f"{function}{texts!r};"
    return "\n".join(lines)


class BuildFile(makemessages.BuildFile):
    def preprocess(self) -> None:
        path = Path(self.path)
        if self.is_templatized and "jinja2" in path.parts:
            Path(self.work_path).write_text(gettext_calls(path.read_text("utf-8")), "utf-8")
        else:
            super().preprocess()


class Command(makemessages.Command):
    build_file_class = BuildFile
