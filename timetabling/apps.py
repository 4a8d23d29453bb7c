import gc
import threading

from django.apps import AppConfig

from timetabling.logs.threads import log_failure


class TimetablingConfig(AppConfig):
    name = "timetabling"

    def ready(self) -> None:
        # A term is millions of objects without cycles. At Python's own pace, a collection
        # after every 700, looking for cycles is a third of the time that an import takes.
        gc.set_threshold(30_000, 10, 5)
        if threading.excepthook is threading.__excepthook__:
            threading.excepthook = log_failure
