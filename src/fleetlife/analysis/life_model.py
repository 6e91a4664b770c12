"""A row of `int_life_models`: the life that policies, risk and spares rest on."""

import json
from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from typing import Any, Self

import numpy as np

from fleetlife.models.arrays import FloatArray
from fleetlife.models.lifetimes.base import Lifetime
from fleetlife.models.lifetimes.clocks import Clock
from fleetlife.models.lifetimes.registry import from_json

# Beside the fields below, `mtbf_hours` is a constant rate's, for what can take no life, and
# `rework_within` is `rework_hours` in words.
COLUMN_TYPES = """
    family varchar, component varchar, status varchar, note varchar, distribution varchar,
    parameters varchar, outline varchar, renewed_by varchar, reason varchar,
    failures bigint, censored bigint, breakdowns bigint, oldest_age_hours double,
    constant_rate boolean, shape double, shape_low double, shape_high double, scale_hours double,
    mean_life_hours double, b10_hours double, mtbf_hours double,
    rework_share double, rework_hours double, rework_within varchar,
    frailty_factors double[], frailty_weights double[],
    fit_p_value double, poor_fit boolean, trend_p_value double, trend integer,
    trend_explains_wear boolean, unseen_hours double, wearing_share double
"""


@dataclass(frozen=True)
class LifeModel:
    status: str
    note: str | None = None
    distribution: str | None = None
    # In age on the clock of `renewed_by`, and apart from rework. None where nothing was fitted.
    life: Lifetime | None = None
    # Points around the edge of what the lives cannot rule out: each parameter's value at each.
    outline: Mapping[str, FloatArray] = field(default_factory=dict)
    renewed_by: Clock = "both"
    # What sets this life apart from a plain one, in sentences that can be checked against the log.
    reason: str | None = None
    # Those that the fit rests on, and all that the log and the lifetimes files hold.
    failures: int = 0
    breakdowns: int = 0
    oldest_age_hours: float | None = None
    # The lives cover too little of the log, so the life is failures / operating hours.
    constant_rate: bool = False
    # Of the part that wears. Where the exponential is selected, the plain Weibull's.
    shape: float | None = None
    shape_low: float | None = None
    shape_high: float | None = None
    # The share of the lives that the shape speaks for.
    wearing_share: float = 1.0
    # The share of repairs that fail again within `rework_hours`.
    rework_share: float = 0.0
    rework_hours: float = 0.0
    # The log's dates are too coarse to show a life this short: its failure joins the last outage.
    unseen_hours: float = 0.0
    # Factors for `life.for_asset`, and the share of the assets that each stands for.
    frailties: tuple[FloatArray, FloatArray] = (np.ones(1), np.ones(1))
    poor_fit: bool = False
    # 1 or −1 where failures grow clearly more or less frequent, and the life does not follow that.
    trend: int = 0
    # Failures grow more frequent, and lives that ran at the same time do not bear out the wear.
    trend_explains_wear: bool = False

    @property
    def few_wear(self) -> bool:
        return self.wearing_share < 0.5

    @classmethod
    def from_row(cls, row: Mapping[str, Any]) -> Self:
        values = {f.name: row[f.name] for f in fields(cls) if row.get(f.name) is not None}
        if row["parameters"]:
            values["life"] = from_json(row["distribution"], row["parameters"])
            points = json.loads(row["outline"])
            values["outline"] = {name: np.array(column) for name, column in points.items()}
        if row["frailty_factors"]:
            values["frailties"] = np.array(row["frailty_factors"]), np.array(row["frailty_weights"])
        return cls(**values)
