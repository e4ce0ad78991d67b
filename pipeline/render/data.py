"""A figure as JSON."""

import json
import math
from collections.abc import Mapping, Sequence
from typing import Any

from pipeline.scene.scene import Scene

FORMAT = 1


def render_json(scene: Scene, frames: Sequence[Mapping[str, Any]], claims: Sequence[Mapping[str, Any]]) -> bytes:
    curves = {
        name: {"paths": [[[z.real, z.imag] for z in path] for path in paths]}
        for name, paths in scene.curve_paths().items()
    }
    data = {
        "format": FORMAT,
        "frames": frames,
        "view": list(scene.view),
        "labels": [{"name": name, "box": list(box)} for name, box in scene.label_boxes()],
        "claims": claims,
        "curves": curves,
    }
    return (to_json(data) + "\n").encode()


def to_json(data: Any) -> str:
    """Strict JSON: a number that is not finite becomes null."""
    return json.dumps(_finite(data), ensure_ascii=False, allow_nan=False)


def _finite(data: Any) -> Any:
    if isinstance(data, Mapping):
        return {key: _finite(value) for key, value in data.items()}
    if isinstance(data, list | tuple):
        return list(map(_finite, data))
    return None if isinstance(data, float) and not math.isfinite(data) else data
