"""Compiles every kernel before the tests, whose parallel processes would each do it again."""

import pkgutil
from concurrent.futures import ProcessPoolExecutor
from importlib import import_module

from solver.native.cache import ENGINES, is_compiled


def compile_engine(engine: str) -> None:
    from solver.native.jit import compile_entries

    package = import_module(f"solver.{engine}")
    for module in pkgutil.walk_packages(package.__path__, f"{package.__name__}."):
        import_module(module.name)
    compile_entries(engine)


if __name__ == "__main__":
    with ProcessPoolExecutor(2) as pool:
        list(pool.map(compile_engine, [engine for engine in ENGINES if not is_compiled(engine)]))
