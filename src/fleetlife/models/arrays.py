"""Array types, and a grid."""

import numpy as np
from numpy.typing import NDArray

FloatArray = NDArray[np.float64]
IntArray = NDArray[np.int64]
BoolArray = NDArray[np.bool_]


def log_steps(first: float, last: float, count: int) -> FloatArray:
    """As `np.geomspace`, which takes ten times as long."""
    return np.asarray(first * (last / first) ** (np.arange(count) / (count - 1)))
