"""Compressed files, which must not unpack into far more than real data does."""

import gzip
import io
import zlib
from zipfile import ZIP_DEFLATED, ZIP_STORED, ZipFile

from solver.errors import InputError

GZIP = b"\x1f\x8b"
MAX_UNZIPPED_BYTES = 500 * 2**20
HARMLESS_BYTES = 10 * 2**20
HIGHEST_RATIO = 200  # timetabling XML reaches about 50, and a zip bomb 1,000


def _most_unzipped(packed: int) -> int:
    return max(HARMLESS_BYTES, HIGHEST_RATIO * packed)


def check_ratio(packed: int, unzipped: int) -> None:
    if unzipped > _most_unzipped(packed):
        cause = f"The file unzips to more than {HIGHEST_RATIO} times its size"
        raise InputError(cause, "If you trust it, unzip it first, or save a workbook as CSV.")


def check_methods(archive: ZipFile) -> None:
    """Python unpacks a block of bzip2 or LZMA whole, whatever size the archive states."""
    if any(part.compress_type not in (ZIP_STORED, ZIP_DEFLATED) for part in archive.infolist()):
        raise InputError("The file is zipped in an unusual way", "Zip it with the usual settings.")


def gunzip(data: bytes) -> bytes:
    most = min(MAX_UNZIPPED_BYTES, _most_unzipped(len(data)))
    try:
        unzipped = gzip.GzipFile(fileobj=io.BytesIO(data)).read(most + 1)
    except (OSError, EOFError, zlib.error):
        raise InputError("The gzip file is cut short or damaged", "Copy it again.") from None
    check_ratio(len(data), len(unzipped))
    if len(unzipped) > MAX_UNZIPPED_BYTES:
        limit = MAX_UNZIPPED_BYTES // 2**20
        raise InputError(f"The file unzips to more than {limit} MB", "Split the problem.")
    return unzipped
