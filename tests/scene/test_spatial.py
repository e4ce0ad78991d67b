"""The indexes and tables that keep layout linear, each against looking at everything."""

import numpy as np
import pytest

from pipeline.model.sketch import Sketch
from pipeline.scene.compose import compose
from pipeline.scene.geometry import Box
from pipeline.scene.ink_length import length_within, pieces_of
from pipeline.scene.path import ArcCommand, arc_path, circle, polygon, polyline, resample_all
from pipeline.scene.spatial import BoxIndex, PointIndex, PointSet, SegmentSet, gaps
from pipeline.scene.summed_area import SummedAreaTable
from tests.scene import sketches as s
from tests.scene.test_labels import assert_sound


def scattered(count, seed=0):
    return np.random.default_rng(seed).uniform(-200, 200, 2 * count).view(complex)


@pytest.mark.parametrize("count", [5, 400])
def test_a_box_index_finds_every_box_that_meets_another(count):
    boxes, index = [Box.about(z, 9) for z in scattered(count)], BoxIndex(25)
    for number, box in enumerate(boxes):
        index.add(number, box)
    asked = [Box.about(z, 30) for z in scattered(40, 1)]
    meeting = [{k for k, box in enumerate(boxes) if box.meets(each)} for each in asked]
    assert any(meeting)
    assert all(wanted <= set(index.near(each)) for each, wanted in zip(asked, meeting, strict=True))


def test_a_point_index_gives_all_points_in_a_box_and_few_others():
    points = scattered(20_000)
    index = PointIndex(points, 10)
    for box in (Box.about(z, 15) for z in scattered(10, 1)):
        near = index.near(box).tolist()
        assert set(filter(box.contains, points.tolist())) <= set(near)
        assert 0 < len(near) < 400


@pytest.mark.parametrize("count", [20, 300])
def test_few_and_many_points_are_found_by_place_and_by_line(count):
    start, heading = 3 + 4j, 0.6 + 0.8j
    points = [*scattered(count).tolist(), complex("nan"), start - 7 * heading, start + (5 + 2j) * heading]
    found = PointSet(points, [0] * (count + 2) + [2])
    assert found.on_line(start, heading, 1e-6) == pytest.approx({count + 1: -7, count + 2: 5})
    assert found.near(start, 90) == [k for k, point in enumerate(points) if abs(point - start) < 90]
    edges = SegmentSet([(point, start + heading) for point in points])
    assert edges.on_line(start, heading, 1e-6) == {count + 1: pytest.approx((-7, 1))}


@pytest.mark.parametrize(("start", "sweep"), [(0, 2 * np.pi), (1, 5), (-2, -1.5)])
def test_the_length_in_a_disc_is_that_of_the_samples_in_it(start, sweep):
    corners, steps = [0j, 12 + 1j, -3 + 9j], (np.arange(2000) + 0.5) / 2000
    strokes = [(a + steps * (b - a), abs(b - a)) for a, b in zip(corners, corners[1:] + corners[:1], strict=True)]
    strokes.append((1j + 6 * np.exp(1j * (start + steps * sweep)), 6 * abs(sweep)))
    pieces = pieces_of(polygon(*corners) + arc_path(ArcCommand(1j, 6, start, sweep)))
    for centre, radius in zip([1j, *scattered(40) / 25], np.linspace(14, 1, 41), strict=True):
        expected = sum(length * (abs(samples - centre) < radius).mean() for samples, length in strokes)
        assert length_within(pieces, centre, radius) == pytest.approx(expected, abs=0.05)


def test_gaps_are_distances_between_boxes():
    centres, others = scattered(30) / 10, scattered(20, 1) / 10
    table = gaps(centres, 3 + 2j, others, np.full(20, 1 + 4j))
    for row, other in zip(table, others, strict=True):
        reach = Box(-4, -6, 4, 6).moved(other)
        assert row.clip(0) == pytest.approx([abs(reach.nearest(centre) - centre) for centre in centres])
        assert list(row < 0) == list(map(reach.contains, centres))


def test_a_summed_area_table_counts_the_ink_in_a_box_to_within_a_cell():
    points, centres = scattered(5000), 1.3 * scattered(50, 1)
    found = SummedAreaTable(points, np.ones(5000), Box.about(0j, 300), 1).within(centres, np.array(20 + 20j))
    distances = np.maximum(abs((points - centres[:, None]).real), abs((points - centres[:, None]).imag))
    assert ((distances < 18.5).sum(axis=1) - 1e-6 <= found).all()
    assert (found <= (distances < 21.5).sum(axis=1) + 1e-6).all()


def test_samples_stay_on_their_own_paths():
    points, counts, spacing = resample_all([polyline(0j, 10 + 0j) + polyline(50j, 60j), (), circle(100 + 0j, 5)], 1)
    assert (counts, spacing) == ([22, 0, 33], 1)
    assert points[:22] == pytest.approx([*range(11), *(1j * y for y in range(50, 61))])
    assert abs(points[22:] - 100) == pytest.approx(5, abs=0.05)


def test_points_that_converge_are_all_labelled():
    sketch = Sketch(tuple(s.points(**{f"P{k}": (0.6 + 0.5j) ** k for k in range(150)})))
    scene = compose(sketch)
    assert_sound(scene, sketch)
    assert len(scene.label_boxes()) == 150
    assert max(label.box.width for label in scene.labels) < 250


def test_of_many_segments_on_a_line_each_stretch_is_drawn_once():
    segments = [s.implied("segment", k * (1 + 1j), (k + 3) * (1 + 1j)) for k in range(40)]
    scene = compose(Sketch(tuple(segments)))
    ends = np.array([step.points[0] for drawable in scene.drawables for step in drawable.ink.stroke])
    assert abs(ends[1::2] - ends[::2]).sum() / scene.page_map.scale == pytest.approx(42 * 2**0.5)
