"""Forecasts, their scores and the backtest, from a simulated fleet's files to what a user reads."""

from datetime import date, datetime, timedelta

import numpy as np
import pytest

from fleetlife.analysis.forecasts import past
from fleetlife.cli.backtest import backtest as backtest_command
from fleetlife.errors import SettingsError
from fleetlife.flows.backtest import backtest
from fleetlife.folder import FleetFolder
from fleetlife.settings.loading import load_settings
from tests.support import Fleet

SETTINGS = 'as_of = 2023-12-31\nobserved_from = 2020-01-01\nhorizon = "60 d"\nfitter = "fast"\n'
START, DAYS = datetime(2020, 1, 1), 1461
# Five horizons before the end.
CUT_DAYS, DAY = DAYS - 300, date(2023, 3, 6)
SIZES = {"worn": 100, "kept": 100, "busy": 30, "lone": 1, "stale": 20, "sound": 3}
ASSETS = "asset_id,family,installed_on\n" + "".join(
    f"{family}{n},{family},2020-01-01\n" for family, size in SIZES.items() for n in range(size)
)
ASSETS += "".join(f"new{n},new,2023-12-28\n" for n in range(4))


def simulated_orders(seed=5):
    """Each is an asset, a kind, a day and its hours."""
    rng, orders = np.random.default_rng(seed), []

    def add(family, lives, planned_at=np.inf, until=DAYS):
        for n, own in enumerate(lives):
            for life, day in zip(own, np.minimum(own, planned_at).cumsum(), strict=True):
                if day < until:
                    kind = "corrective" if life < planned_at else "preventive"
                    orders.append((f"{family}{n}", kind, day, 2))

    add("worn", 250 * rng.weibull(4, (100, 15)))
    add("kept", 250 * rng.weibull(3, (100, 20)), planned_at=170)
    # They fail every week or so, some far more than others, and twice as often in the last year.
    for n, rate in enumerate(np.geomspace(0.05, 0.3, 30)):
        days = np.arange(DAYS)
        fails = rng.random(DAYS) < rate * (1 + (days > DAYS - 365))
        orders += [(f"busy{n}", "corrective", day + 0.5, 2) for day in days[fails]]
    add("lone", rng.exponential(10, (1, 250)))
    add("stale", rng.exponential(30, (20, 90)), until=DAYS - 200)
    orders += [(f"new{n % 4}", "corrective", DAYS - 3 + n / 4, 2) for n in range(8)]
    return orders


def fleet_of(folder, orders, **files):
    rows = "".join(
        f"{asset},{kind},{START + timedelta(minutes=round(1440 * day))},{hours},"
        f"{-500 if asset == 'lone0' else 500}\n"
        for asset, kind, day, hours in orders
    )
    header = "asset_id,kind,started_at,downtime_hours,cost\n"
    return Fleet(folder, SETTINGS, **{"assets": ASSETS, "orders": header + rows} | files)


def scores_of(fleet, day=None):
    folder = FleetFolder(fleet.root)
    return backtest(folder, load_settings(folder.settings_file), day)


@pytest.fixture(scope="module")
def fleet(tmp_path_factory):
    return fleet_of(tmp_path_factory.mktemp("forecasts"), simulated_orders()).run()


def spares(fleet, family, columns):
    return fleet.row(f"select {columns} from spares_forecast where family = ?", family)


def test_age_serves_where_assets_wear_and_history_where_they_change(fleet):
    served = dict(fleet.rows("select family, method from forecast_scores where selected"))
    assert [served[family] for family in ("worn", "kept", "busy")] == ["life", "life", "history"]
    assert dict(fleet.rows("select family, method from failure_risk where status = 'ok'")) == served
    best = "select arg_max(selected, count_skill) from forecast_scores where family = ?"
    assert all(fleet.value(best, family) for family in ("worn", "kept", "busy"))


def test_planned_renewals_prevent_failures_and_use_parts(fleet):
    life = 250 * np.random.default_rng(0).weibull(3, 100_000)
    cycles = 100 * 60 / np.minimum(life, 170).mean()
    columns = "expected_failures, planned_renewals, stock, parts_needed"
    failures, planned, stock, parts = spares(fleet, "kept", columns)
    # They were all new on one day, so their renewals still come in waves.
    assert failures == pytest.approx(cycles * (life < 170).mean(), rel=0.3)
    assert planned == pytest.approx(cycles * (life >= 170).mean(), rel=0.4)
    assert failures < stock < failures + planned < parts < stock + planned + 8
    assert spares(fleet, "worn", "planned_renewals, parts_needed - stock") == (0, 0)


def test_cost_and_downtime_are_the_failures_times_their_means(fleet):
    assert fleet.row("""
        select avg(expected_cost / expected_failures),
            avg(expected_downtime_hours / expected_failures)
        from failure_risk where family = 'busy'
    """) == pytest.approx((500, 2))
    assert spares(fleet, "lone", "expected_cost") == (None,), "its orders are all credits"


def test_assets_that_are_all_but_sure_to_fail_are_ranked_by_their_failures(fleet):
    least_chance, correlation = fleet.row("""
        select min(failure_probability), corr(ln(expected_failures), asset_id[5:]::int)
        from failure_risk where family = 'busy'
    """)
    assert least_chance > 0.95
    assert correlation > 0.95
    assert "Most at risk: busy2" in fleet.result.summary


