"""Every life by name, and its parameters to and from JSON."""

import json
from collections.abc import Mapping

import numpy as np
from numpy.typing import ArrayLike

from fleetlife.models.lifetimes.base import Lifetime
from fleetlife.models.lifetimes.frailty import WeibullFrailty
from fleetlife.models.lifetimes.lognormal import Lognormal
from fleetlife.models.lifetimes.mixture import WeibullMixture
from fleetlife.models.lifetimes.richer import RicherLife
from fleetlife.models.lifetimes.weibull import Weibull

# They are tried in this order, and a frailty that wins by far spares the rest.
RICHER_LIVES: dict[str, type[RicherLife]] = {
    life.distribution: life for life in (WeibullFrailty, Lognormal, WeibullMixture)
}
LIVES: dict[str, type[Lifetime]] = {
    **dict.fromkeys(("weibull", "exponential", "weibull_rework"), Weibull),
    **RICHER_LIVES,
}


def to_json(parameters: Mapping[str, ArrayLike]) -> str:
    return json.dumps({name: np.asarray(value).tolist() for name, value in parameters.items()})


def from_json(distribution: str, parameters: str) -> Lifetime:
    """What the JSON holds beside the life's own parameters, such as the rework's, is left."""
    kind, values = LIVES[distribution], json.loads(parameters)
    return kind(**{name: values[name] for name in kind.parameter_names()})
