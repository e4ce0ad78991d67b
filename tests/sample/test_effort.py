"""The search does no more than a figure needs, and its short cuts lose little."""

from math import erf

import numpy as np
import pytest

from pipeline.model.build import build_system
from pipeline.sample import search
from pipeline.sample.random_stream import RandomStream
from pipeline.solve.solution import solve_system
from pipeline.spec.parser import parse


def search_of(text, seed=0):
    return search.Search(solve_system(build_system(parse(text.replace("; ", "\n")))), {}, seed)


@pytest.mark.parametrize(
    ("text", "is_found", "most_runs"),
    [
        ("triangle ABC; AB = 4; BC = 5; CA = 6", True, 1),
        ("triangle ABC; AB = 4; BC = 5; CA = 10", False, 1),
        ("triangle ABC", True, 2),
        ("point A, B, C; AB = 1; AC < 2; BC > 4", False, 20),
    ],
)
def test_the_search_stops_when_there_is_no_more_to_gain(text, is_found, most_runs, monkeypatch):
    runs, run_batch = [], search.run_batch
    monkeypatch.setattr(search, "run_batch", lambda *arguments: runs.append(1) or run_batch(*arguments))
    assert (search_of(text).best() is not None) == is_found
    assert 1 <= len(runs) <= most_runs


@pytest.mark.parametrize("seed", range(3))
def test_rating_only_the_contenders_keeps_the_best_lane_and_flatters_none(seed):
    found = search_of("triangle ABC; H = orthocenter(ABC); k = circumcircle(ABC); draw AH, BH", seed)
    batch = found.scattered(256)
    with np.errstate(all="ignore"):
        full, pruned = (found.rater.rated(batch, only_best).penalty for only_best in (False, True))
    assert pruned.argmin() == full.argmin() and pruned.min() == pytest.approx(full.min(), rel=1e-5)
    assert 0 < np.count_nonzero(pruned > 1.001 * full) < len(full)
    assert (pruned > 0.999 * np.minimum(full, 1e3)).all()


def farthest_from_uniform(numbers):
    """The statistic of Kolmogorov and Smirnov."""
    return abs(np.sort(numbers) - (np.arange(len(numbers)) + 0.5) / len(numbers)).max()


@pytest.mark.parametrize("seed", [0, 1, 2**70])
def test_random_numbers_have_their_distributions(seed):
    random, to_uniform = RandomStream(seed), np.vectorize(lambda x: (1 + erf(x / 2**0.5)) / 2)
    assert farthest_from_uniform(random.uniform(40_000)) < 0.02
    assert farthest_from_uniform(to_uniform(random.normal(4000))) < 0.04
    assert farthest_from_uniform(random.even(200)) < 0.003
    assert farthest_from_uniform(to_uniform(random.even_places(256).real)) < 0.03
    assert set(random.below(3, 100)) == {0, 1, 2}


def test_no_two_inputs_of_a_large_figure_get_the_same_numbers():
    assert len({row.tobytes() for row in RandomStream(0).uniform(1000, 256)}) == 1000
