"""Zip files of files to import, and the size of what is packed."""

import io
import zlib
from collections.abc import Sequence
from contextlib import suppress
from pathlib import PurePosixPath
from zipfile import BadZipFile, ZipFile, ZipInfo

from solver import InputError
from solver.formats.packing import GZIP, check_methods, check_ratio, gunzip
from solver.tables.limits import check_unzipped_size
from solver.tables.workbooks import ZIP, unzipped_size
from timetabling.exchange.imported import File

MOST_FILES = 100
_OF_A_DOCUMENT = {"[Content_Types].xml", "content.xml", "xl/workbook.xml"}


def unpacked(files: Sequence[File]) -> list[File]:
    """Each zip file gives way to the files in it. Workbooks, which are zip files too, stay.

    The limits are on all the files together, and on what is packed inside them.
    """
    found: list[File] = []
    packed, size = sum(len(data) for _, data in files), 0

    def count(more: int) -> None:
        nonlocal size
        size += more
        check_unzipped_size(size)
        check_ratio(packed, size)

    for name, data in files:
        try:
            own = [(name, data)]
            if archive := _archive(data):
                members = [member for member in archive.infolist() if _is_wanted(member)]
                count(sum(member.file_size for member in members))
                own = _read(archive, members)
            for _, inner in own:
                count(_packed_in(inner))
        except InputError as error:
            error.file = name
            raise
        found += own
    return found


def _packed_in(data: bytes) -> int:
    if data.startswith(GZIP):
        return len(gunzip(data))
    return unzipped_size(data) if data.startswith(ZIP) else 0


def _archive(data: bytes) -> ZipFile | None:
    with suppress(BadZipFile, NotImplementedError, ValueError):
        archive = ZipFile(io.BytesIO(data)) if data.startswith(ZIP) else None
        if archive and _OF_A_DOCUMENT.isdisjoint(archive.namelist()):
            return archive
    return None


def _is_wanted(member: ZipInfo) -> bool:
    """Not what macOS, Windows or Excel leave in a folder."""
    name = PurePosixPath(member.filename).name
    is_litter = name.startswith((".", "~$")) or name.lower() in ("thumbs.db", "desktop.ini")
    return not (member.is_dir() or is_litter)


def _read(archive: ZipFile, members: list[ZipInfo]) -> list[File]:
    if not 1 <= len(members) <= MOST_FILES:
        cause = f"The zip file holds {len(members):,} files"
        raise InputError(cause, f"Put 1 to {MOST_FILES} files in it.")
    check_methods(archive)
    try:
        return [(m.filename[-200:], archive.open(m).read(m.file_size)) for m in members]
    except (BadZipFile, EOFError, OSError, RuntimeError, ValueError, zlib.error):
        cause = "The zip file is damaged, or has a password"
        raise InputError(cause, "Unzip it, and choose the files themselves.") from None
