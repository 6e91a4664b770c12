"""Meters, on a log to follow by hand. It runs from day 0 to day 1000, mostly at 100 km a day."""

from datetime import date, timedelta

import pytest

from fleetlife.errors import SettingsError
from fleetlife.settings.loading import parse_settings
from tests.support import Fleet


def day(number):
    return date(2020, 1, 1) + timedelta(days=number)


SETTINGS = f"""
    observed_from = {day(0)}
    as_of = {day(999)}
    max_rejected_share = 0.2
    fitter = "fast"
    [families]
    bus.meter = "km"
    van.meter = "km"
    generator.meter = "hours"
    ferry.meter = "km"
    [policies.overhaul]
    model = "age_replacement"
    family = "bus"
    life = {{ shape = 3, scale = "20000 km" }}
    preventive.cost = 500
    corrective.cost = 4000
    current = "15000 km"
    candidates = {{ from = "5000 km", to = "15000 km", step = "5000 km" }}
    [policies.hull]
    model = "age_replacement"
    family = "ferry"
    life = {{ shape = 3, scale = "20000 km" }}
    preventive.cost = 500
    corrective.cost = 4000
"""
# Each asset's readings by day. All were installed on day 0 but the old van.
READINGS = {
    "bus-fast": {100: 10_000, 600: 60_000, 999: 159_750},
    "bus-parked": {100: 20_000, 400: 40_250, 999: 40_250},
    "bus-unread": {},
    "van-slips": {100: 10_000, 200: 2e5, 300: 30_000, 400: 40_000, 500: 5000, 600: 60_000},
    "van-small-slip": {100: 10_000, 200: 20_000, 300: 15_000, 400: 40_000},
    "van-run-of-slips": {day: 0 if day % 200 > 150 else 100 * day for day in range(410, 900, 20)},
    "van-first-slip": {100: 1e5, 200: 20_000, 300: 30_000},
    "van-last-slip": {100: 10_000, 200: 20_000, 300: 3e5},
    "van-last-drop": {100: 10_000, 200: 20_000, 300: 3000},
    "van-new-meter": {100: 10_000, 400: 40_000, 500: 2000, 700: 22_000},
    "van-used": {100: 310_000, 300: 330_000},
    "van-old": {100: 210_000, 300: 230_000},
    "van-on-orders": {},
    "van-read-late": {100: 10_000, 200: 20_000, 1100: 5e5},
    "generator-1": {500: 1000, 750: 1500},
    "pump-1": {500: 1000, 750: 1500},
    "ferry-1": {},
}


@pytest.fixture(scope="module")
def fleet(tmp_path_factory):
    assets = "asset_id,family,installed_on,shifts\n" + "".join(
        f"{name},{name.split('-')[0]},{day(-2000 if name == 'van-old' else 0)},1\n"
        for name in READINGS
    )
    readings = "asset_id,read_at,reading\n" + "".join(
        f"{name.upper()},{day(number)},{reading:.0f}\n"
        for name, taken in READINGS.items()
        for number, reading in taken.items()
    )
    readings += f"van-old,{day(200)},broken\nvan-old,{day(210)},-1\nstranger,{day(5)},7\n"
    orders = "asset_id,kind,started_at,meter_reading\n" + "".join(
        f"{name},corrective,{day(600)},\n" for name in READINGS
    )
    orders += f"van-on-orders,service,{day(200)},20000\nvan-on-orders,service,{day(300)},see note\n"
    orders += f"van-on-orders,service,{day(400)},0\n"
    folder = tmp_path_factory.mktemp("meters")
    return Fleet(folder, SETTINGS, assets=assets, readings=readings, orders=orders).run()


def lives(fleet, asset_id, column="age_meter"):
    query = f"select {column} from lifetimes where asset_id = ? order by not failed"
    return [age for (age,) in fleet.rows(query, asset_id)]


