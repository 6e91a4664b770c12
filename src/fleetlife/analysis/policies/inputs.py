"""Everything that is known of one policy for one family and component."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from fleetlife.analysis.policies.recipes import RECIPES, Recipe, Values
from fleetlife.analysis.policies.subjects import Subject
from fleetlife.analysis.preferences import ranking_from, utility_from
from fleetlife.models.arrays import FloatArray
from fleetlife.models.choice.criteria import CRITERIA, Criterion, amounts
from fleetlife.models.choice.ranking import Ranking
from fleetlife.models.choice.utility import Utility
from fleetlife.models.policies.base import PolicyModel, PricedDowntime, Rates, RowByRow
from fleetlife.models.policies.optimise import Search

# For each key that varies, its value in each variant.
Variants = Mapping[str, FloatArray]

_PLANNED = ("inspection.", "preventive.")


@dataclass(frozen=True)
class Parameters:
    """Values by key, from the settings or from the data, and what must be said of them."""

    values: Values = field(default_factory=dict)
    # By key: why it is missing, or a warning about its value.
    remarks: Mapping[str, str] = field(default_factory=dict)
    # Why the data are too few for any policy.
    why_too_few: str | None = None
    # Why running to failure is best, whatever the actions cost.
    why_no_plan_pays: str | None = None
    # The edge of what the data cannot rule out, where values are estimates.
    outline: Variants = field(default_factory=dict)
    # Whether the values can tell the rates of running to failure.
    long_run_is_known: bool = True
    # For the reason: a sentence on why the life is not a plain one, and a clause on its wear.
    finding: str | None = None
    wear: str | None = None
    # Sentences on why any answer may be wrong.
    doubts: tuple[str, ...] = ()


@dataclass(frozen=True)
class Inputs:
    subject: Subject
    failure: Parameters
    actions: Parameters
    # The model's hours for each calendar hour.
    duty: float
    current_hours: float | None
    # Whether the log shows the planned work that this policy schedules.
    log_shows_plan: bool
    # On the model's clock.
    oldest_age_hours: float | None
    # Which orders reset the age. An inspection model has no such clock.
    renewed_by: str | None = None
    # Where the model's clock is a meter.
    meter_unit: str | None = None
    meter_per_hour: float | None = None

    @cached_property
    def recipe(self) -> Recipe:
        return RECIPES[self.subject.policy.model]

    @cached_property
    def values(self) -> dict[str, Any]:
        return {**self.failure.values, **self.actions.values}

    @cached_property
    def utility(self) -> Utility | None:
        settings = self.subject.policy.utility
        return utility_from(settings) if settings else None

    @cached_property
    def ranking(self) -> Ranking | None:
        settings = self.subject.policy.ranking
        return ranking_from(settings) if settings else None

    @cached_property
    def objectives(self) -> dict[str, tuple[Criterion, ...]]:
        """Those that choose an interval, with the criteria that each weighs."""
        objectives: dict[str, tuple[Criterion, ...] | None] = {
            "cost": ("cost",),
            "availability": ("downtime",),
            "utility": self.utility.criteria if self.utility else None,
            "ranking": self.ranking.order if self.ranking else None,
        }
        return {name: criteria for name, criteria in objectives.items() if criteria}

    @cached_property
    def known(self) -> tuple[Criterion, ...]:
        """The criteria that can be computed for any interval."""
        return tuple(criterion for criterion in CRITERIA if not self.missing([criterion]))

    @cached_property
    def compared(self) -> tuple[Criterion, ...]:
        """The known criteria that some objective weighs."""
        weighed = {criterion for criteria in self.objectives.values() for criterion in criteria}
        return tuple(criterion for criterion in self.known if criterion in weighed)

    @cached_property
    def model(self) -> PolicyModel:
        return self._model(self.values)

    def needed(self, criteria: Iterable[Criterion]) -> list[str]:
        """The keys that the formulas of these criteria use."""
        wanted = list(criteria)
        if "cost" in wanted and self.values.get("downtime_cost"):
            wanted.append("downtime")
        keys = [key for criterion in wanted for key in self.recipe.criterion_keys[criterion]]
        return list(dict.fromkeys([*self.recipe.failure_keys, *keys]))

    def missing(self, criteria: Iterable[Criterion]) -> list[str]:
        return [key for key in self.needed(criteria) if key not in self.values]

    def search_among(self, variants: Variants) -> Search:
        """A search over the variants, one a row."""
        columns = {key: column[:, None] for key, column in variants.items()}
        values = self.values | columns
        keys = [key for key in self.recipe.number_keys if key in variants]
        model = self._row_by_row(columns, keys) if keys else self._model(values)
        grid_hours = self.recipe.grid_hours(values) * np.ones_like(next(iter(columns.values())))
        candidates = self.subject.policy.candidate_hours
        candidate_hours = np.array(candidates) if candidates else None
        return Search(model, grid_hours, candidate_hours, self.compared)

    def known_rates(self, model: PolicyModel, hours: FloatArray) -> Rates:
        """The rates, with NaN for each that needs something unknown or has no interval."""
        exists = (hours > 0) & (np.isfinite(hours) | self.failure.long_run_is_known)
        rates = model.rates(np.where(exists, hours, np.inf))
        masked = []
        for criterion in CRITERIA:
            known = exists
            if criterion not in self.known:
                only_plans = all(key.startswith(_PLANNED) for key in self.missing([criterion]))
                known = exists & np.isinf(hours) & only_plans
            masked.append(np.where(known, amounts(rates, criterion), np.nan))
        return Rates(*masked)

    def _row_by_row(self, columns: Values, keys: list[str]) -> PolicyModel:
        """One model for the variants that agree on `keys`, and differ only in prices, say."""
        alike: dict[tuple[float, ...], list[int]] = {}
        for row, numbers in enumerate(np.hstack([columns[key] for key in keys]).tolist()):
            alike.setdefault(tuple(numbers), []).append(row)
        models = []
        for numbers, rows in alike.items():
            own = {key: column[rows] for key, column in columns.items()}
            models.append(self._model(self.values | own | dict(zip(keys, numbers, strict=True))))
        return RowByRow(models, [*alike.values()])

    def _model(self, values: Values) -> PolicyModel:
        model = self.recipe.build({**values, "duty": self.duty})
        priced = self.values["downtime_cost"] > 0
        return PricedDowntime(model, values["downtime_cost"]) if priced else model
