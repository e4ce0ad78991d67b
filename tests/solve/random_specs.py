"""Seeded random conditions on free points, with a numerical oracle that knows nothing of the solver."""

import random
from itertools import combinations

import numpy as np

from tests.geometry import angle, side

NAMES = "ABCDEFG"
# The condition, the number of points in it, and its residuals.
KINDS = [
    ("collinear({}, {}, {})", 3, lambda a, b, c: [side(a, b, c)]),
    ("dist({0}, {1}) = dist({0}, {2})", 3, lambda a, b, c: [abs(a - b) - abs(a - c)]),
    ("dist({}, {}) = dist({}, {})", 4, lambda a, b, c, d: [abs(a - b) - abs(c - d)]),
    ("dist({0}, {1}) = 2*dist({1}, {2})", 3, lambda a, b, c: [abs(a - b) - 2 * abs(b - c)]),
    ("perpendicular(line({0}, {1}), line({1}, {2}))", 3, lambda a, b, c: [((a - b) / (c - b)).real]),
    ("perpendicular(line({}, {}), line({}, {}))", 4, lambda a, b, c, d: [((a - b) / (c - d)).real]),
    ("parallel(line({}, {}), line({}, {}))", 4, lambda a, b, c, d: [((a - b) / (c - d)).imag]),
    ("angle({}, {}, {}) = 50deg", 3, lambda a, b, c: [(angle(a, b, c) - 50) / 57]),
    ("angle({0}, {1}, {2}) = angle({2}, {3}, {0})", 4, lambda a, b, c, d: [(angle(a, b, c) - angle(c, d, a)) / 57]),
    ("{} = midpoint({}, {})", 3, lambda m, a, b: [(2 * m - a - b).real, (2 * m - a - b).imag]),
    ("tangent(line({}, {}), circle({}, {}))", 4, lambda a, b, c, d: [abs(side(a, b, c) / abs(a - b)) - abs(c - d)]),
]


class RandomSpec:
    def __init__(self, seed):
        rng = random.Random(seed)
        self.names = NAMES[: rng.randint(4, 6)]
        kinds = [rng.choice(KINDS) for _ in range(rng.randint(2, 2 * len(self.names) - 5))]
        self.conditions = [(text, rng.sample(self.names, count), residuals) for text, count, residuals in kinds]
        self.text = f"point {', '.join(self.names)};" + ";".join(text.format(*on) for text, on, _ in self.conditions)

    def residuals(self, points):
        return np.array([r for _, on, residuals in self.conditions for r in residuals(*(points[name] for name in on))])

    def _at(self, vector):
        return dict(zip(self.names, [0j, 1 + 0j, *(vector[::2] + 1j * vector[1::2])], strict=True))

    def freedom(self):
        """The degrees of freedom at a well-spread solution that Gauss-Newton finds; None if it finds none."""
        rng, size = np.random.default_rng(0), 2 * len(self.names) - 4
        for _ in range(12):
            vector = rng.normal(size=size)
            for _ in range(40):
                here = self.residuals(self._at(vector))
                jacobian = np.array([self.residuals(self._at(vector + 1e-7 * e)) - here for e in np.eye(size)]).T / 1e-7
                vector = vector - np.clip(np.linalg.lstsq(jacobian, here, rcond=1e-5)[0], -0.5, 0.5)
            gaps = [abs(a - b) for a, b in combinations(self._at(vector).values(), 2)]
            singular = np.linalg.svd(jacobian, compute_uv=False)
            if abs(here).max() < 1e-11 and 0.15 < min(gaps) < max(gaps) < 8 and singular.min() > 1e-2:
                return 2 * len(self.names) - len(singular)
        return None
