"""Replacement at a fixed operating age, or at failure if that comes first."""

from dataclasses import dataclass

from fleetlife.models.arguments import require_positive
from fleetlife.models.arrays import FloatArray
from fleetlife.models.lifetimes.base import Lifetime
from fleetlife.models.policies.base import Action, Rates, as_intervals, require_type


@dataclass(frozen=True)
class AgeReplacement:
    """With F = 1 − R at the age T, and M = ∫₀ᵀ R / duty the calendar time up in a cycle:

        cost = (Cc·F + Cp·R) / M        share down = D / (M + D),  D = dc·F + dp·R

    T is in operating hours, and `duty` is operating hours for each calendar hour. Any parameter
    may be an array that broadcasts against the intervals. Monte and Almeida Filho, "Planejamento
    da manutenção preventiva em poço para abastecimento de água utilizando MAUT".

    >>> from fleetlife.models import Weibull
    >>> well = AgeReplacement(Weibull(3.007, 7345.885), Action(1164.04), Action(21842.02))
    >>> print(well.rates(720).cost_per_hour.round(3))
    1.644
    """

    life: Lifetime
    preventive: Action
    corrective: Action
    duty: float = 1.0

    def __post_init__(self) -> None:
        require_type(Lifetime, life=self.life)
        require_type(Action, preventive=self.preventive, corrective=self.corrective)
        require_positive(duty=self.duty)

    def rates(self, interval_hours: FloatArray) -> Rates:
        survived, failed, operating_hours = self.life.cycle(as_intervals(interval_hours))
        up_hours = operating_hours / self.duty
        planned, forced = self.preventive, self.corrective
        down_hours = forced.downtime_hours * failed + planned.downtime_hours * survived
        return Rates(
            cost_per_hour=(forced.cost * failed + planned.cost * survived) / up_hours,
            share_down=down_hours / (up_hours + down_hours),
            crew_per_hour=(forced.crew * failed + planned.crew * survived) / up_hours,
        )
