"""Finding the best interval, from nothing but a model's `rates`."""

from collections.abc import Iterable
from functools import cached_property
from typing import Protocol

import numpy as np

from fleetlife.models.arguments import require_one_of
from fleetlife.models.arrays import BoolArray, FloatArray
from fleetlife.models.choice.criteria import CRITERIA, Criterion, amounts
from fleetlife.models.choice.ranking import Ranking
from fleetlife.models.policies.base import PolicyModel, Rates
from fleetlife.models.policies.zoom import least_of_even, least_of_uneven

RUN_TO_FAILURE = np.inf
NO_OPTIMUM = 0.0

# An interval must beat a limit by this share to be told from it.
_LEAST_GAIN = 1e-7
# Two optima within this factor differ only by the search's error.
_SAME_OPTIMUM = 1.0005
_RANGE_STEPS = np.linspace(0, 1, 25)


class Scorer(Protocol):
    """A utility, or several at once with one in each row."""

    @property
    def criteria(self) -> tuple[Criterion, ...]: ...

    def of(self, rates: Rates, among: Rates) -> FloatArray: ...


class Search:
    """The best intervals of one model, or of many variants of it at once.

    The last axis of `grid_hours` rises from an interval that is as good as zero to one that is
    as good as never. A first axis runs over the variants, where the model's parameters are columns.
    Every answer has the grid's shape, with a last axis of one. It is never an end of the grid:
    `RUN_TO_FAILURE` and `NO_OPTIMUM` stand for the two limits. The optima of `together` are all
    found when one is asked for, which takes little longer.
    """

    def __init__(
        self,
        model: PolicyModel,
        grid_hours: FloatArray,
        candidate_hours: FloatArray | None = None,
        together: tuple[Criterion, ...] = (),
    ) -> None:
        self.model = model
        self.grid_hours = grid_hours
        self.candidate_hours = candidate_hours
        self._together = together
        self._best: dict[Criterion, FloatArray] = {}
        self._ranges: dict[tuple[Criterion, ...], tuple[FloatArray, Rates]] = {}

    def best(self, criterion: Criterion) -> FloatArray:
        """The interval with the least of one criterion."""
        if criterion in self._best:
            return self._best[criterion]
        if self.candidate_hours is None:
            criteria = self._together if criterion in self._together else (criterion,)
            self._best.update(zip(criteria, self._best_anywhere(criteria), strict=True))
        else:
            self._best[criterion] = self._best_candidate(criterion)
        return self._best[criterion]

    def best_by_utility(self, utility: Scorer) -> FloatArray:
        """The interval of most utility; NaN where the range to choose in has no end."""
        among = self.rates_in_range(utility)
        scores = utility.of(among, among)
        if self.candidate_hours is not None:
            chosen = self.candidate_hours[scores.argmax(axis=-1, keepdims=True)]
        else:
            hours = np.broadcast_to(self._range(utility.criteria)[0], scores.shape)
            chosen, _ = least_of_even(
                lambda tried: -utility.of(self.model.rates(tried), among), hours, -scores
            )
            has_ends = is_interval(self._optima(utility.criteria)).all(axis=-1, keepdims=True)
            chosen = np.where(has_ends, chosen, np.nan)
        return np.where(self._nothing_pays(utility.criteria), RUN_TO_FAILURE, chosen)

    def best_by_ranking(self, ranking: Ranking) -> FloatArray:
        """The candidate of rank 1 with the least maximum regret."""
        index = ranking.best(self._candidate_rates)[..., None]
        chosen = np.take_along_axis(self._candidates, index, axis=-1)
        return np.where(self._nothing_pays(ranking.order), RUN_TO_FAILURE, chosen)

    def rates_in_range(self, utility: Scorer) -> Rates:
        """What a utility chooses among: the candidates, else the range between the optima."""
        if self.candidate_hours is not None:
            return self._candidate_rates
        return self._range(utility.criteria)[1]

    def _best_anywhere(self, criteria: tuple[Criterion, ...]) -> FloatArray:
        """With a further first axis, for the criteria."""

        def loss(tried: FloatArray) -> FloatArray:
            rates, size = self.model.rates(np.concatenate(tried, axis=-1)), tried.shape[-1]
            each = (amounts(rates, criterion) for criterion in criteria)
            return np.array([row[..., n * size : (n + 1) * size] for n, row in enumerate(each)])

        scanned = np.array([amounts(self._grid_rates, criterion) for criterion in criteria])
        losses, never = scanned[..., :-1], scanned[..., -1:]
        hours, least = least_of_uneven(loss, np.array([self.grid_hours] * len(criteria)), losses)
        hours = np.where(_beats(least, losses[..., :1]), hours, NO_OPTIMUM)
        pays = _beats(least, never) & _beats(least, losses[..., -1:])
        return np.where(pays, hours, RUN_TO_FAILURE)

    def _best_candidate(self, criterion: Criterion) -> FloatArray:
        losses = amounts(self._candidate_rates, criterion)
        chosen = np.take_along_axis(self._candidates, losses.argmin(axis=-1, keepdims=True), -1)
        never = amounts(self.model.rates(self._never), criterion)
        if _beats(losses.min(axis=-1, keepdims=True), never).all():
            return chosen
        (anywhere,) = self._best_anywhere((criterion,))
        return np.where(anywhere == RUN_TO_FAILURE, RUN_TO_FAILURE, chosen)

    def _optima(self, criteria: Iterable[Criterion]) -> FloatArray:
        return np.concatenate([self.best(criterion) for criterion in criteria], axis=-1)

    def _nothing_pays(self, criteria: Iterable[Criterion]) -> BoolArray:
        unpaid = np.ones(self._never.shape, bool)
        for criterion in criteria:
            if unpaid.any():
                unpaid &= self.best(criterion) == RUN_TO_FAILURE
        return unpaid

    def _range(self, criteria: tuple[Criterion, ...]) -> tuple[FloatArray, Rates]:
        if criteria not in self._ranges:
            optima = self._optima(criteria)
            # Where the range has no end the answer is discarded, so any interval will stand in.
            optima = np.where(is_interval(optima), optima, self.grid_hours[..., -1:])
            low, high = optima.min(axis=-1, keepdims=True), optima.max(axis=-1, keepdims=True)
            hours = low * np.where(high > low * _SAME_OPTIMUM, high / low, 1) ** _RANGE_STEPS
            self._ranges[criteria] = hours, self.model.rates(hours)
        return self._ranges[criteria]

    @cached_property
    def _never(self) -> FloatArray:
        return np.full_like(self.grid_hours[..., :1], RUN_TO_FAILURE)

    @cached_property
    def _grid_rates(self) -> Rates:
        return self.model.rates(np.concatenate([self.grid_hours, self._never], axis=-1))

    @cached_property
    def _candidates(self) -> FloatArray:
        if self.candidate_hours is None:
            raise ValueError("A ranking needs candidate intervals.")
        return np.broadcast_arrays(self.candidate_hours, self._never)[0]

    @cached_property
    def _candidate_rates(self) -> Rates:
        return self.model.rates(self._candidates)


