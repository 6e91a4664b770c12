"""The model again with other values, for bounds and for sensitivity, in one search."""

from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from fleetlife.analysis.policies.inputs import Inputs, Variants
from fleetlife.models.policies.optimise import Search


class Change(NamedTuple):
    parameter: str
    # NaN where the value is set outright.
    factor: float
    value: float


class Variations:
    """The search has a row for each point of the outline, and then one for each change."""

    def __init__(self, inputs: Inputs, outline: Variants, changes: Sequence[Change]) -> None:
        self._inputs, self._outline, self.changes = inputs, outline, changes
        self._points = len(next(iter(outline.values()), ()))
        self.on_outline, self.changed = slice(self._points), slice(self._points, None)

    @cached_property
    def search(self) -> Search:
        keys = dict.fromkeys([*self._outline, *(change.parameter for change in self.changes)])
        rows = self._points + len(self.changes)
        variants = {key: np.full(rows, self._inputs.values[key], float) for key in keys}
        for key, values in self._outline.items():
            variants[key][self.on_outline] = values
        for row, change in enumerate(self.changes, self._points):
            variants[change.parameter][row] = change.value
        return self._inputs.search_among(variants)
