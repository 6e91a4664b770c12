"""Work that is done for many at once gives what each would get alone."""

import numpy as np
import pytest

from fleetlife.models import Action, AgeReplacement, Utility, Weibull
from fleetlife.models.lifetimes.frailty import WeibullFrailty
from fleetlife.models.policies.optimise import FirstVariant, Search
from fleetlife.models.policies.unlike_assets import UnlikeAssets

ACTIONS = Action(500, 4, 1), Action(5000, 16, 3)


@pytest.mark.parametrize("factors", [[0.3, 1, 2.5], [1e-12, 1, 1e12]])
@pytest.mark.parametrize("shape", [0.3, 1, 3, 50, np.array([[0.8], [2], [12]])])
def test_unlike_assets_have_the_mean_of_their_own_rates_at_many_ages(shape, factors):
    life, shares = WeibullFrailty(shape, 1000, 0.5), np.array([0.2, 0.5, 0.3])
    ages = np.append(np.geomspace(1e-6, 1e9, 600), np.inf) * np.ones_like(shape)
    together = UnlikeAssets(AgeReplacement(life, *ACTIONS), np.array(factors), shares).rates(ages)
    alone = [AgeReplacement(life.for_asset(z), *ACTIONS).rates(ages) for z in factors]
    for name, rate in vars(together).items():
        mean = sum(share * getattr(own, name) for share, own in zip(shares, alone, strict=True))
        np.testing.assert_allclose(rate, mean, rtol=1e-12)


@pytest.mark.parametrize("candidates", [None, np.arange(100.0, 900, 50)])
def test_the_first_variant_has_the_answers_of_a_search_of_its_own(candidates):
    grid, utility = np.geomspace(1e-2, 1e4, 40), Utility({"cost": 0.4, "downtime": 0.6})
    model = AgeReplacement(Weibull(3, 1000), *ACTIONS)
    varied = AgeReplacement(Weibull(np.array([[3], [0.7], [8]]), 1000), *ACTIONS)
    first = FirstVariant(model, Search(varied, np.tile(grid, (3, 1)), candidates))
    alone = Search(model, grid, candidates)
    assert first.best("cost") == pytest.approx(alone.best("cost"), rel=1e-9)
    assert first.best_by_utility(utility) == pytest.approx(alone.best_by_utility(utility), rel=1e-9)