def test_the_summary_and_the_report_say_how_the_forecast_did(fleet):
    assert "Over 23 past dates a family's total was off by" in fleet.result.summary
    assert (
        "Over 23 past dates the total was off by" in (fleet.root / "report/index.html").read_text()
    )


def test_silence_after_the_last_export_is_no_sign_of_health(fleet):
    expected, note = spares(fleet, "stale", "expected_failures, note")
    assert expected == pytest.approx(20 * 60 / 30, rel=0.2)
    assert "falls quiet" in note


def test_silence_before_the_first_export_makes_no_asset_immortal(tmp_path):
    """Fitted as survival, it gives a mixture in which whatever lasts a week lasts for ever."""
    days = np.sort(np.random.default_rng(1).uniform(DAYS - 50, DAYS - 10, 120))
    orders = [("late", "corrective", day, 0.1) for day in days]
    assets = "asset_id,family,installed_on\nlate,late,2010-01-01\n"
    fleet = fleet_of(tmp_path, orders, assets=assets).set(SETTINGS + 'first_life = "truncated"')
    fleet.compute("lifetime_fits", "spares_forecast")
    assert fleet.value("select distribution from lifetime_fits where selected") == "weibull_mixture"
    (expected,) = spares(fleet, "late", "expected_failures")
    assert expected == pytest.approx(60 * 120 / 50, rel=0.5)


@pytest.mark.parametrize(
    ("family", "status", "words"),
    [
        ("lone", "ok", "one asset"),
        ("new", "insufficient_data", "under a tenth of the horizon"),
        ("sound", "insufficient_data", "Too few failures: 0"),
    ],
)
def test_a_thin_log_gives_a_status_and_a_note(fleet, family, status, words):
    found, stock, note = spares(fleet, family, "status, stock, note")
    assert (found, stock is None) == (status, status != "ok")
    assert words in note
    risks = "select distinct status, expected_failures is null from failure_risk where family = ?"
    assert fleet.rows(risks, family) == [(status, status != "ok")]


def test_a_log_of_days_or_of_no_orders_tells_nothing_of_planned_renewals(fleet):
    assert [spares(fleet, name, "planned_renewals") for name in ("new", "sound")] == [(None,)] * 2


def test_the_backtest_shows_the_runs_own_scores_with_totals_and_changes_no_file(fleet, capsys):
    def contents():
        return {path: path.read_bytes() for path in fleet.root.rglob("*") if path.is_file()}

    before = contents()
    backtest_command(fleet.root)
    shown = [line.split() for line in capsys.readouterr().out.splitlines()]
    assert contents() == before
    dates, error, skill = fleet.row(
        "select dates, total_error, count_skill from forecast_scores "
        "where family = 'busy' and selected"
    )
    actual = sum(
        a.startswith("busy") and day >= DAYS - 60 * dates for a, _, day, _ in simulated_orders()
    )
    (row,) = [line for line in shown if line[:3] == ["busy", "history", "*"]]
    assert [row[3], *row[5:7], row[8]] == [str(dates), str(actual), f"{error:.0%}", f"{skill:.2f}"]


def test_the_backtest_does_not_reassure_where_the_total_was_far_off(tmp_path, capsys):
    orders = [order for order in simulated_orders() if order[0].startswith("worn")]
    burst = [(f"worn{n}", "corrective", CUT_DAYS + 5, 1) for n in range(100)]
    backtest_command(fleet_of(tmp_path, orders + burst).root, str(DAY))
    verdict = capsys.readouterr().out.splitlines()[-1]
    assert "the stock was not enough. Take the totals as a rough guide only." in verdict


def test_where_life_was_not_tried_the_record_of_history_is_given(tmp_path, monkeypatch):
    monkeypatch.setattr(past, "_BUDGET", 1)
    orders = [order for order in simulated_orders() if order[0].startswith(("worn", "kept"))]
    fleet = fleet_of(tmp_path, orders).run()
    untried = "select family from forecast_scores where selected and dates = 0"
    error = fleet.value(
        f"select total_error from forecast_scores where method = 'history' and family = ({untried})"
    )
    summary = " ".join(fleet.result.summary.split())
    assert "(1 of 2 families scored)" in summary
    assert f"life was not tried, the method history was off by {error:.0%}." in summary
    note = spares(fleet, fleet.value(untried), "note")[0]
    assert "unproven: its method, life, was not tried" in note


def test_a_horizon_that_the_log_does_not_cover_is_refused(fleet):
    with pytest.raises(SettingsError, match="Use 2023-11-01 or earlier"):
        scores_of(fleet, date(2023, 11, 2))


def test_a_log_with_too_little_past_says_that_it_is_unproven(tmp_path, capsys):
    young = fleet_of(tmp_path, [order for order in simulated_orders() if order[2] < 100])
    young.set(SETTINGS.replace("2023-12-31", "2020-04-09")).run()
    assert "The forecast is unproven" in young.result.summary
    assert "unproven" in spares(young, "busy", "note")[0]
    assert young.value("select max(dates) from forecast_scores") == 0
    backtest_command(young.root)
    assert "unproven" in capsys.readouterr().out
