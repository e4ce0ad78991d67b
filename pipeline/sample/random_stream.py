"""Seeded random numbers, as slices of one table. NumPy's generators take longer to import than a search to run."""

from cmath import rect
from functools import cache
from math import pi, prod, sqrt
from random import Random
from typing import Any

import numpy as np

from pipeline.algebra.arithmetic import Lanes

# A prime, so that slices of one length start at every place before any is met again.
_LENGTH = 16381
# About the golden section of the length, which keeps the places of nearby seeds far apart.
_SEED_STEP = 10124


@cache
def _tables() -> tuple[Lanes, Lanes]:
    """Uniform numbers between 0 and 1, and standard normal ones by the Box-Muller transform."""
    bits = np.frombuffer(Random(0).randbytes(8 * (_LENGTH + 1)), "<u4")
    uniform, first, second = np.split((bits + 0.5) * 2.0**-32, [_LENGTH + 1, (_LENGTH + 1) * 3 // 2])
    normal = (np.sqrt(-2 * np.log(first)) * np.exp(2j * np.pi * second)).view(float)
    uniform.flags.writeable = normal.flags.writeable = False
    return uniform[:_LENGTH], normal[:_LENGTH]


@cache
def _sunflower(count: int) -> Any:
    numbers = np.arange(count) + 0.5
    return np.sqrt(-2 * np.log(numbers / count)) * np.exp(1j * pi * (3 - sqrt(5)) * numbers)


class RandomStream:
    """Arrays of random numbers, which must not be written to. They serve a search, and are no use for statistics."""

    def __init__(self, seed: int) -> None:
        self._place = seed * _SEED_STEP % _LENGTH

    def uniform(self, *shape: int) -> Lanes:
        """Numbers between 0 and 1."""
        return self._next(_tables()[0], shape)

    def normal(self, *shape: int) -> Lanes:
        """Standard normal numbers."""
        return self._next(_tables()[1], shape)

    def below(self, limit: int, count: int) -> Any:
        """Whole numbers from 0 up to the limit, without it."""
        return (limit * self.uniform(count)).astype(int)

    def order(self, count: int) -> Any:
        """A permutation of the first whole numbers."""
        return self.uniform(count).argsort(kind="stable")

    def even(self, count: int) -> Any:
        """As `uniform`, but evenly spread, in a random order."""
        return (self.order(count) + self.uniform(1)) * (1 / count)

    def even_places(self, count: int) -> Any:
        """Complex numbers with standard normal parts, evenly spread on a sunflower spiral, in a random order."""
        return _sunflower(count).take(self.order(count)) * rect(1, 2 * pi * self.uniform(1)[0])

    def seed(self) -> int:
        """A seed for other streams."""
        return int(self.below(_LENGTH, 1)[0])

    def _next(self, table: Lanes, shape: tuple[int, ...]) -> Lanes:
        start, end = self._place, self._place + prod(shape)
        self._place = end % _LENGTH
        return (table[start:end] if end <= _LENGTH else table.take(np.arange(start, end), mode="wrap")).reshape(shape)