class FirstVariant(Search):
    """The search of `model` alone, which is the first of `variants` and so has been searched."""

    def __init__(self, model: PolicyModel, variants: Search) -> None:
        super().__init__(model, variants.grid_hours[0], variants.candidate_hours)
        self._variants = variants

    def best(self, criterion: Criterion) -> FloatArray:
        return np.asarray(self._variants.best(criterion)[0])

    def _range(self, criteria: tuple[Criterion, ...]) -> tuple[FloatArray, Rates]:
        hours, rates = self._variants._range(criteria)
        return hours[0], Rates(*(rate[0] for rate in vars(rates).values()))


def best_interval_hours(model: PolicyModel, criterion: Criterion = "cost") -> float:
    """The interval T that minimises the cost, downtime or crew of `model.rates(T)`.

    It is infinite where running to failure is best, and zero where shorter is always better.

    >>> from fleetlife.models import Action, AgeReplacement, Weibull
    >>> well = AgeReplacement(Weibull(3.007, 7345.885), Action(1164.04), Action(21842.02))
    >>> round(best_interval_hours(well))
    2241
    """
    if not hasattr(model, "rates"):
        raise ValueError(f"model must have a `rates` method, and {model!r:.60} has none.")
    require_one_of(CRITERIA, criterion=criterion)
    return float(Search(model, np.geomspace(1e-4, 1e10, 1200)).best(criterion).item())


def is_interval(hours: FloatArray | float) -> BoolArray:
    """Whether an answer is a real interval, and not a limit or NaN."""
    return np.asarray((hours > NO_OPTIMUM) & (hours < RUN_TO_FAILURE))


def _beats(amount: FloatArray, other: FloatArray) -> BoolArray:
    # No rate is negative, except by rounding.
    return np.maximum(amount, 0) < other * (1 - _LEAST_GAIN)
