"""JSON that any parser reads: it has no NaN and no infinity."""

import json
import math
from collections.abc import Mapping
from typing import Any


def to_json(data: Any) -> str:
    """Strict JSON, with null for a number that is not finite."""
    return json.dumps(finite(data), ensure_ascii=False, allow_nan=False)


def finite(data: Any) -> Any:
    """The data with None for each number that is not finite."""
    if isinstance(data, Mapping):
        return {key: finite(value) for key, value in data.items()}
    if isinstance(data, list | tuple):
        return list(map(finite, data))
    return None if isinstance(data, float) and not math.isfinite(data) else data
