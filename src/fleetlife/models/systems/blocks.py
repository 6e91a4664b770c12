"""A block: how it fails, and how long it takes to mend."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from fleetlife.models.arguments import require_not_negative
from fleetlife.models.arrays import FloatArray
from fleetlife.models.lifetimes.weibull import Weibull

DEFAULT_REPAIR_CV = 0.1
# A repair of exactly 50 min fits 35 min + 15 min, however the three round to hours.
ROUNDING_HOURS = 1e-9
# exp(−100) of the blocks outlast this cumulative hazard.
_SPENT_HAZARD = 100


@dataclass(frozen=True)
class Block:
    """A Weibull life in operating hours, and a repair of Normal(mean, cv × mean) hours.

    A repair outlasts t with chance Φ((mean − t) / (cv × mean)). After Cardoso Jr., "Modelamento da
    Despachabilidade de uma Frota de Aeronaves Comerciais".

    >>> Block(Weibull(1.8, 900), mean_repair_hours=1, repair_cv=0.25).repair_outlasts([1, 1.25])
    array([0.5       , 0.15865525])
    """

    life: Weibull
    mean_repair_hours: float
    repair_cv: float = DEFAULT_REPAIR_CV

    def __post_init__(self) -> None:
        if not isinstance(self.life, Weibull):
            raise ValueError(f"life must be a Weibull, not {self.life!r}.")
        require_not_negative(mean_repair_hours=self.mean_repair_hours, repair_cv=self.repair_cv)

    @property
    def repair_sd_hours(self) -> float:
        return self.repair_cv * self.mean_repair_hours

    def repair_outlasts(self, hours: ArrayLike) -> FloatArray:
        """The chance that a repair takes longer than each time."""
        excess_hours = self.mean_repair_hours - np.asarray(hours, dtype=float)
        if self.repair_sd_hours == 0:
            return (excess_hours > ROUNDING_HOURS).astype(float)
        return special.ndtr(excess_hours / self.repair_sd_hours)


def failure_chance_by_trip(life: Weibull, operating_hours: float, trips: int) -> FloatArray:
    """The chance of failing on each trip, for a block that starts new and is renewed on the ground.

    With f(j) the chance that a life ends on its jth trip, u(n) = f(n) + Σ f(j) u(n − j).
    """
    if life.shape == 1:
        return np.full(trips, life.failure_probability(operating_hours))
    hazard = life.cumulative_hazard(operating_hours * np.arange(trips + 1))
    hazard = hazard[: np.searchsorted(hazard, _SPENT_HAZARD) + 1]
    life_ends = np.exp(-hazard[:-1]) * -np.expm1(-np.diff(hazard))
    # scipy.signal.lfilter gives the same, but takes a second to import.
    chance, latest_first = np.pad(life_ends, (0, trips - len(life_ends))), life_ends[::-1].copy()
    for trip in range(1, trips):
        earlier = chance[max(trip - len(life_ends), 0) : trip]
        chance[trip] += earlier @ latest_first[-len(earlier) :]
    return np.minimum(chance, 1)
