"""What renews: the same failures and time at risk, with age counted on each of four clocks."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace
from typing import Literal, get_args

import numpy as np

from fleetlife.models.arrays import BoolArray, FloatArray, IntArray
from fleetlife.models.lifetimes.fitting import LifetimeFit, fit_lives
from fleetlife.models.lifetimes.frailty import WeibullFrailty
from fleetlife.models.lifetimes.likelihood import NoMaximumError
from fleetlife.models.lifetimes.registry import RICHER_LIVES
from fleetlife.models.lifetimes.rework import shows_rework, stretch_hours
from fleetlife.models.lifetimes.sample import Lives
from fleetlife.models.lifetimes.selection import (
    CLEARLY_BETTER_AIC,
    LEAST_FAILURES_FOR_RICHER,
    PLAIN,
    select_life,
)

Clock = Literal["both", "corrective", "preventive", "nothing"]
CLOCKS: tuple[Clock, ...] = get_args(Clock)
# On the other two a repair only patches.
RENEWED_BY_REPAIR: tuple[Clock, ...] = ("both", "corrective")
# Fewer failures fall close together on some clock by chance.
_LEAST_FAILURES_TO_DEPART = 10
# In AIC for each failure: no mere misfit of the Weibull puts another clock so far ahead.
_SAFE_LEAD = 0.3
_FRAILTY = WeibullFrailty.distribution


@dataclass(frozen=True)
class Spells:
    """Spells of running between outages. An age is NaN where the clock's origin is unknown."""

    asset: IntArray
    failed: BoolArray
    after_repair: BoolArray
    entry_hours: Mapping[Clock, FloatArray]
    age_hours: Mapping[Clock, FloatArray]

    def lives(self, clock: Clock, which: BoolArray | None = None) -> Lives:
        """By default, all that the clock can age. A failure of no age at all is left out."""
        entry, age = self.entry_hours[clock], self.age_hours[clock]
        if which is None:
            which = (age > entry) | ((age == entry) & (age > 0) & self.failed)
        age, size = age[which], np.count_nonzero(which)
        return Lives(
            age,
            self.failed[which],
            entry[which],
            np.full(size, np.nan),
            np.ones(size),
            self.asset[which],
            self.after_repair[which],
            np.full(size, np.nan),
        )


@dataclass
class ClockFit:
    lives: Lives
    weibull: LifetimeFit | None
    # A life that is better than the Weibull on this clock, and by how much.
    richer: LifetimeFit | None = None
    aic_gain: float = 0.0
    # Its lead has another explanation.
    confounded: bool = False
    # A frailty that is better, but not clearly, and by how much.
    narrow_gain: tuple[LifetimeFit, float] | None = None

    @property
    def aic(self) -> float:
        return self.weibull.aic - self.aic_gain if self.weibull else np.inf

    def enrich(self, among: Collection[str]) -> None:
        try:
            selection = select_life(self.lives, among=among)
        except (ValueError, ArithmeticError):
            return
        if (fit := selection.selected) and fit.distribution not in PLAIN:
            self.richer, self.aic_gain = fit, selection.plain_aic - fit.aic
        elif (fit := selection.fits.get(_FRAILTY)) and fit.aic < selection.plain_aic:
            self.narrow_gain = fit, selection.plain_aic - fit.aic

    def shows_wear(self, confidence: float) -> bool:
        fit = self.richer if self.richer and self.richer.wearing_part else self.weibull
        try:
            with np.errstate(all="ignore"):
                return fit is not None and fit.shape_bounds(confidence)[0] > 1
        except (ValueError, ArithmeticError):
            return False


def compare_clocks(spells: Spells, given: Clock | None = None) -> dict[Clock, ClockFit]:
    """A fit on each clock that the log can tell from the others, and on the one `given`."""
    fits = {
        clock: ClockFit(lives, _weibull(lives)) for clock, lives in _common(spells, given).items()
    }
    if len(fits) > 1:
        # Poor assets never reach their overhaul, which looks like wear since the last one.
        weibull = fits[best_clock(fits)].weibull
        if best_clock(fits) != "both" or (weibull and weibull.may_lose_to(WeibullFrailty)):
            for fit in fits.values():
                fit.enrich([_FRAILTY])
        # Else gains of 10.1 on one clock and 9.9 on another would pass for a lead of 10.
        if any(fit.richer for fit in fits.values()):
            for fit in fits.values():
                fit.richer, fit.aic_gain = fit.narrow_gain or (fit.richer, fit.aic_gain)
        # Nor may a clock win only because the lives are no Weibull's.
        lead = fits["both"].aic - fits[best_clock(fits)].aic
        if 0 < lead < CLEARLY_BETTER_AIC + _SAFE_LEAD * fits["both"].lives.failures:
            for clock in fits.keys() & RENEWED_BY_REPAIR:
                fits[clock].enrich(RICHER_LIVES)
        if best_clock(fits) == "corrective":
            fits["corrective"].confounded = _marks_sound_assets(fits["corrective"], fits["both"])
    return fits


