"""Intervals of real numbers, each from its first number to a greater one."""

from collections.abc import Iterable

Interval = tuple[float, float]


def merged(intervals: Iterable[Interval], gap: float = 0) -> list[Interval]:
    """The union of intervals, in order, with gaps up to this length closed."""
    found: list[Interval] = []
    for start, end in sorted(intervals):
        if found and start <= found[-1][1] + gap:
            found[-1] = found[-1][0], max(end, found[-1][1])
        else:
            found.append((start, end))
    return found
