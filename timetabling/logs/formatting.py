"""One line for each record, whoever wrote it, with no secret in it."""

import logging
import re
import time

HIDDEN = "***"
SECRETS = (
    re.compile(r"(://[^\s:/@]*:)[^\s/]+(?=@)"),  # a URL's password
    re.compile(r"(?i)(\b(?:password|secret|token|key)=)[^\s&]+"),
    # The random part of a feed link, an invitation or the like. Words have no digit or capital.
    re.compile(r"(/)(?=[\w-]*[0-9A-Z])[\w-]{16,}", re.ASCII),
)
LONGEST_LINE = 2000
CONTINUED = "\n  | "


class SafeFormatter(logging.Formatter):
    """Only a record starts at the margin, so no name or path can forge one."""

    def format(self, record: logging.LogRecord) -> str:
        when = time.strftime("%Y-%m-%dT%H:%M:%S", time.gmtime(record.created))
        start = f"{when}.{int(record.msecs):03}Z {record.levelname} {record.name}[{record.process}]"
        lines = [f"{start}: {_safe(record.getMessage())}"]
        if record.exc_info:
            lines += map(_safe, self.formatException(record.exc_info).split("\n"))
        return CONTINUED.join(lines)


def _safe(line: str) -> str:
    if len(line) > LONGEST_LINE:  # whole words, as half a secret would not be recognised
        line = line[:LONGEST_LINE].rpartition(" ")[0] + " ..."
    for secret in SECRETS:
        line = secret.sub(rf"\1{HIDDEN}", line)
    if line.isprintable():
        return line
    return "".join(c if c.isprintable() else c.encode("unicode_escape").decode() for c in line)
