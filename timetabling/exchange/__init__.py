"""Terms to and from files."""

from timetabling.exchange.imported import Imported
from timetabling.exchange.importing import import_term

__all__ = ["Imported", "import_term"]
