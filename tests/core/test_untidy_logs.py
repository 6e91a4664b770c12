"""Logs that start late, have holes or gain assets, and what may still be said of them."""

import math
import re
from datetime import date, datetime, timedelta

import numpy as np
import pytest

from tests.support import Fleet

START, DAYS = datetime(2020, 1, 1), 1660
WEEKS = [date(2024, 1, 1) + timedelta(weeks=week) for week in range(30)]
HEADER = "asset_id,family,kind,started_at,downtime_hours\n"
SETTINGS = """
    fitter = "fast"
    families.panel.observed_from = 2020-01-01
    families.mixer.observed_from = 2020-01-01
    families.oven.observed_from = 2020-01-01
"""


def failures(asset_id, family, days, hours=""):
    return "".join(
        f"{asset_id},{family},corrective,{START + timedelta(float(day)):%F %R},{hours}\n"
        for day in days
    )


def panel_days():
    """One is there from the start, 26 join and stay, three join and leave, and two fail once."""
    staying = [range(day, DAYS, 20) for day in (0, *range(1000, 1130, 5))]
    return [*staying, *[range(1000, 1290, 8)] * 3, [1100], [1200]]


def reworked_orders(family, unrecorded_days=0, second_repair_hours=1):
    """Lives that wear. A failure takes 10 hours, and three in ten a second, shorter repair."""
    rng, orders = np.random.default_rng(1), ""
    for number in range(10):
        days = np.cumsum(20 + 80 * rng.weibull(3, 40)) - 20
        days = days[((days < 120) | (days >= 120 + unrecorded_days)) & (days < DAYS - 2)]
        again = days[rng.random(days.size) < 0.3] + 1
        orders += failures(f"{family}{number}", family, days, 10)
        orders += failures(f"{family}{number}", family, again, second_repair_hours)
    return orders


@pytest.fixture(scope="module")
def fleet(tmp_path_factory):
    orders = "".join(f"A,fan,service,{day},\n" for day in [date(2014, 3, 1), *WEEKS])
    orders += "".join(failures(f"P{n}", "panel", days) for n, days in enumerate(panel_days()))
    orders += reworked_orders("mixer") + reworked_orders("oven", 650, 2)
    return Fleet(tmp_path_factory.mktemp("untidy"), SETTINGS, orders=HEADER + orders).run()


def said(fleet):
    return " ".join(fleet.result.summary.split())


def warning(fleet, code, subject):
    return fleet.value("select message from warnings where (code, subject) = (?, ?)", code, subject)


def test_a_mistyped_year_shows_as_a_quiet_stretch(fleet):
    message = warning(fleet, "quiet_stretch", "fan")
    assert "2014-03-01 to 2024-01-01" in message
    assert "observed_from" in message
    assert fleet.result.as_of == WEEKS[-1]


def test_the_constant_rate_that_stands_in_for_a_life_is_no_finding(fleet):
    assert warning(fleet, "lives_cover_too_little", "panel")
    count = sum(map(len, panel_days()))
    assert f"breakdowns: {count:,}, with no pattern or mean life" in said(fleet)


def test_assets_that_join_are_no_trend_and_the_note_has_the_count_by_hand(fleet):
    assert "may only be assets joining: 29 with" in warning(fleet, "failure_trend", "panel")
    watched = [(WEEKS[-1] - START.date()).days + 1 - days[0] for days in panel_days()]
    expected = sum(map(len, panel_days())) * watched[0] / sum(watched)
    note = fleet.value("select note from bad_actors where asset_id = 'P0' and bad_actor")
    assert f"gives this one {expected:.0f} failures" in note
    assert fleet.rows("select distinct note from bad_actors where family = 'mixer'") == [(None,)]


def test_the_silent_assets_add_up_to_the_count_by_hand(fleet):
    assert "These 3 have had no order for over a year" in said(fleet)
    assert "Another 2 have fallen silent too" in said(fleet)


def test_rework_takes_the_hours_of_the_simulated_second_repairs(fleet):
    hours = fleet.value(
        "select count(*) from work_orders "
        "where downtime_hours = 1 and started_at >= date '2024-07-23' - 365"
    )
    (taken,) = re.findall(r"mixer: Find out why rep[^T]+That takes about ([\d.]+) h", said(fleet))
    assert 0.8 * hours <= float(taken) <= hours


def test_rework_is_doubted_only_where_the_log_has_a_quiet_time(fleet):
    doubted = r"(\w+): Find out why repairs do not hold\.[^:]+busy and quiet times"
    assert re.findall(doubted, said(fleet)) == ["oven"]


def simulated_logs():
    """Two years of orders at random, by the habit of each family's log."""
    rng = np.random.default_rng(2)
    for number, rate in enumerate([0.02, 0.1, 0.3, 1, 2] * 2):
        days, shift = rng.uniform(0, 730, math.ceil(730 * rate)), 40 * number
        yield f"steady {number}", days
        yield f"bursts {number}", np.repeat(days, 2) + rng.exponential(2, 2 * days.size)
        yield f"seasonal {number}", days[((days + shift) % 365 > 120) | (days % 50 < 1)]
        yield f"shutdown {number}", days[(days + shift) % 365 > 35]
    days = np.arange(0.5, 730, 0.5)
    yield "hole", days[(days < 60) | (days >= 105)]
    yield "last hole", days[(days < 600) | (days >= 645)]
    yield "late", np.r_[0, 10, 20, 30, days[days >= 40]]
    yield "new", np.r_[0, 10, 20, 30, days[days >= 40]]


def test_of_simulated_logs_only_the_holes_and_the_thin_start_are_warned_of(tmp_path):
    orders = "".join(failures(family, family, days) for family, days in simulated_logs())
    assets = "asset_id,family,installed_on\nnew,new,2020-01-01\n"
    fleet = Fleet(tmp_path, "as_of = 2021-12-30", assets=assets, orders=HEADER + orders)
    fleet.compute("thin_start", "hole_in_log")
    found = "select code, subject from warnings where code in ('hole_in_log', 'thin_start')"
    holes = [("hole_in_log", family) for family in ("hole", "last hole")]
    assert sorted(fleet.rows(found)) == [*holes, ("thin_start", "late")]
    assert "observed_from = 2020-04-15" in warning(fleet, "hole_in_log", "hole")
    assert "observed_from" not in warning(fleet, "hole_in_log", "last hole")
    assert "from 2020-02-29 to 2020-04-15 (46 days)" in warning(fleet, "hole_in_log", "hole")
    message = warning(fleet, "thin_start", "late")
    assert "The 40 days before 2020-02-10 have 4 of the 76 orders" in message
    assert "observed_from = 2020-02-10" in message
