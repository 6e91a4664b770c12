"""The model as it stands and with other values, for bounds and for sensitivity, in one search."""

from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from fleetlife.analysis.policies.inputs import Inputs, Variants
from fleetlife.models.arrays import FloatArray
from fleetlife.models.policies.optimise import FirstVariant, Search


class Change(NamedTuple):
    parameter: str
    # NaN where the value is set outright.
    factor: float
    value: float


class Variations:
    """The search has a row for the model as it stands, each point of the outline and each change.

    A search of one row takes half as long as one of fifty, so the first gets none of its own.
    """

    def __init__(self, inputs: Inputs, outline: Variants, changes: Sequence[Change]) -> None:
        self._inputs, self._outline, self.changes = inputs, outline, changes
        first_change = 1 + len(next(iter(outline.values()), ()))
        self.on_outline, self.changed = slice(1, first_change), slice(first_change, None)
        self._chosen: dict[str, FloatArray] = {}

    @cached_property
    def search(self) -> Search:
        keys = dict.fromkeys([*self._outline, *(change.parameter for change in self.changes)])
        rows = self.changed.start + len(self.changes)
        variants = {key: np.full(rows, self._inputs.values[key], float) for key in keys}
        for key, values in self._outline.items():
            variants[key][self.on_outline] = values
        for row, change in enumerate(self.changes, self.changed.start):
            variants[change.parameter][row] = change.value
        return self._inputs.search_among(variants)

    @cached_property
    def unvaried(self) -> Search:
        return FirstVariant(self._inputs.model, self.search)

    def chosen(self, objective: str) -> FloatArray:
        """The objective's interval in each row."""
        if objective not in self._chosen:
            self._chosen[objective] = self._choose(objective)
        return self._chosen[objective]

    def _choose(self, objective: str) -> FloatArray:
        if objective == "utility" and self._inputs.utility:
            return self.search.best_by_utility(self._inputs.utility)
        if objective == "ranking" and self._inputs.ranking:
            return self.search.best_by_ranking(self._inputs.ranking)
        return self.search.best(self._inputs.objectives[objective][0])
