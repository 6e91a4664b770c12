"""Checks of public arguments, each a number or an array. A failure names the argument."""

import math
from collections.abc import Callable, Collection
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from fleetlife.models.arrays import BoolArray


def require(wanted: str, holds: Callable[[Any], BoolArray], **arguments: ArrayLike) -> None:
    """Raise a ValueError unless each argument is finite throughout, and `holds` is true of it."""
    for name, argument in arguments.items():
        # Most are one sound number, for which an array takes ten times as long.
        if isinstance(argument, float | int) and math.isfinite(argument) and holds(argument):
            continue
        try:
            values = np.asarray(argument, dtype=float)
        except (TypeError, ValueError):
            raise ValueError(f"{name} must be {wanted}, not {argument!r:.60}.") from None
        valid = np.isfinite(values) & holds(values)
        if np.count_nonzero(valid) < valid.size:  # Quicker than all().
            raise ValueError(f"{name} must be {wanted}, not {values[~valid][0]:g}.")


def require_positive(**arguments: ArrayLike) -> None:
    require("a number above 0", lambda values: values > 0, **arguments)


def require_not_negative(**arguments: ArrayLike) -> None:
    require("a number from 0 up", lambda values: values >= 0, **arguments)


def require_share(**arguments: ArrayLike) -> None:
    require("from 0 to 1", lambda values: (values >= 0) & (values <= 1), **arguments)


def require_open_share(**arguments: ArrayLike) -> None:
    require("above 0 and below 1", lambda values: (values > 0) & (values < 1), **arguments)


def require_one_of(choices: Collection[str], **arguments: str) -> None:
    for name, argument in arguments.items():
        if argument not in choices:
            raise ValueError(f"{name} must be one of {', '.join(choices)}, not {argument!r}.")
