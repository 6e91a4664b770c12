"""FITradeoff against the valve thesis, and against the method's own linear programs."""

import numpy as np
import pytest
from scipy.optimize import linprog

from fleetlife.models.choice.criteria import CRITERIA
from fleetlife.models.choice.ranking import Ranking
from fleetlife.models.policies.base import Rates
from tests.choice.valve import CANDIDATE_DAYS, VALVE_RATES

THESIS = Ranking(CRITERIA, ((0.53125, 0.53125), (0.4375, 0.453125)))


def test_weight_ranges_are_table_11_of_the_thesis():
    printed = [[0.564342794, 0.566998893], [0.299807109, 0.301218162], [0.131782946, 0.135850096]]
    assert np.array(list(THESIS.weight_ranges().values())) == pytest.approx(np.array(printed))


def test_the_order_is_table_10_of_the_thesis():
    ranks = THESIS.ranks(VALVE_RATES)
    assert sorted(ranks) == list(range(1, 27))
    days = CANDIDATE_DAYS[ranks.argsort()].tolist()
    assert days[:13] == [105, 120, 90, 135, 75, 150, 165, 60, 180, 195, 210, 45, 225]
    assert days[13:] == [240, 255, 270, 285, 30, 300, 315, 330, 345, 360, 375, 390, 15]
    assert CANDIDATE_DAYS[THESIS.best(VALVE_RATES)] == 105


def programs(bounds, gains, at_most_zero=()):
    """Equation 7 of the thesis: the most of each gain · w over the admissible weights.

    Each has weights of its own, so one call solves them side by side.
    """
    unit, each = np.eye(gains.shape[1]), np.eye(len(gains))
    rows = [low * unit[i] - unit[i + 1] for i, (low, _) in enumerate(bounds)]
    rows += [unit[i + 1] - high * unit[i] for i, (_, high) in enumerate(bounds)]
    rows += list(at_most_zero)
    limits, sums = np.kron(each, rows), np.kron(each, np.ones(len(unit)))
    return linprog(-gains.ravel(), limits, np.zeros(len(limits)), sums, np.ones(len(sums)))


@pytest.mark.parametrize("seed", range(12))
def test_corners_give_what_the_linear_programs_give(seed):
    random = np.random.default_rng(seed)
    count = 2 if seed % 4 == 0 else 3
    bounds = np.sort(random.uniform(-0.4, 1.4, (count - 1, 2))).clip(0, 1)
    ranking = Ranking(CRITERIA[:count], tuple(map(tuple, bounds)))
    # Points near a sphere, where many are best for some weights and some only just miss.
    direction = random.dirichlet([6, 3, 2], 8).T
    amounts = 2 - direction / np.linalg.norm(direction, axis=0) * random.uniform(0.98, 1, 8)
    scores = ((amounts.max(axis=1) - amounts.T) / np.ptp(amounts, axis=1))[:, :count]
    gains = scores[:, None] - scores
    weights = programs(bounds, gains.reshape(-1, count)).x.reshape(gains.shape)
    lead = (gains * weights).sum(axis=-1)
    ranks = 1 + ((lead > 1e-9) & (lead.T <= 1e-9)).sum(axis=0)
    possible = [programs(bounds, own[None], scores - own).success for own in scores]

    rates = Rates(*amounts)
    assert ranking.ranks(rates).tolist() == ranks.tolist()
    assert ranking.potentially_optimal(rates).tolist() == possible
    assert ranking.best(rates) == np.where(ranks == 1, lead.max(axis=0), np.inf).argmin()


def test_a_candidate_can_have_rank_1_and_least_regret_yet_never_be_best():
    rates = Rates(np.array([0, 0.13, 0.25, 1]), np.array([1, 0.52, 0, 1]), np.zeros(4))
    ranking = Ranking(("cost", "downtime"), ((0.0, 0.6),))
    assert ranking.ranks(rates).tolist() == [1, 1, 1, 4]
    assert ranking.potentially_optimal(rates).tolist() == [True, False, True, False]
    assert ranking.best(rates) == 1


def test_a_batch_is_ranked_row_by_row():
    amounts = np.random.default_rng(0).random((3, 20, 9))
    ranking = Ranking(("downtime", "crew", "cost"), ((0.2, 0.9), (0.0, 1.0)))
    rows = [Rates(*amounts[:, row]) for row in range(20)]
    assert ranking.best(Rates(*amounts)).tolist() == [ranking.best(row) for row in rows]
    assert (ranking.ranks(Rates(*amounts)) == [ranking.ranks(row) for row in rows]).all()
