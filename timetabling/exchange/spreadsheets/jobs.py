from timetabling.exchange.jobs import start_import

__all__ = ["start_import"]
