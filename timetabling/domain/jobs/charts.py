"""A job's progress, as its chart shows it."""


def chart_point(seconds: float, unplaced: int, total: float) -> dict[str, float]:
    return {"seconds": round(seconds, 2), "unplaced": unplaced, "total": round(total, 2)}
