"""One fleet with a family for each situation. Its last 365 days are 2024 from 2 January."""

from datetime import date, datetime, timedelta

import numpy as np
import pytest

from fleetlife.errors import SettingsError
from tests.support import Fleet

WEARS = """
model = "age_replacement"
preventive.cost = 100
corrective.cost = 900
"""
SETTINGS = f"""
as_of = 2024-12-31
observed_from = 2020-01-01
repeat_within = "10 d"
fitter = "fast"

[families.van]
meter = "km"
[families.press]
renewed_by = "preventive"
[families.saw]
replacement_cost = 10000

[components]
Blade = ["blade", "lâmina"]
battery = ["UPS", "cv"]
ring = "O-rings"

[policies.vans]
family = "van"
life = {{ shape = 3, scale = "24000 km" }}
candidates = ["10000 km"]
{WEARS}
[policies.hoists]
family = "hoist"
life = {{ shape = 3, scale = "5760 h" }}
candidates = ["2400 h"]
{WEARS}
[policies.presses]
family = "press"
life = {{ shape = 3, scale = "5760 h" }}
candidates = ["2400 h"]
{WEARS}
[policies.rounds]
model = "pooled_defects"
family = "door"
defect_rate = "0.005/d"
mean_delay = "60 d"
inspection.cost = 80
preventive.cost = 500
corrective.cost = 3000
candidates = ["30 d"]
"""
ASSETS = """
asset_id,family,installed_on,shifts
S1,saw,2010-01-01,
S2,saw,2024-07-02 12:00,
V1,van,2023-01-01,
V2,van,2023-01-01,
V3,van,2023-01-01,
H1,hoist,2010-01-01,1
H2,hoist,2010-01-01,3
H3,hoist,2010-01-01,3
H4,hoist,2024-12-01,3
R1,press,2010-01-01,3
D1,door,2010-01-01,1
D2,door,2010-01-01,1
"""
ORDERS = """
order_id,asset_id,kind,started_at,downtime_hours,stopped,cost,component,cause,finding
1,S1,corrective,2023-03-01 08:00,2,,5000,motor,wear,
2,S1,corrective,2024-03-01 08:00,2,,100,motor,Wear,
2,S1,corrective,2024-03-02 08:00,3,,200,motor,wear,
3,S1,corrective,2024-03-12 10:00,1,,700,belt,misuse,
4,S1,corrective,2024-03-15 10:00,1,,,,,ok
5,S1,corrective,2024-03-23 10:00,,,,guard,,
6,S1,preventive,2024-06-01 08:00,4,,500,,,
7,S1,ignore,2024-07-01 08:00,4,,9000,,,
8,S1,corrective,2024-08-01 08:00,,no,,guard,,
,H1,corrective,2024-06-01 08:00,4,,,,,
,H2,preventive,2019-12-01 08:00,4,,,,,
,R1,preventive,2024-01-01 08:00,4,,,,,
,R1,corrective,2024-12-01 08:00,4,,,,,
,V1,preventive,2024-01-01,,,,,,
,V1,service,2024-02-01,,,-100,,,
,V1,corrective,2024-03-01,,no,400,,,
,D1,corrective,2024-05-01,,no,300,,jam,
,D1,corrective,2024-05-02,,no,100,,rust,
,D2,corrective,2024-05-03,,no,-350,,warranty,
,R1,corrective,2024-05-01,,no,100,,leak,
,R1,corrective,2024-05-02,,no,-150,,warranty,
,V2,preventive,2024-01-01,,,,,,
,V3,preventive,2023-06-01,,,,,,
,D1,inspection,2024-12-01 08:00,,,,,,ok
,D2,inspection,2024-12-02 08:00,,,,,,ok
"""
READINGS = """
asset_id,read_at,reading
V1,2024-01-01,36500
V1,2024-01-11,41500
V1,2024-04-20,51500
V1,2024-12-31,52000
V2,2024-01-01,36500
V2,2024-12-31,43800
V3,2023-06-01,15000
V3,2023-07-01,16000
V3,2024-12-31,16000
"""
DESCRIPTIONS = {
    "LAMINAS gastas": "blade",
    "ups fault, then the blade": "blade",
    "UPS fault": "battery",
    "both CVs": "battery",
    "will not start up": None,
    "o ring (split)": "ring",
    "ring o": None,
    "bladeless": None,
}


def simulated_kilns():
    """Twenty-four kilns that age alike, of which three are old, and one young one that is bad."""
    rng = np.random.default_rng(5)
    assets, orders = ["asset_id,family,installed_on"], ["asset_id,kind,started_at,cost"]
    for number, age in enumerate([25] * 3 + [*np.linspace(0, 8, 21)]):
        installed = datetime(2020, 1, 1) - timedelta(days=int(365 * age))
        assets.append(f"K{number:02},kiln,{installed:%F}")
        low, high = age**2, (age + 5) ** 2
        count = rng.poisson((high - low) / 5 * (5 if number == 10 else 1))
        for years in np.sqrt(rng.uniform(low, high, count)):
            orders.append(f"K{number:02},corrective,{installed + timedelta(365 * years):%F %R},100")
    return {"kilns": "\n".join(assets), "kiln_orders": "\n".join(orders)}


