"""Which life a sample follows: a plain one, unless a richer one is clearly better."""

from collections.abc import Collection
from dataclasses import dataclass, field, replace

import numpy as np

from fleetlife.models.lifetimes.fitting import Fitter, LifetimeFit, fit_lives
from fleetlife.models.lifetimes.registry import LIVES, RICHER_LIVES
from fleetlife.models.lifetimes.rework import Rework, fit_rework, shows_rework
from fleetlife.models.lifetimes.sample import Lives

PLAIN = ("weibull", "exponential")
CLEARLY_BETTER_AIC = 10.0
LEAST_FAILURES_FOR_RICHER = 20
# A sharp mixture gains within the cells too: in simulations, up to 1.3 times what they do.
_MOST_OF_FREE_FORM = 1.5


@dataclass
class Selection:
    fitter: Fitter
    fits: dict[str, LifetimeFit] = field(default_factory=dict)
    # Why each of the others that were tried has no fit.
    refusals: dict[str, str] = field(default_factory=dict)
    selected: LifetimeFit | None = None
    # What a richer life's AIC is set against: the plain fit's, on ages that are unrounded alike.
    plain_aic: float = np.inf
    # Where the ages are coarsely rounded: the Weibull on those unrounded ages.
    unrounded: LifetimeFit | None = None
    rounding_hours: float = 0.0

    def attempt(
        self, lives: Lives, distribution: str, rework: Rework | None = None
    ) -> LifetimeFit | None:
        try:
            with np.errstate(all="ignore"):
                fit = fit_lives(lives, distribution, self.fitter, rework)
        except (ValueError, ArithmeticError) as reason:
            self.refusals[distribution] = str(reason)
            return None
        # A plain fit takes the ages as they stand, and a share of rework is net of the life's own.
        if self.rounding_hours and distribution not in PLAIN and not rework:
            fit = replace(fit, unseen_hours=self.rounding_hours / 2)
        self.fits[distribution] = fit
        return fit


def select_life(lives: Lives, fitter: Fitter = "fast", among: Collection[str] = LIVES) -> Selection:
    """Fits the plain lives, and those `among` the richer ones that a cheap test says may win."""
    selection = _plain(lives, fitter)
    if lives.failures >= LEAST_FAILURES_FOR_RICHER and set(among) - set(PLAIN):
        with np.errstate(all="ignore"):
            _try_richer(selection, lives, among)
    return selection


def _plain(lives: Lives, fitter: Fitter) -> Selection:
    selection = Selection(fitter)
    if fits := [fit for name in PLAIN if (fit := selection.attempt(lives, name))]:
        selection.selected = min(fits, key=lambda fit: fit.aic)
        selection.plain_aic = selection.selected.aic
    return selection


def _try_richer(selection: Selection, recorded: Lives, among: Collection[str]) -> None:
    lives = recorded.unrounded()
    plain = selection if lives is recorded else _plain(lives, "fast")
    to_beat = selection.plain_aic = plain.plain_aic
    if not (weibull := plain.fits.get("weibull")):
        return
    selection.unrounded = None if lives is recorded else weibull
    selection.rounding_hours = 0.0 if lives is recorded else recorded.rounding_hours
    base = weibull
    if "weibull_rework" in among and shows_rework(lives):
        fit = selection.attempt(lives, "weibull_rework", fit_rework(lives))
        if fit and fit.aic < to_beat - CLEARLY_BETTER_AIC:
            base = selection.selected = fit
            to_beat = fit.aic

    rivals: list[LifetimeFit] = []
    for name, kind in RICHER_LIVES.items():
        if name not in among or any(_beats_any_form(rival, base) for rival in rivals):
            continue
        fit = selection.attempt(lives, name, base.rework) if base.may_lose_to(kind) else None
        # The short lives of a few very poor assets can pass for rework.
        if base.rework and kind.links_lives and weibull.may_lose_to(kind):
            without = replace(selection, fits={}, refusals={}).attempt(lives, name)
            if without and without.aic < (fit or base).aic - CLEARLY_BETTER_AIC:
                fit = selection.fits[name] = without
        if fit and fit.aic < to_beat - CLEARLY_BETTER_AIC:
            rivals.append(fit)
    selection.selected = min(rivals, key=lambda fit: fit.aic, default=selection.selected)


def _beats_any_form(rival: LifetimeFit, base: LifetimeFit) -> bool:
    """Whether the assets are so unlike that no life which takes them as alike can catch up."""
    if rival.frailties is None:
        return False
    return base.aic - rival.aic > _MOST_OF_FREE_FORM * base.free_form_gain
