"""The geometry of charts, in percent of their plots. Templates draw them as SVG."""

import math
import statistics
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

TIME_STEPS = (1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 14400)
MOST_TIME_TICKS = 7
WIDE_RANGE = 8  # beyond this ratio, a linear axis would flatten all but the first moments


class Tick(NamedTuple):
    value: float
    at: str


@dataclass(frozen=True)
class Plot:
    path: str
    ticks: list[Tick]
    end: tuple[str, str]
    logarithmic: bool


@dataclass(frozen=True)
class Chart:
    cost: Plot
    unplaced: Plot
    times: list[Tick]


def progress_chart(points: Sequence[Mapping[str, float]], seconds: float) -> Chart | None:
    """Plot the points over at least `seconds`."""
    if not points:
        return None
    span = max(seconds, points[-1]["seconds"], 1)
    step = next((s for s in TIME_STEPS if span / s < MOST_TIME_TICKS), TIME_STEPS[-1])
    across = [100 * point["seconds"] / span for point in points]
    costs, unplaced = ([point[name] for point in points] for name in ("total", "unplaced"))
    logarithmic = min(costs) > 0 and max(costs) > WIDE_RANGE * min(costs)
    highest = max(costs) if logarithmic else _highest_worth_showing(costs)
    cost_ticks = (_log_ticks if logarithmic else _even_ticks)(min(costs), highest)
    return Chart(
        cost=_plot(across, costs, cost_ticks, logarithmic),
        unplaced=_plot(across, unplaced, _even_ticks(0, max(unplaced), most=2), False),
        times=[Tick(t, f"{100 * t / span:.2f}%") for t in range(0, int(span) + 1, step)],
    )


def _highest_worth_showing(costs: list[float]) -> float:
    """A first timetable far worse than the rest runs off the top, so as not to flatten them."""
    usual = statistics.median(costs) - min(costs)
    return min(max(costs), min(costs) + WIDE_RANGE / 2 * usual) if usual else max(costs)


def _even_ticks(low: float, high: float, most: int = 5) -> list[float]:
    rough = max((high - low) / most, 1)
    size = 10 ** math.floor(math.log10(rough))
    step = next(size * factor for factor in (1, 2, 5, 10) if size * factor >= rough)
    first = math.floor(low / step)
    return [step * n for n in range(first, max(math.ceil(high / step), first + 1) + 1)]


def _log_ticks(low: float, high: float) -> list[float]:
    powers = range(math.floor(math.log10(low)), math.ceil(math.log10(high)) + 1)
    factors = (1, 2, 5) if high < 200 * low else (1,)
    ticks = [factor * 10.0**power for power in powers for factor in factors]
    first = max((t for t in ticks if t <= low), default=ticks[0])
    last = min((t for t in ticks if t >= high), default=ticks[-1])
    return [tick for tick in ticks if first <= tick <= last]


def _plot(across: list[float], values: list[float], ticks: list[float], logarithmic: bool) -> Plot:
    scale: Callable[[float], float] = math.log if logarithmic else float
    bottom, top = scale(ticks[0]), scale(ticks[-1])

    def down(value: float) -> str:
        return f"{100 * max(0, top - scale(value)) / (top - bottom):.2f}"

    # Values above the top are not drawn along it, where they would look like no progress.
    first = next((n for n, value in enumerate(values) if value <= ticks[-1]), 0)
    shown = zip(across[first:], values[first:], strict=True)
    steps = "".join(f"H{x:.2f}V{down(y)}" for x, y in shown)
    return Plot(
        path=f"M{across[first]:.2f} {down(values[0])}{steps}",
        ticks=[Tick(tick, f"{down(tick)}%") for tick in ticks],
        end=(f"{across[-1]:.2f}%", f"{down(values[-1])}%"),
        logarithmic=logarithmic,
    )


class Choice(NamedTuple):
    """A point of a trade-off. `label` names it in the table; `note` replaces "Proven"."""

    x: float
    y: float
    label: str
    url: str
    proven: bool = False
    note: str = ""
    current: bool = False


@dataclass(frozen=True)
class Curve:
    path: str
    marks: list[tuple[Choice, str, str]]
    across: list[Tick]
    down: list[Tick]
    reference: Tick | None


def trade_off(choices: Sequence[Choice], reference: float | None = None) -> Curve | None:
    """For parts/curve.html. `reference` draws a level line, such as today's cost."""
    if not choices:
        return None
    xs, ys = [choice.x for choice in choices], [choice.y for choice in choices]
    ys += [] if reference is None else [reference]
    x_ticks, y_ticks = _even_ticks(min(xs), max(xs), most=8), _even_ticks(min(ys), max(ys))

    def across(x: float) -> str:
        return f"{4 + 92 * (x - x_ticks[0]) / (x_ticks[-1] - x_ticks[0]):.2f}"

    def down(y: float) -> str:
        return f"{96 - 92 * (y - y_ticks[0]) / (y_ticks[-1] - y_ticks[0]):.2f}"

    first, *rest = sorted(choices, key=lambda choice: choice.x)
    steps = "".join(f"H{across(choice.x)}V{down(choice.y)}" for choice in rest)
    return Curve(
        path=f"M{across(first.x)} {down(first.y)}{steps}",
        marks=[(choice, f"{across(choice.x)}%", f"{down(choice.y)}%") for choice in choices],
        across=[Tick(x, f"{across(x)}%") for x in x_ticks],
        down=[Tick(y, f"{down(y)}%") for y in y_ticks],
        reference=None if reference is None else Tick(reference, f"{down(reference)}%"),
    )
