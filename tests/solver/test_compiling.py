from solver import compile_kernels
from solver.native import jit
from solver.native.cache import ENGINES


def test_compiling_beforehand_covers_every_engine():
    compile_kernels()
    for engine in ENGINES:
        entries = jit._entries[engine]
        assert entries and all(entry.signatures for entry in entries), engine
