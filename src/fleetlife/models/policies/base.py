"""What every policy model takes and gives."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Protocol

import numpy as np

from fleetlife.models.arguments import require_not_negative
from fleetlife.models.arrays import FloatArray


@dataclass(frozen=True)
class Action:
    """One inspection or renewal. A policy's rate is Σ actions an hour × the amount of each.

    >>> Action(cost=1164.04, downtime_hours=4)
    Action(cost=1164.04, downtime_hours=4, crew=0.0)
    """

    cost: float = 0.0
    downtime_hours: float = 0.0
    crew: float = 0.0

    def __post_init__(self) -> None:
        require_not_negative(**vars(self))


def require_type(kind: type, **arguments: object) -> None:
    for name, argument in arguments.items():
        if kind not in type(argument).__mro__:  # isinstance would run a protocol's properties.
            raise ValueError(f"{name} must be of the type {kind.__name__}, not {argument!r:.60}.")


def as_intervals(interval_hours: FloatArray) -> FloatArray:
    hours = np.asarray(interval_hours, dtype=float)
    if np.count_nonzero(hours < 0):
        raise ValueError(f"interval_hours must be positive, not {hours.min():g}.")
    return hours


@dataclass(frozen=True)
class Rates:
    """Long-run rates for one asset, for each calendar hour."""

    cost_per_hour: FloatArray
    share_down: FloatArray
    crew_per_hour: FloatArray


class PolicyModel(Protocol):
    def rates(self, interval_hours: FloatArray) -> Rates:
        """The rates for each interval. An infinite interval means running to failure."""


@dataclass(frozen=True)
class PricedDowntime:
    """A model whose time down is added to its cost, at a price for each hour."""

    model: PolicyModel
    price_per_hour: float

    def rates(self, interval_hours: FloatArray) -> Rates:
        rates = self.model.rates(interval_hours)
        cost_per_hour = rates.cost_per_hour + self.price_per_hour * rates.share_down
        return Rates(cost_per_hour, rates.share_down, rates.crew_per_hour)


@dataclass(frozen=True)
class RowByRow:
    """Several models as one: each takes its own rows of the intervals."""

    models: Sequence[PolicyModel]
    rows: Sequence[list[int]]

    def rates(self, interval_hours: FloatArray) -> Rates:
        rates = np.empty((3, *interval_hours.shape))
        for model, rows in zip(self.models, self.rows, strict=True):
            rates[:, rows] = [*vars(model.rates(interval_hours[rows])).values()]
        return Rates(*rates)
