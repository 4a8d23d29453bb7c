import gc

from django.apps import AppConfig


class TimetablingConfig(AppConfig):
    name = "timetabling"

    def ready(self) -> None:
        # A term is millions of objects without cycles. At Python's own pace, a collection
        # after every 700, looking for cycles is a third of the time that an import takes.
        gc.set_threshold(30_000, 10, 5)
