import random
from itertools import combinations

import numpy as np
import pytest
from msgspec.structs import replace

from pipeline.scene.compose import Layout, compose
from pipeline.scene.geometry import inside
from pipeline.scene.label_assignment import Candidates, assign_places
from pipeline.scene.path import resample
from pipeline.scene.theme import load_theme
from tests.scene import sketches as s


def assert_sound(scene, sketch):
    """No label leaves the page, covers a point or meets another."""
    dots = [complex(*shape.values) for shape in sketch.shapes if shape.kind == "point"]
    boxes = scene.label_boxes()
    assert all(map(scene.view.contains, dots))
    for name, box in boxes:
        assert all(map(scene.view.contains, box.corners)), name
        assert not any(map(box.contains, dots)), name
    for (first, a), (second, b) in combinations(boxes, 2):
        assert not a.meets(b), (first, second)


def captioned(shape, **changes):
    return replace(shape, caption=replace(shape.caption, **changes))


@pytest.mark.parametrize("name", s.GALLERY)
@pytest.mark.parametrize("layout", [Layout(), Layout(load_theme("slides"), 300, axes=True, grid=True)])
def test_every_label_asked_for_is_placed_soundly(name, layout):
    sketch = s.GALLERY[name]()
    scene = compose(sketch, layout)
    assert_sound(scene, sketch)
    asked = {i.caption.name for i in (*sketch.shapes, *sketch.markings) if i.caption}
    assert asked and asked <= dict(scene.label_boxes()).keys()
    assert not scene.warnings


@pytest.mark.parametrize("build", [s.nine_point, s.morley, s.pappus, s.school, s.pentagon])
def test_no_stroke_runs_through_a_label(build):
    scene = compose(build())
    ink = np.concatenate([resample(d.ink.stroke, 0.2) for d in scene.drawables]).tolist()
    assert ink and len(scene.labels) >= 6
    for label in scene.labels:
        assert not any(map(label.box.grown(-0.6).contains, ink)), label.name
        assert not (label.halo or label.leader)


def test_vertices_are_named_outside_and_angles_inside():
    sketch = s.pentagon()
    corners = [complex(*shape.values) for shape in sketch.shapes[:5]]
    boxes = compose(sketch).label_boxes()
    assert len(boxes) == 8
    for name, box in boxes:
        assert inside(np.array([box.centre]), corners)[0] == name.startswith("angle")


def test_a_label_without_a_leader_is_nearest_to_its_own_point():
    scene = compose(s.crowd())
    assert any(label.leader for label in scene.labels)
    for label in scene.labels:
        distances = {other.name: abs(label.box.nearest(other.anchor) - other.anchor) for other in scene.labels}
        assert label.leader or distances[label.name] < min(distances.values()) + 2.5


@pytest.mark.parametrize(("count", "width"), [(40, 120), (250, None), (70, 200)])
def test_random_crowds(count, width):
    rng = random.Random(count)
    sketch = s.sketch(*s.points(**{f"P{k}": complex(rng.gauss(0, 1), rng.gauss(0, 1)) for k in range(count)}))
    scene = compose(sketch, Layout(width=width))
    assert len(scene.labels) == count
    assert_sound(scene, sketch)


def test_points_in_one_place_share_a_label_but_keep_their_names():
    scene = compose(s.school())
    assert "$M$ = $X$" in [label.text for label in scene.labels]
    boxes = dict(scene.label_boxes())
    assert boxes["M"].xmax < boxes["X"].xmin


@pytest.mark.parametrize(("side", "direction"), [("above", 1j), ("below left", -1 - 1j), ("right", 1)])
def test_a_side_is_obeyed(side, direction):
    a, *others = s.points(A=0, B=4, C=1 + 3j)
    scene = compose(s.sketch(captioned(a, side=side), *others, s.shape("polygon", 0, 4, 1 + 3j)))
    assert abs(np.angle(dict(scene.label_boxes())["A"].centre / direction)) < 0.3


def test_a_label_that_must_lie_on_ink_has_a_halo():
    hatching = [s.shape("segment", k * 0.02 - 1j, k * 0.02 + 1j) for k in range(-40, 41)]
    (label,) = compose(s.sketch(*s.points(A=0), *hatching)).labels
    assert label.halo


def test_blank_text_is_no_label():
    assert not compose(s.sketch(captioned(s.points(A=0)[0], text=" "))).labels


def test_one_label_steps_aside_for_another():
    first = Candidates(np.array([0, 100 + 0j]), np.array([0, 4.0]), 5 + 5j)
    second = Candidates(np.array([1, 200 + 0j]), np.array([0, 30.0]), 5 + 5j)
    assert assign_places([first, second], 4) == [1, 0]