def best_clock(fits: Mapping[Clock, ClockFit]) -> Clock:
    """`both`, unless another is clearly better."""
    both, best = fits["both"], min(fits, key=lambda clock: fits[clock].aic)
    if not both.weibull or both.lives.failures < _LEAST_FAILURES_TO_DEPART:
        return "both"
    if fits[best].aic >= both.aic - CLEARLY_BETTER_AIC or fits[best].confounded:
        return "both"
    return best


def choose_life(spells: Spells, renewed_by: Clock | None = None) -> tuple[Clock, LifetimeFit]:
    """The clock and the life that a run would select, by the fast fitter."""
    clock = renewed_by or best_clock(compare_clocks(spells))
    lives = spells.lives(clock)
    selection = (
        select_life(lives) if clock in RENEWED_BY_REPAIR else select_life(lives, among=PLAIN)
    )
    if not selection.selected:
        raise NoMaximumError(selection.refusals["exponential"])
    return clock, selection.selected


def _marks_sound_assets(corrective: ClockFit, both: ClockFit) -> bool:
    """Whether `corrective` may lead just because only sound assets reach a planned renewal.

    The sign is a life without a factor for each asset, though they are unlike, by which an asset
    after preventive work fails less than a new one.
    """
    fit = corrective.richer
    if not fit or fit.frailties is not None or not both.weibull:
        return False
    as_it_is, as_new = (
        fit.life.hazard_within(each.entry_hours, each.age_hours - each.entry_hours).sum()
        for each in (corrective.lives, both.lives)
    )
    return bool(as_it_is < as_new) and both.weibull.may_lose_to(WeibullFrailty)


def _common(spells: Spells, given: Clock | None) -> dict[Clock, Lives]:
    """The spells that every clock compared can age, unrounded, and less any stretch of rework."""
    lengths = np.array([spells.age_hours[clock] - spells.entry_hours[clock] for clock in CLOCKS])
    known = dict(zip(CLOCKS, lengths > 0, strict=True))
    hours = np.fmax.reduce(lengths, initial=0)
    same = np.array_equal(spells.age_hours["both"], spells.age_hours["corrective"], equal_nan=True)
    rivals = ("nothing",) if same else CLOCKS
    clocks = [
        clock
        for clock in CLOCKS
        if clock in ("both", given) or (clock in rivals and hours @ known[clock] > hours.sum() / 2)
    ]
    shared = np.all([known[clock] for clock in clocks], axis=0)
    lives = {clock: spells.lives(clock, shared) for clock in clocks}
    if len(lives) == 1:
        return lives
    if step := lives["both"].rounding_hours:
        lives = _skipping(step / 2, {clock: each.spread(step) for clock, each in lives.items()})
    both = lives["both"]
    if both.failures >= LEAST_FAILURES_FOR_RICHER and shows_rework(both):
        return _skipping(np.where(both.after_repair, stretch_hours(both), 0.0), lives)
    return lives


def _skipping(hours: float | FloatArray, lives: Mapping[Clock, Lives]) -> dict[Clock, Lives]:
    """On every clock, without the first hours after each outage."""
    both = lives["both"]
    kept, skipped = both.age_hours > hours, np.maximum(hours - both.entry_hours, 0)
    return {
        clock: replace(each, entry_hours=np.minimum(each.entry_hours + skipped, each.age_hours))[
            kept
        ]
        for clock, each in lives.items()
    }


def _weibull(lives: Lives) -> LifetimeFit | None:
    try:
        with np.errstate(all="ignore"):
            return fit_lives(lives, "weibull", "fast", None)
    except (ValueError, ArithmeticError):
        return None
