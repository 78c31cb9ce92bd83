"""Where a file draws its nodes. The attributes x and y have y upwards, whatever the format."""

import math
from collections.abc import Mapping
from typing import Any

from csa_core.reading.draft import as_weight


def position(values: Mapping[str, Any], *, runs_down: bool) -> dict[str, float]:
    """The x and y among ``values`` as numbers, or nothing if either is missing.

    >>> position({"x": "1.5", "y": 2, "w": 9}, runs_down=True)
    {'x': 1.5, 'y': -2.0}
    """
    x, y = (as_weight(values.get(axis)) for axis in "xy")
    return {"x": x, "y": 0 - y if runs_down else y} if math.isfinite(x + y) else {}
