"""Seeded properties of runs. Each seed has its own five assets, in two families."""

import re
from datetime import datetime, timedelta
from functools import wraps

import numpy as np
import pytest

from fleetlife.operations import remembered
from fleetlife.schema.published import PUBLISHED
from fleetlife.tasks import forecasts
from tests.support import Fleet

HEADER = "asset_id,family,kind,started_at,downtime_hours,cost,component\n"
SETTINGS = 'fitter = "fast"\nobserved_from = 2023-01-01\navailability_window = "300 d"\n'
START = datetime(2023, 1, 1)


def random_orders(seed):
    """Long orders on few assets, so that they overlap, touch and reach over the window's edges."""
    rng = np.random.default_rng(seed)
    kinds = ["corrective", "corrective", "preventive", "service", "inspection", "ignore"]
    orders = []
    for _ in range(150):
        asset, day = int(rng.integers(5)), int(rng.integers(-10, 400))
        hours = int(rng.choice([0, 5, 24, 48, 700, 9000 * (asset == 0)]))
        kind, part = str(rng.choice(kinds)), str(rng.choice(["", "seal"]))
        orders.append((seed, asset, kind, day, hours, part))
    return orders


def csv_of(orders, hour=0):
    """At hour 0 these are bare dates."""
    start = START + timedelta(hours=hour)
    return HEADER + "".join(
        f"S{seed}-A{asset},S{seed}-F{asset % 2},{kind},{start + timedelta(day)},"
        f"{hours},{day + 50},{part}\n"
        for seed, asset, kind, day, hours, part in orders
    )


def results(fleet):
    """Every table, but for what says where a row came from."""
    tables = {}
    for name, table in PUBLISHED.items():
        columns = ", ".join(
            f'"{column.name}"::float' if column.sql_type == "DOUBLE" else f'"{column.name}"'
            for column in table.columns
            if column.name not in ("file", "line")
        )
        tables[name] = fleet.rows(f"select {columns} from {name} order by all")
    del tables["runs"]
    tables["warnings"] = [re.sub(r"\w+\.csv, line \d+", "", str(row)) for row in tables["warnings"]]
    return tables


def test_row_order_splitting_and_running_twice_change_no_result(tmp_path, monkeypatch):
    @wraps(forecasts.replay)
    def not_again(*_):
        pytest.fail("The replay was not remembered.")

    monkeypatch.setattr(remembered, "WORTH_KEEPING_SECONDS", 0)
    orders = list(dict.fromkeys(random_orders(0) + random_orders(1)))
    whole = Fleet(tmp_path / "whole", SETTINGS, orders=csv_of(orders)).run()
    expected = results(whole)
    assert expected["lifetime_fits"]
    with monkeypatch.context() as patch:
        patch.setattr(forecasts, "replay", not_again)
        assert results(whole.run()) == expected
    shuffled = [orders[index] for index in np.random.default_rng(0).permutation(len(orders))]
    split = Fleet(tmp_path / "split", SETTINGS, a=csv_of(shuffled[:120]), b=csv_of(shuffled[120:]))
    assert results(split.run()) == expected


def test_availability_lies_between_0_and_1_and_equals_an_hourly_count(tmp_path):
    orders = [order for seed in range(3) for order in random_orders(seed)]
    tables = [f"{scope}_availability" for scope in ("asset", "family", "monthly")]
    fleet = Fleet(tmp_path, SETTINGS + "as_of = 2023-12-31", orders=csv_of(orders, 1))
    fleet.compute(*tables)
    down = np.zeros((3, 5, 365 * 24), dtype=bool)
    for seed, asset, kind, day, hours, _ in orders:
        down[seed, asset, max(24 * day + 1, 0) : max(24 * day + 1 + hours, 0)] |= kind != "ignore"
    found = fleet.rows("select availability from asset_availability order by asset_id")
    assert np.ravel(found) == pytest.approx(1 - down[..., -300 * 24 :].mean(axis=2).ravel())
    by_seed = "select sum(downtime_hours) from monthly_availability group by family[2]"
    assert fleet.rows(f"{by_seed} order by family[2]") == [(own.sum(),) for own in down]
    for table in tables:
        low, high = fleet.row(f"select min(availability), max(availability) from {table}")
        assert 0 <= low <= high <= 1
