"""The exact method, against brute force in rational arithmetic and against closed forms."""

import itertools
import math
from fractions import Fraction
from functools import cache

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

from fleetlife.models.systems import exact
from fleetlife.models.systems.diagram import Group, block_names, is_down
from fleetlife.models.systems.exact import TooLargeError, birnbaum, evaluate
from tests.systems.diagrams import NAMES, diagrams

series, parallel = Group.series, Group.parallel
chances = st.sampled_from([0.0, 1e-12, 3e-7, 0.01, 0.25, 0.5, 0.9, 1.0])


def works(diagram, failed):
    if isinstance(diagram, str):
        return diagram not in failed
    return sum(works(member, failed) for member in diagram.members) >= diagram.needed


@cache
def failing_states(diagram):
    names = block_names(diagram)
    every = itertools.product([False, True], repeat=len(names))
    return [state for state in every if not works(diagram, set(itertools.compress(names, state)))]


def brute_force_failure(diagram, chance):
    fails = [Fraction(chance[name]) for name in block_names(diagram)]
    either = [{True: q, False: 1 - q} for q in fails]
    return sum(math.prod(map(dict.get, either, state)) for state in failing_states(diagram))


def failure(diagram, chance):
    return evaluate(diagram, {name: np.array([q]) for name, q in chance.items()}).fails[0]


def exactly(value):
    return pytest.approx(float(value), rel=1e-11, abs=0)


@settings(derandomize=True, max_examples=150, deadline=None, database=None)
@given(diagrams, st.fixed_dictionaries(dict.fromkeys(NAMES, chances)))
def test_failure_and_importance_equal_brute_force_to_eleven_digits(diagram, chance):
    assert failure(diagram, chance) == exactly(brute_force_failure(diagram, chance))
    for name, importance in birnbaum(diagram, chance).items():
        without = brute_force_failure(diagram, chance | {name: 1})
        assert importance == exactly(without - brute_force_failure(diagram, chance | {name: 0}))


@settings(derandomize=True, max_examples=50, deadline=None, database=None)
@given(diagrams)
def test_the_structure_function_equals_brute_force(diagram):
    states = np.array(list(itertools.product([False, True], repeat=len(NAMES))))
    expected = [not works(diagram, set(itertools.compress(NAMES, row))) for row in states]
    assert is_down(diagram, dict(zip(NAMES, states.T, strict=True))).tolist() == expected


def test_the_bridge_network_matches_its_textbook_polynomial():
    bridge = parallel(series(*"AD"), series(*"BE"), series(*"ACE"), series(*"BCD"))
    p = 0.9
    expected = 2 * p**2 + 2 * p**3 - 5 * p**4 + 2 * p**5
    assert 1 - failure(bridge, dict.fromkeys("ABCDE", 1 - p)) == pytest.approx(expected)


@pytest.mark.parametrize("needed", [1, 7, 150, 297, 300])
def test_k_out_of_n_matches_the_binomial(needed):
    names = tuple(f"B{index}" for index in range(300))
    chance = dict.fromkeys(names, 0.3)
    assert failure(Group(needed, names), chance) == exactly(stats.binom.cdf(needed - 1, 300, 0.7))


def test_a_tiny_importance_survives_beside_a_weak_block():
    diagram = series("weak", parallel(*"ABC"))
    chance = dict.fromkeys("ABC", 1e-12) | {"weak": 0.1}
    assert birnbaum(diagram, chance)["A"] == exactly(0.9e-24)


def test_hundreds_of_repeated_blocks_in_a_shuffled_chain_match_the_recurrence():
    size, q = 200, 0.05
    links = [parallel(f"B{index}", f"B{index + 1}") for index in range(size - 1)]
    np.random.default_rng(1).shuffle(links)
    # No two neighbours fail: r(n) = p r(n − 1) + q p r(n − 2).
    before, reliability = 1.0, 1.0
    for _ in range(size - 1):
        before, reliability = reliability, (1 - q) * (reliability + q * before)
    chance = {f"B{index}": q for index in range(size)}
    assert failure(series(*links), chance) == exactly(1 - reliability)


def test_cases_solved_in_several_batches_match_the_binomial(monkeypatch):
    monkeypatch.setattr(exact, "_BATCH_WIDTH", 2**18)
    names = [f"B{index}" for index in range(14)]
    diagram = series(Group(12, tuple(names)), Group(11, tuple(names)))
    q = np.linspace(0.01, 0.5, 20)
    result = evaluate(diagram, dict.fromkeys(names, q))
    assert result.works == pytest.approx(stats.binom.sf(11, 14, 1 - q))
    importance = birnbaum(diagram, dict.fromkeys(names, 0.1))
    assert list(importance.values()) == pytest.approx([stats.binom.pmf(11, 13, 0.9)] * 14)


def test_a_diagram_that_would_blow_up_is_refused_before_any_work():
    names = tuple(f"B{index}" for index in range(60))
    with pytest.raises(TooLargeError, match="entangled"):
        failure(series(Group(30, names), Group(31, names)), dict.fromkeys(names, 0.1))
