"""Calamine, in a process of its own with limited memory and time.

It believes the sizes that a file states, and aborts its process when it cannot allocate them.
That process runs this file as a script, so the file imports nothing of ours.
"""

import io
import pickle
import sys

DAMAGED, LOCKED = 3, 4  # exit codes
Range = tuple[tuple[int, int], tuple[int, int]]
Sheets = dict[str, tuple[list[list[object]], list[Range]]]  # the values, and the merged cells


class PasswordProtectedError(Exception):
    pass


def read_sheets(data: bytes, memory: int, seconds: int) -> Sheets:
    """Raises ValueError for what cannot be read with so many bytes and seconds of CPU."""
    import subprocess

    command = [sys.executable, "-I", "-S", __file__, str(memory), str(seconds), *sys.path]
    child = subprocess.run(command, input=data, capture_output=True)
    if child.returncode == 1:  # the installation is at fault, and not the file
        raise subprocess.SubprocessError(child.stderr.decode(errors="replace"))
    if child.returncode:
        raise PasswordProtectedError if child.returncode == LOCKED else ValueError
    return pickle.loads(child.stdout)


def _confine(memory: int, seconds: int) -> None:
    if sys.platform == "linux":
        import resource as r

        for kind, most in ((r.RLIMIT_AS, memory), (r.RLIMIT_CPU, seconds), (r.RLIMIT_CORE, 0)):
            if (ceiling := r.getrlimit(kind)[1]) == r.RLIM_INFINITY or most < ceiling:
                r.setrlimit(kind, (most, most))


def _main() -> int:
    memory, seconds, *sys.path = sys.argv[1:]
    from python_calamine import CalamineWorkbook, PasswordError, SheetTypeEnum

    _confine(int(memory), int(seconds))
    try:
        book = CalamineWorkbook.from_filelike(io.BytesIO(sys.stdin.buffer.read()))
        names = [s.name for s in book.sheets_metadata if s.typ == SheetTypeEnum.WorkSheet]
        sheets = {
            name: (sheet.to_python(skip_empty_area=False), sheet.merged_cell_ranges or [])
            for name, sheet in zip(names, map(book.get_sheet_by_name, names), strict=True)
        }
        pickle.dump(sheets, sys.stdout.buffer)
    except PasswordError:
        return LOCKED
    except BaseException:  # a panic is not an Exception, and its class cannot be imported
        return DAMAGED
    return 0


if __name__ == "__main__":
    sys.exit(_main())
