"""The rules from a log to lives, on a log that can be followed by hand."""

import math
from datetime import date, timedelta

import pytest

from tests.support import Fleet

SETTINGS = """
    as_of = 2024-04-09
    observed_from = 2024-01-01
    availability_window = "100 d"
    [families.old]
    first_life = "truncated"
    [families.cut]
    observed_until = 2024-01-10
    [families.pumq]
    base_life = "9 y"
"""
ASSETS = """
    asset_id,family,installed_on,retired_on,shifts
    P1,Pump,2024-01-02,,
    P2,Pump,2010-01-01,2024-01-20,1
    O1,old,2023-12-22,,
    C1,cut,2024-01-01,,
    S1,silent,2020-01-01,,
    D1,dated,2024-01-01,,
    H1,healthy,2010-01-01,,
    H2,healthy,2010-01-01,,
"""
ORDERS = """
    asset_id,kind,started_at,downtime_hours,component,finding,stopped,cost
    P1,corrective,2024-01-12 00:00,10,seal,,,100
    p1,preventive,2024-01-12 10:00,14,,,,20
    P1,preventive,2024-01-12 11:00,1,bearing,,,
    P1,service,2024-01-12 20:00,8,,,,5
    P1,corrective,2024-01-23 00:00,24,Seal,ok,,
    P1,corrective,2024-02-03 00:00,5,seal,,no,
    P1,preventive,2024-02-29 00:00,48,,,,
    P1,corrective,2024-02-29 00:00,1,,,,
    P1,ignore,2024-03-10 00:00,99,,,,
    P1,corrective,2024-04-10 00:00,1,,,,
    P2,corrective,2024-01-05 00:00,24,,,,
    P2,corrective,2024-02-05 00:00,24,,,,
    O1,corrective,2024-01-06 00:00,0,,,,
    C1,corrective,2024-01-03 00:00,0,,,,
    D1,corrective,2024-01-01,,,,,
    D1,corrective,2024-03-01,,,,,
    H1,corrective,2024-03-31 00:00,1,,,,
    X9,service,2024-01-15 00:00,1,,,,
"""


@pytest.fixture(scope="module")
def fleet(tmp_path_factory):
    return Fleet(tmp_path_factory.mktemp("lives"), SETTINGS, assets=ASSETS, orders=ORDERS).run()


def lives(fleet, asset_id, component="(all)"):
    return fleet.rows(
        "select entry_hours, age_hours, failed from lifetimes "
        "where asset_id = ? and component = ? order by all",
        asset_id,
        component,
    )


def warned(fleet, code):
    return [row[0] for row in fleet.rows("select subject from warnings where code = ?", code)]


def test_touching_orders_are_one_outage_and_a_tie_is_corrective(fleet):
    days = [(10, False), (10, True), (36, True), (39, False)]
    assert lives(fleet, "P1") == [(0, 24 * length, failed) for length, failed in days]


def test_a_component_counts_its_own_orders_even_those_that_stopped_nothing(fleet):
    hours = [(240, False), (240, True), (240, True), (26 * 24, False), (39 * 24, False)]
    assert lives(fleet, "P1", "seal") == [(0, age, failed) for age, failed in hours]


def test_a_first_life_of_unknown_origin_is_dropped_and_shifts_slow_the_clock(fleet):
    assert lives(fleet, "P2") == [(0, pytest.approx(15 * 8), False)]


def test_a_truncated_first_life_enters_late(fleet):
    assert lives(fleet, "O1") == [(0, 95 * 24, False), (240, 360, True)]


def test_observed_until_ends_a_familys_window(fleet):
    assert lives(fleet, "C1") == [(0, 48, True), (0, 8 * 24, False)]


def test_downtime_is_the_union_of_orders(fleet):
    down = 28 + 24 + 48
    assert fleet.row(
        "select downtime_hours, availability, failures, mtbf_hours, mtbur_hours, mttr_hours "
        "from asset_availability where asset_id = 'P1'"
    ) == pytest.approx((down, 1 - down / 2376, 2, (2376 - down) / 2, (2376 - down) / 3, 32))


def test_an_outage_is_shared_between_the_months_that_it_spans(fleet):
    assert fleet.rows(
        "select downtime_hours, failures, cost from monthly_availability "
        "where family = 'Pump' order by month"
    ) == [(28 + 24 + 24, 2, 125), (24, 1, None), (24, 0, 0), (0, 0, 0)]


@pytest.mark.parametrize(("family", "reason"), [("silent", "no orders"), ("dated", "no length")])
def test_a_log_that_cannot_tell_downtime_never_gives_full_availability(fleet, family, reason):
    *figures, note = fleet.row(
        "select downtime_hours, availability, note from family_availability where family = ?",
        family,
    )
    assert figures == [None, None]
    assert reason in note


@pytest.mark.parametrize("table", ["asset", "family", "monthly"])
def test_failures_are_unknown_only_where_a_family_has_no_orders(fleet, table):
    query = f"select distinct family from {table}_availability where failures is null"
    assert fleet.rows(query) == [("silent",)]


def test_the_laplace_test_equals_its_formula(fleet):
    score = (90 - 50) / (100 / math.sqrt(12))
    assert fleet.rows(
        "select distinct trend_p_value from lifetime_fits where family = 'healthy'"
    ) == [(pytest.approx(math.erfc(score / math.sqrt(2))),)]


