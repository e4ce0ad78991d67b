"""A figure as JSON."""

from collections.abc import Mapping, Sequence
from typing import Any

from pipeline.render.drawn import drawn_data
from pipeline.scene.scene import Scene
from pipeline.support.strict_json import to_json

FORMAT = 1


def render_json(
    scene: Scene,
    frames: Sequence[Mapping[str, Any]],
    claims: Sequence[Mapping[str, Any]],
    facts: Mapping[str, Mapping[str, Any]],
    answers: Sequence[Mapping[str, Any]] = (),
) -> bytes:
    """The JSON format. `facts` are those of each named curve; one that is hidden has no paths."""
    paths = scene.curve_paths()
    curves = {
        name: {**known, "paths": [[[z.real, z.imag] for z in path] for path in paths.get(name, [])]}
        for name, known in facts.items()
    }
    data = {
        "format": FORMAT,
        "frames": frames,
        "view": list(scene.view),
        "labels": [{"name": name, "box": list(box)} for name, box in scene.label_boxes()],
        "claims": claims,
        "answers": answers,
        "curves": curves,
        "drawn": drawn_data(scene, frames[0]["points"]),
    }
    return (to_json(data) + "\n").encode()
