"""What an order is, on a log that can be followed by hand. Each family shows one habit."""

import pytest

from tests.support import Fleet

SETTINGS = """
    as_of = 2023-12-31
    observed_from = 2023-01-01
    fitter = "fast"
    families.limited.longest_stop = "3 d"
""" + "".join(
    f"""
    [policies.{family}]
    model = "age_replacement"
    family = "{family}"
    component = "{component}"
    life = {{ shape = 1, scale = "1 y" }}
    current = "1 y"
    """
    for family, component in (("lines", "(all)"), ("parts", "*"))
)
HEADER = "order_id,asset_id,family,kind,started_at,ended_at,downtime_hours,cost,component\n"
HABITS = """\
1,lines,lines,corrective,2023-02-01 08:00,,2,100,
1,lines,lines,corrective,2023-02-03 08:00,,4,50,
2,lines,lines,corrective,2023-02-02 09:00,,1,0,
3,lines,lines,corrective,2023-03-03 12:00,,3,0,
9,standing,standing,corrective,2023-02-01 08:00,,1,10,
9,standing,standing,corrective,2023-08-01 08:00,,1,20,
,parts,parts,corrective,2023-01-11 06:00,,0,5000,bearing
,parts,parts,preventive,2023-01-21 06:00,,0,40,filter
,parts,parts,preventive,2023-01-31 06:00,,0,9000,
,parts,parts,corrective,2023-03-02 06:00,,0,5000,bearing
,typo-0,typo,corrective,2023-01-02 08:00,2024-01-02 10:00,,,
,long-9,long,corrective,2023-01-02 08:00,2023-03-03 08:00,,,
,stated-0,stated,corrective,2023-01-02 08:00,,1440,,
,limited-9,limited,corrective,2023-01-02 08:00,,96,,
"""
USUAL = "".join(
    f",{family}-0,{family},corrective,2023-{month:02}-05 08:00,2023-{month:02}-05 10:00,,,\n"
    for family in ("typo", "long", "stated", "limited", "batch")
    for month in range(2, 12)
)
BATCH = "".join(
    f",batch-{n},batch,corrective,2023-0{n}-01 08:00,2023-12-01 17:00:{n}0,,,\n"
    for n in range(1, 6)
)
TOTALS = "".join(
    f"{n},totals,totals,corrective,2023-0{n}-0{day} 08:00,,1,{n}00,\n"
    for n in (1, 2, 3)
    for day in (1, 2)
)
DATED = """\
,dated,dated,corrective,2023-03-01,,1,,
,dated,dated,service,2023-03-01,,2,,
,dated,dated,corrective,2023-03-01,,3,,
,dated,dated,corrective,2023-03-01,,4,,
,closed,closed,corrective,2023-03-01,2023-03-03,,,
,closed,closed,corrective,2023-03-01,2023-03-02,,,
"""


@pytest.fixture(scope="module")
def fleet(tmp_path_factory):
    files = {"orders": HABITS + USUAL + BATCH, "totals": TOTALS, "sheet": DATED}
    files = {name: HEADER + rows for name, rows in files.items()}
    return Fleet(tmp_path_factory.mktemp("orders"), SETTINGS, **files).run()


@pytest.mark.parametrize(
    ("family", "failures", "downtime_hours", "mttr_hours"),
    [
        ("lines", 2, 10, 5),  # Order 2 lies between the lines of order 1.
        ("standing", 2, 2, 1),
        ("dated", 3, 10, 8 / 3),
        ("closed", 1, 48, 48),  # Lengths that come from an end are not put end to end.
        ("typo", 11, 20, 2),
        ("batch", 15, 20, 2),
        ("limited", 11, 20, 2),
        ("long", 11, 1460, 1460 / 11),
        ("stated", 10, 1458, 145.8),  # A stated length is believed, and covers a later stop.
    ],
)
def test_failures_and_downtime(fleet, family, failures, downtime_hours, mttr_hours):
    query = "select failures, downtime_hours, mttr_hours from family_availability where family = ?"
    assert fleet.row(query, family) == pytest.approx((failures, downtime_hours, mttr_hours))


@pytest.mark.parametrize(
    ("code", "subjects"),
    [
        ("end_not_believed", ["batch", "limited", "typo"]),
        ("few_stops_dominate", ["long", "stated"]),
        ("repeated_totals", ["totals.csv"]),
        ("standing_orders", ["standing"]),
    ],
)
def test_each_habit_is_pointed_out(fleet, code, subjects):
    query = "select list(subject order by subject) from warnings where code = ?"
    assert fleet.value(query, code) == subjects


def test_a_warning_names_the_line(fleet):
    message = fleet.value(
        "select message from warnings where subject = 'typo' and code like 'end%'"
    )
    assert "365 d on typo-0 from 2023-01-02 (orders.csv, line 12)" in message


def test_a_repeated_total_stands_on_the_first_line_alone(fleet):
    costs = fleet.value("select list(cost order by line) from work_orders where family = 'totals'")
    assert costs == [100, None, 200, None, 300, None]


@pytest.mark.parametrize(
    ("component", "lives"),
    [
        ("(all)", [(20, False), (30, True)]),
        ("bearing", [(20, False), (30, True)]),
        ("filter", [(10, False)]),
    ],
)
def test_a_part_is_renewed_by_its_own_order_and_by_an_overhaul(fleet, component, lives):
    query = """
        select age_hours / 24, failed from lifetimes
        where family = 'parts' and component = ? and age_hours < 100 * 24 order by 1
    """
    assert fleet.rows(query, component) == lives


def test_an_action_is_priced_by_its_own_recorded_costs(fleet):
    """For an exponential life with a mean of a year, the yearly cost is the cost of one action."""
    query = "select cost_per_year from policies where (policy, component, objective) = (?, ?, ?)"
    assert fleet.value(query, "lines", "(all)", "cost") == pytest.approx(150)
    survives = 0.36787944
    whole = (5000 * (1 - survives) + 9000 * survives) / (1 - survives)
    assert fleet.value(query, "parts", "(all)", "current") == pytest.approx(whole)
    assert fleet.value(query, "parts", "bearing", "current") is None
