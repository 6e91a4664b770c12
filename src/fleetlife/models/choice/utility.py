"""Multi-attribute utility of cost, downtime and crew."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from fleetlife.models.arguments import require, require_not_negative, require_positive
from fleetlife.models.arrays import FloatArray
from fleetlife.models.choice.criteria import CRITERIA, Criterion, amounts, linear_score
from fleetlife.models.policies.base import Rates


@dataclass(frozen=True)
class ExponentialCurve:
    """u(x) = factor · exp(−decay · x), with x an amount for each hour, or the share down.

    >>> print(ExponentialCurve(185.8, 6.687)(1.0).round(3))  # from the paper that `Utility` cites
    0.232
    """

    factor: float
    decay: float

    def __post_init__(self) -> None:
        require_positive(**vars(self))

    def __call__(self, amount: FloatArray) -> FloatArray:
        # A narrow range far from zero pairs a huge factor with a tiny exponential.
        return np.exp(np.log(self.factor) - self.decay * amount)


@dataclass(frozen=True)
class Utility:
    """U = Σ weight · u + interaction · u_cost · u_downtime. A criterion with no curve is linear.

    Monte and Almeida Filho, "Planejamento da manutenção preventiva em poço para abastecimento de
    água utilizando MAUT".

    >>> from fleetlife.models import Action, AgeReplacement, Weibull
    >>> well = AgeReplacement(Weibull(3, 7346), Action(1164, 4), Action(21842, 16))
    >>> Utility({"cost": 0.4, "downtime": 0.6}).of(well.rates([2240, 3000, 4070])).round(2)
    array([0.4 , 0.75, 0.6 ])
    """

    weights: Mapping[Criterion, float]
    interaction: float = 0.0
    curves: Mapping[Criterion, ExponentialCurve] = field(default_factory=dict)

    def __post_init__(self) -> None:
        for argument, given in (("weights", self.weights), ("curves", self.curves)):
            if not set(given) <= set(CRITERIA):
                raise ValueError(f"The keys of {argument} must be among {CRITERIA}: {[*given]}.")
        require_not_negative(weights=[*self.weights.values()])
        # Below this, more cost or more downtime would raise the utility.
        least = 0 - min(self.weights.get("cost", 0), self.weights.get("downtime", 0))
        require(f"at least {least:g}", lambda k: k > least - 1e-5, interaction=self.interaction)
        if not self.criteria:
            raise ValueError("weights must not all be 0.")

    @property
    def criteria(self) -> tuple[Criterion, ...]:
        """Those that the formula uses. The others' rates are never read."""
        interacting = ("cost", "downtime") if self.interaction else ()
        return tuple(name for name in CRITERIA if self.weights.get(name) or name in interacting)

    def of(self, rates: Rates, among: Rates | None = None) -> FloatArray:
        """The utility of each interval.

        A linear u is 1 at the best and 0 at the worst amount along the last axis of `among`: the
        range that the choice is made in, by default `rates` itself.
        """
        terms = self.terms(rates, among or rates)
        total = sum(self.weights.get(name, 0.0) * terms[name] for name in self.criteria)
        return np.asarray(total + self.interaction * terms.get("interaction", 0.0))

    def terms(self, rates: Rates, among: Rates) -> dict[str, FloatArray]:
        """What U weighs: the u of each of `criteria`, and any interaction's product."""
        terms = {str(name): self._score(name, rates, among) for name in self.criteria}
        if self.interaction:
            # Outside the range both linear scores can be negative, and must not multiply to a gain.
            terms["interaction"] = np.maximum(terms["cost"], 0) * np.maximum(terms["downtime"], 0)
        return terms

    def _score(self, criterion: Criterion, rates: Rates, among: Rates) -> FloatArray:
        if criterion in self.curves:
            return self.curves[criterion](amounts(rates, criterion))
        return linear_score(amounts(rates, criterion), amounts(among, criterion))