def test_what_is_doubtful_is_warned_of(fleet):
    assert warned(fleet, "unknown_family") == ["X9"]
    assert warned(fleet, "orders_outside_service") == ["Pump"]
    assert warned(fleet, "zero_length_lives") == ["dated"]
    assert warned(fleet, "lives_cover_too_little") == ["healthy"]
    assert "Pump" in fleet.value("select message from warnings where subject = 'families.pumq'")


def test_too_few_failures_give_an_age_but_no_risk(fleet):
    assert fleet.row(
        "select status, age_hours, failure_probability, note from failure_risk "
        "where asset_id = 'H2'"
    )[:3] == ("insufficient_data", 2400, None)


def test_lives_that_cover_too_little_give_a_constant_rate(tmp_path):
    assets = "asset_id,family\n" + "".join(f"A{number},fan\n" for number in range(20))
    orders = "asset_id,kind,started_at\n" + "".join(
        f"A0,corrective,2024-01-{day}\n" for day in (11, 13, 16, 20, 25)
    )
    settings = 'as_of = 2024-01-30\nobserved_from = 2024-01-01\nhorizon = "12 d"'
    fleet = Fleet(tmp_path, settings, assets=assets, orders=orders).compute("failure_risk")
    assert fleet.rows("select distinct mean_residual_hours::float from failure_risk") == [
        (pytest.approx(20 * 30 * 24 / 5),)
    ]
    assert fleet.value("select arg_max(asset_id, failure_probability) from failure_risk") == "A0"


def test_an_open_order_can_last_until_as_of_and_a_plan_does_not_count(tmp_path):
    settings = """
        [[sources]]
        files = "*.csv"
        table = "work_orders"
        missing_end = "still_down"
    """
    orders = f"""
        asset_id,family,kind,started_at,ended_at
        A,fan,corrective,2024-01-01,2024-01-02
        A,fan,corrective,2024-01-10,
        A,fan,corrective,{date.today() + timedelta(days=30)},
    """
    fleet = Fleet(tmp_path, settings, orders=orders).compute("family_availability", "work_orders")
    assert fleet.row("select downtime_hours, failures from family_availability") == (48, 2)
    assert fleet.value("select count(*) from work_orders") == 3


WEAR_OUT = "family,age_hours,failed,asset_id\n" + "".join(
    f"pump,{age},yes,\n" for age in range(9000, 15000, 1000)
)


def test_without_orders_an_age_comes_from_the_lifetimes_file_or_is_unknown(tmp_path):
    assets = "asset_id,family,installed_on\nA,pump,2015-01-01\nB,pump,2015-01-01\n"
    fleet = Fleet(tmp_path, assets=assets, lives=WEAR_OUT + "pump,500,no,A\n")
    fleet.compute("failure_risk", "spares_forecast")
    assert fleet.rows(
        "select status, age_hours, round(failure_probability, 3) from failure_risk "
        "order by asset_id"
    ) == [("ok", 500, 0), ("missing_input", None, None)]
    assert fleet.row("select status, stock from spares_forecast") == ("missing_input", None)


def test_one_order_does_not_set_aside_a_lifetimes_file(tmp_path):
    assets = "asset_id,family\n" + "".join(f"A{number},pump\n" for number in range(20))
    orders = "asset_id,kind,started_at\nA0,corrective,2024-01-01\n"
    fleet = Fleet(tmp_path, "as_of = 2024-06-30", assets=assets, orders=orders, lives=WEAR_OUT)
    assert fleet.compute("failure_risk").rows("select distinct status from failure_risk") == [
        ("ok",)
    ]


def test_means_leave_out_outages_that_began_before_the_window_or_still_go_on(tmp_path):
    settings = """
        as_of = 2024-12-31
        observed_from = 2024-01-01
        [[sources]]
        files = "*.csv"
        table = "work_orders"
        missing_end = "still_down"
        [policies.replacement]
        life = { shape = 1, scale = "990 h" }
    """
    orders = """
        asset_id,family,kind,started_at,downtime_hours,cost,component,finding
        A,fan,corrective,2023-01-01,9000,90000,,
        A,fan,corrective,2024-03-01,10,99,,
        B,fan,corrective,2024-03-01,,,,
        A,fan,inspection,2024-05-01,0,,seat,ok
    """
    fleet = Fleet(tmp_path, settings, orders=orders)
    fleet.compute("family_availability", "policies", "lifetime_fits")
    assert fleet.value("select mttr_hours from family_availability") == 10
    assert fleet.row(
        "select cost_per_year, availability from policies "
        "where policy = 'replacement' and component = '(all)' and objective = 'cost'"
    ) == pytest.approx((876, 0.99))
    assert fleet.rows("select 1 from lifetime_fits where component = 'seat'")


def test_an_as_of_before_every_order_is_warned_of(tmp_path):
    assets = "asset_id,family,installed_on\nA,pump,2019-01-01\n"
    orders = "asset_id,kind,started_at\nA,corrective,2024-01-01\n"
    settings = 'as_of = 2019-12-31\nfirst_life = "truncated"'
    fleet = Fleet(tmp_path, settings, assets=assets, orders=orders).run()
    assert warned(fleet, "no_order_counts") == ["as_of"]
    assert fleet.result.as_of == date(2019, 12, 31)
    assert fleet.value("select age_hours from failure_risk") == 8760
