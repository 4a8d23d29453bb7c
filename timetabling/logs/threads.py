"""A thread's last error goes to the log, like any other, and not straight to standard error."""

import logging
import threading

logger = logging.getLogger("timetabling.threads")


def log_failure(failure: threading.ExceptHookArgs) -> None:
    if failure.exc_type is not SystemExit:
        name = failure.thread.name if failure.thread else "A thread"
        logger.error("%s has failed", name, exc_info=failure.exc_value)