@pytest.fixture(scope="module")
def fleet(tmp_path_factory):
    described = "asset_id,family,kind,started_at,component,description\n" + "".join(
        f'M1,mill,corrective,2024-02-{day:02},,"{text}"\n'
        for day, text in enumerate(DESCRIPTIONS, 1)
    )
    described += "M1,mill,corrective,2024-03-01,blade,the UPS\n"
    files = {"assets": ASSETS, "orders": ORDERS, "readings": READINGS, "described": described}
    return Fleet(tmp_path_factory.mktemp("losses"), SETTINGS, **files, **simulated_kilns()).run()


def test_a_repeat_counts_from_the_end_of_the_last_failure(fleet):
    assert fleet.rows(
        "select started_at::date::text, orders, cost, failure, is_repeat from outages "
        "where asset_id = 'S1' order by 1"
    ) == [
        ("2023-03-01", 1, 5000, True, False),
        ("2024-03-01", 1, 300, True, False),
        ("2024-03-12", 1, 700, True, True),
        ("2024-03-15", 1, None, False, False),
        ("2024-03-23", 1, None, True, False),
        ("2024-06-01", 1, 500, False, False),
    ]


def test_the_pareto_counts_an_order_once_and_leaves_the_unknown_null(fleet):
    query = (
        "select name, failures, downtime_hours, cost, cost_share from loss_pareto "
        "where family = 'saw' and dimension = ? order by rank"
    )
    assert fleet.rows(query, "component") == [
        ("belt", 1, 1, 700, 0.7),
        ("motor", 1, 5, 300, 0.3),
        ("(none)", 1, 1, None, None),
        ("guard", 2, None, None, None),
    ]
    assert [row[:2] for row in fleet.rows(query, "cause")] == [
        ("misuse", 1),
        ("wear", 1),
        ("(none)", 3),
    ]


def test_credits_keep_the_shares_between_0_and_1(fleet):
    query = (
        "select name, cost, cost_share, note from loss_pareto "
        "where family = ? and dimension = 'cause' order by rank"
    )
    left_out = "The shares leave out the names whose credits outweigh their costs."
    in_credit = "Its credits outweigh its costs, so it has no share."
    assert fleet.rows(query, "door") == [
        ("jam", 300, 0.75, left_out),
        ("rust", 100, 0.25, left_out),
        ("warranty", -350, None, in_credit),
    ]
    assert fleet.rows(query, "press") == [
        ("leak", 100, None, "The family's net corrective cost is not above 0."),
        ("(none)", None, None, "None of its orders has a cost."),
        ("warranty", -150, None, in_credit),
    ]


def test_key_figures(fleet):
    figures = fleet.row("select * exclude (family) from maintenance_kpis where family = 'saw'")
    assert figures == pytest.approx((6, 1 / 6, 1 / 3, 1 / 3, 1500, 1500 / 1.5, 0.1), rel=0.002)
    unpriced = "select planned_cost_share, cost, cost_to_value from maintenance_kpis"
    assert fleet.row(f"{unpriced} where family = 'hoist'") == (None, None, None)
    assert fleet.row(f"{unpriced} where family = 'van'")[:2] == (None, 300), "a credit has no share"


def test_components_from_descriptions_take_the_spelling_of_the_log(fleet):
    found = fleet.rows("select description, component from work_orders where family = 'mill'")
    assert dict(found) == DESCRIPTIONS | {"the UPS": "blade"}


def test_age_explains_the_old_bad_actors_and_not_the_young_one(fleet):
    marked = fleet.rows(
        "select asset_id, coalesce(note like 'Its age explains%', false) from bad_actors "
        "where bad_actor and family = 'kiln' order by 1"
    )
    assert marked == [("K00", True), ("K01", True), ("K02", True), ("K10", False)]
    failures, expected, excess = fleet.row(
        "select failures, expected_failures, excess_cost_per_year from bad_actors "
        "where asset_id = 'K10'"
    )
    assert 0.8 < excess / ((failures - expected) * 100 / 5) < 1


@pytest.mark.parametrize(
    ("asset_id", "due_on", "overdue", "note"),
    [
        ("H1", date(2025, 3, 28), False, None),  # 300 days on one shift
        ("H2", date(2020, 3, 10), True, None),  # from before the window
        ("H3", date(2025, 1, 1), False, "no renewal"),
        ("H4", date(2025, 3, 11), False, "installation"),
        ("R1", date(2024, 4, 10), True, "only patch"),
        ("V1", date(2024, 3, 1), True, None),  # the day on which its meter passed 46,500
        ("V2", date(2025, 5, 15), False, None),  # 2,700 km to go, at 20 a day
        ("V3", None, False, "never"),
        ("D1", date(2024, 12, 31), True, None),
        ("D2", date(2025, 1, 1), False, None),
    ],
)
def test_work_falls_due_on_each_assets_own_clock(fleet, asset_id, due_on, overdue, note):
    *found, text = fleet.row(
        "select due_on, overdue, note from work_due where asset_id = ?", asset_id
    )
    assert found == [due_on, overdue]
    assert note in text if note else text is None


@pytest.mark.parametrize(
    ("keys", "complaint"),
    [
        ("belt = []", "at least one word"),
        ('belt = ["--"]', "no letter or digit"),
        ('belt = "a"\nBELT = "b"', "one component"),
        ('"(all)" = "a"', "cannot name a component"),
    ],
)
def test_useless_keywords_are_refused(tmp_path, keys, complaint):
    with pytest.raises(SettingsError, match=f"components.*{complaint}"):
        Fleet(tmp_path, f"[components]\n{keys}").run()
