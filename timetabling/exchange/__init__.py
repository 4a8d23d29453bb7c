"""Terms to and from files."""

from timetabling.exchange.importing import Imported, import_term

__all__ = ["Imported", "import_term"]