def warned(fleet, code):
    return {
        subject for (subject,) in fleet.rows("select subject from warnings where code = ?", code)
    }


@pytest.mark.parametrize("van", [name for name in READINGS if "van" in name and "old" not in name])
def test_whatever_befalls_its_readings_a_van_runs_100_km_a_day(fleet, van):
    assert lives(fleet, van) == pytest.approx([60_000, 40_000])


def test_use_is_what_the_meter_shows_carried_across_a_new_one(fleet):
    use = dict(fleet.rows("select asset_id, round(use_meter) from asset_usage"))
    assert (use["van-new-meter"], use["van-used"], use["van-old"]) == (100_000, 400_000, 300_000)
    assert use["ferry-1"] is None


def test_doubtful_readings_are_named(fleet):
    slipped = {name for name in READINGS if "slip" in name} | {"van-last-drop"}
    assert warned(fleet, "meter_slip") == slipped
    assert warned(fleet, "meter_replaced") == {"van-new-meter"}
    assert warned(fleet, "meter_unused") == {"pump"}
    assert warned(fleet, "meter_without_readings") == {"ferry"}
    assert "stranger" in fleet.value(
        "select message from warnings where code like '%unknown_asset'"
    )


def test_a_bad_row_of_readings_is_rejected_but_a_bad_reading_costs_no_order(fleet):
    assert fleet.rows("select input_table from rejected_rows") == [("meter_readings",)] * 2
    assert fleet.value("select count(*) from work_orders where asset_id = 'van-on-orders'") == 4
    assert fleet.value("select count(*) from warnings where message like '%see note%'") == 1


def test_an_unread_asset_runs_at_its_familys_rate(fleet):
    assert lives(fleet, "bus-unread")[0] == pytest.approx(600 * 200_000 / (2 * 999))


def test_hours_are_use_over_the_familys_mean_rate_or_the_meters_own(fleet):
    per_hour = fleet.value("select avg(use_meter) / 24000 from asset_usage where family = 'bus'")
    assert lives(fleet, "bus-fast", "age_hours")[0] == pytest.approx(60_000 / per_hour)
    assert lives(fleet, "generator-1", "age_hours") == pytest.approx([1200, 800])
    assert (
        lives(fleet, "pump-1", "age_hours") == lives(fleet, "ferry-1", "age_hours") == [4800, 3200]
    )


def test_the_rate_ahead_is_that_of_the_last_year_of_readings(fleet):
    rates = dict(fleet.rows("select asset_id, meter_per_day from asset_usage"))
    assert (rates["bus-fast"], rates["bus-parked"]) == pytest.approx((250, 0))


def test_a_policy_is_given_and_answered_in_the_meters_unit(fleet):
    query = "select objective, interval_meter from policies where policy = 'overhaul'"
    intervals = dict(fleet.rows(query))
    assert (intervals["current"], intervals["cost"]) == pytest.approx((15_000, 10_000))
    assert "renew every 10,000 km" in fleet.result.summary
    assert "against 15,000 km today" in " ".join(fleet.result.summary.split())


def test_a_policy_in_km_waits_for_readings(fleet):
    status, note = fleet.row(
        "select status, note from policies where policy = 'hull' and recommended"
    )
    assert status == "missing_input"
    assert "readings" in note


@pytest.mark.parametrize(
    ("settings", "complaint"),
    [
        ('families.bus.meter = "d"', 'counts in "h"'),
        ('policies.replacement.current = "9 km"', "is not a duration"),
        ('families.bus.meter = "km"\npolicies.inspection.current = "9 km"', "is not a duration"),
        ('families.bus.meter = "km"\npolicies.replacement.current = "0 km"', "above 0 km"),
        ("discount_rate = 8", "write 0.08"),
    ],
)
def test_wrong_settings_say_what_to_write(settings, complaint):
    with pytest.raises(SettingsError, match=complaint):
        parse_settings(settings)
