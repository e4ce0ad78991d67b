"""What is wrong with a figure's layout, judged from its JSON and its strokes with none of the layout's own code."""

import json
from itertools import combinations, pairwise

import numpy as np

from pipeline.drawing import Drawing
from pipeline.formats.table import render
from pipeline.options import Options
from pipeline.scene.path import flatten
from pipeline.spec.parser import parse


def drawing_of(text, **options):
    return Drawing.of(parse(text), Options(**options))


def points_of(drawing):
    return {name: complex(*xy) for name, xy in drawing.frames[0].as_json()["points"].items()}


def holds(box, x, y):
    return (box[0] <= x) & (x <= box[2]) & (box[1] <= y) & (y <= box[3])


def layout_faults(drawing):
    """Labels that leave the view, are too small, cover a point or overlap, and labelled points out of view."""
    data = json.loads(render(drawing, "json"))
    view, boxes = data["view"], {label["name"]: label["box"] for label in data["labels"]}
    places = data["drawn"] if drawing.scene.view_plan or drawing.frames[0].sketch.panels else data["frames"][0]
    points = {name: xy for name, xy in places["points"].items() if name in boxes}
    faults = [f"{name} is out of view" for name, xy in points.items() if not holds(view, *xy)]
    for name, box in boxes.items():
        if not (holds(view, *box[:2]) and holds(view, *box[2:])):
            faults.append(f"label {name} leaves the view")
        if box[3] - box[1] < 0.01 * max(view[2] - view[0], view[3] - view[1]):
            faults.append(f"label {name} is too small")
        faults += [f"label {name} covers {other}" for other, xy in points.items() if holds(box, *xy)]
    for (first, a), (second, b) in combinations(boxes.items(), 2):
        if min(a[2], b[2]) > max(a[0], b[0]) and min(a[3], b[3]) > max(a[1], b[1]):
            faults.append(f"labels {first} and {second} overlap")
    return faults


def struck_labels(scene, margin=-0.08):
    """Those that a stroke runs through. Letters do not fill the edge of their box, so the `margin` is negative."""
    runs = [np.array(run) for drawable in scene.drawables for run in flatten(drawable.ink.stroke)]
    pieces = [np.linspace(a, b, int(abs(b - a) / 0.3) + 2) for run in runs for a, b in pairwise(run)]
    ink = np.concatenate([[], *pieces])
    return [label for label in scene.labels if holds(label.box.grown(margin * label.size), ink.real, ink.imag).any()]
