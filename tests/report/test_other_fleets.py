"""Fleets that lack something, and names that look like markup."""

import csv
import io
import re
from datetime import datetime, timedelta

import pytest

from fleetlife.text_safety import spreadsheet_safe
from tests.support import Fleet

BROKEN = re.compile(r"\b(NaN|undefined|null|Infinity|false)\b|no such page")
NAMES = ("</script><b>belt", "__proto__", "<!--<script>", "50% a/b #1 &amp; \"x\" 'é' %{y}")
PART = "<i>seal</i>"
FORMULAS = ("=<b>1</b>/#2", "=1+1", "@SUM(A1)", "+a", "-b", "-12", 'a,"é"')

WHAT_IF = """
    [policies."<b>well</b>"]
    model = "age_replacement"
    life = { shape = 3.007, scale = "7345.885 h" }
    preventive = { cost = 1164.04, downtime = "4 h" }
    corrective = { cost = 21842.02, downtime = "16 h" }
    current = "720 h"
"""
SYSTEM = """
    [systems."<b>line</b>"]
    diagram = { series = ["<b>A</b>", "__proto__"] }
    operating = "90 min"
    turnaround = "30 min"
    tolerance = "15 min"
    blocks."<b>A</b>" = { mtbf = "500 h", repair = { mean = "1 h" } }
    blocks.__proto__ = { mtbf = "900 h", repair = { mean = "1 h" } }
"""


def orders(families, *, hours_down, component=""):
    """Each family's one asset fails ten times, about every 40 days."""
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(["asset_id", "family", "component", "kind", "started_at", "downtime_hours"])
    for family in families:
        for number in range(10):
            start = datetime(2023, 1, 1) + timedelta(days=40 * number + number**2 % 7)
            writer.writerow([f"{family} 1", family, component, "corrective", start, hours_down])
    return text.getvalue()


def assert_whole(texts):
    for fragment, text in texts.items():
        assert not BROKEN.search(text), fragment


@pytest.fixture(scope="module")
def odd_names(tmp_path_factory):
    settings = f"""
        currency = "<b>R$</b>"
        fitter = "fast"
        [policies.replacement]
        preventive = {{ cost = 100, downtime = "1 h" }}
        corrective.cost = 900
        {WHAT_IF}{SYSTEM}
    """
    root = tmp_path_factory.mktemp("names") / "R&D's fleet"
    return Fleet(root, settings, orders=orders(NAMES, hours_down=5, component=PART)).run()


@pytest.fixture(scope="module")
def odd_orders(tmp_path_factory):
    """The first asset fails far more than the others."""
    settings = """
        fitter = "fast"
        [policies."<b>rounds</b>"]
        model = "age_replacement"
        family = "<i>kiln</i>"
        life = { shape = 3, scale = "60 d" }
        preventive.cost = 100
        corrective.cost = 900
    """
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    text.write("asset_id,family,kind,started_at,cost,component,cause,description\n")
    for asset in FORMULAS:
        for day in range(0, 300, 6 if asset == FORMULAS[0] else 100):
            start, part = datetime(2023, 1, 1) + timedelta(day), "<b>rim</b>" if day % 4 else PART
            named = (part, "<b>wear</b>", "<img src=x>")
            writer.writerow([asset, "<i>kiln</i>", "corrective", start, 900, *named])
    return Fleet(tmp_path_factory.mktemp("orders"), settings, orders=text.getvalue()).run()


def test_names_stay_text(open_report, odd_names):
    report = open_report(odd_names)
    assert report.page.locator(".masthead p a").inner_text() == "R&D's fleet"
    for name in NAMES:
        report.go("#families").follow(name)
        report.page.get_by_role("button", name=PART).click()
        assert f"Life of {PART}" in report.text()
        assert report.column("Asset by asset") == [f"{name} 1"]
        assert report.page.locator("b, i").count() == 0
    assert report.go("#systems").follow("<b>line</b>").column("The blocks that matter most") == [
        "<b>A</b>",
        "__proto__",
    ]


def test_names_stay_text_in_a_chart(open_report, odd_names):
    report = open_report(odd_names).go("#recommendations").follow("What-if: <b>well</b>")
    chart = report.page.get_by_role("img", name="Cost a year")
    assert chart.locator(".ytitle").text_content() == "Cost a year (<b>R$</b>)"
    chart.evaluate("chart => Plotly.Fx.hover(chart, [{ curveNumber: 0, pointNumber: 3 }])")
    assert chart.locator(".hovertext").text_content().endswith("<b>R$</b>")


def test_names_stay_text_on_the_pages_of_losses_and_of_an_asset(open_report, odd_orders):
    report = open_report(odd_orders).go("#overview")
    text = report.text()
    assert f"<i>kiln</i>: Find out why {FORMULAS[0]} keeps failing." in text
    assert f'Start with the component "{PART}".' in text
    assert_whole(report.every_page())
    assert report.problems == []
    report.go("#due").follow(FORMULAS[0])
    assert report.column("Orders", 5)[0] == "<b>wear</b>: <img src=x>"
    lanes = report.page.get_by_role("img", name="time line").locator(".ytick").all_text_contents()
    assert f"Repair: {PART}" in lanes


def test_saved_text_is_never_a_formula(open_report, odd_orders):
    saved = open_report(odd_orders).go("#due").saved("Jobs")
    assert {row["Asset"] for row in saved} == set(map(spreadsheet_safe, FORMULAS))
    assert "'=1+1" in {row["Asset"] for row in saved}


def test_the_page_itself_forbids_other_hosts(odd_names):
    html = (odd_names.root / "report" / "index.html").read_text(encoding="utf-8")
    (policy,) = re.findall(r'<meta http-equiv="Content-Security-Policy" content="(.*?)">', html)
    sources = {source for rule in policy.split(";") for source in rule.split()[1:]}
    assert policy.startswith("default-src 'none';")
    assert {s for s in sources if "sha256" not in s} == {"'none'", "'unsafe-inline'", "data:"}
    assert html.count("* plotly.js v") == 1


def test_a_what_if_needs_no_family(open_report, tmp_path):
    texts = open_report(Fleet(tmp_path, WHAT_IF).run()).every_page()
    assert_whole(texts)
    assert "what-if <b>well</b>: Renew every" in texts["#overview"]
    assert "instead of every 30 days" in texts["#what-if/%3Cb%3Ewell%3C%2Fb%3E"]


def test_an_empty_fleet_says_where_to_start(open_report, tmp_path):
    texts = open_report(Fleet(tmp_path, "as_of = 2024-01-01").run()).every_page()
    assert_whole(texts)
    assert "Put work orders or lifetimes in inbox/" in texts["#overview"]


def test_lifetimes_alone_give_a_plot(open_report, tmp_path):
    lives = "family,age_hours,failed,failed_by_hours\nidle,900,false,\nonce,70,true,\n"
    for hours in (100, 200, 300, 400, 500):
        lives += f"fan,{hours},true,\ncrack,{hours},true,{hours + 150}\n"
    report = open_report(Fleet(tmp_path, lifetimes=lives).run())
    texts = report.every_page()
    assert_whole(texts)
    assert "no life to fit" in texts["#family/idle"]
    assert "cannot be points" in texts["#family/crack"]
    traces = report.go("#family/fan").traces("Weibull probability plot")
    (points,) = (trace for trace in traces if trace.get("name") == "Failures")
    # Bernard's median ranks for five failures, as in any table of them.
    shares = [re.search(r"[\d.]+", text).group() for text in points["hovertext"]]
    assert shares == ["13", "31.5", "50", "68.5", "87"]


def test_unknown_downtime_is_never_full_availability(open_report, tmp_path):
    fleet = Fleet(
        tmp_path,
        timed=orders(["pump"], hours_down=240),
        untimed=orders(["fan"], hours_down=""),
    ).run()
    report = open_report(fleet).go("#overview")
    share = fleet.value("select availability from family_availability where family = 'pump'")
    assert f"{share:.2%}" in report.card_text("Fleet availability")
    assert "1 of 2 families" in report.card_text("Fleet availability")
    assert "A plan needs installed_on" in report.go("#plan").card_text("Replacement spend")
    texts = report.every_page()
    assert_whole(texts)
    assert "Availability is not known. Most corrective orders" in texts["#family/fan"]
    assert "for want of a base life: fan 1" in texts["#family/fan"]
    assert "pump 1" not in texts["#family/fan"]


def test_credits_give_no_share_beyond_the_whole(open_report, tmp_path):
    rows = [("rim", 60)] * 5 + [("hub", 100), ("tyre", -350)]
    text = "asset_id,family,kind,started_at,component,cost\n" + "".join(
        f"V1,van,corrective,2024-01-{day:02},{part},{cost}\n"
        for day, (part, cost) in enumerate(rows, 1)
    )
    fleet = Fleet(tmp_path, orders=text).run()
    assert "repair cost by component: rim 75%, hub 25%\n" in fleet.result.summary
    report = open_report(fleet).go("#overview")
    assert "It took 75% of the family's repair cost" in report.text()
    for page in ("#losses", "#family/van"):
        assert report.go(page).column("By part", 2) == ["75%", "25%", "\N{EN DASH}"]
        assert "leave out those whose credits" in report.card_text("By part")


@pytest.fixture(scope="module")
def register_alone(tmp_path_factory):
    settings = """
        as_of = 2024-12-31
        plan = { budget = 100, years = 3 }
        families.van.base_life = "5 y"
    """
    assets = """
        asset_id,family,installed_on,replacement_cost
        fits,van,2010-01-01,80
        waits,van,2011-01-01,70
        dear,van,2010-01-01,500
        unpriced,van,2010-01-01,
        undated,van,,50
    """
    return Fleet(tmp_path_factory.mktemp("register"), settings, assets=assets).run()


def test_a_register_alone_leaves_the_failures_unknown(open_report, register_alone):
    assert "breakdowns: unknown, as the log has no orders" in register_alone.result.summary
    assert "no orders" in register_alone.value("select note from bad_actors limit 1")
    assert register_alone.value("select planned_renewals from spares_forecast") is None
    texts = open_report(register_alone).every_page()
    assert "Its breakdowns are unknown" in texts["#family/van"]
    assert any(fragment.startswith("#asset/") for fragment in texts)
    assert [fragment for fragment, text in texts.items() if "Failures" in text] == []


def test_a_plan_says_what_its_spend_leaves_out(open_report, register_alone):
    report = open_report(register_alone).go("#overview")
    summary = report.card_text("Replacement spend")
    assert "150\nfor 2 assets, 2025 to 2027" in summary
    assert (
        "Not included: 1 asset (500) that the budget cannot fit; 1 asset due with no known cost; "
        "1 asset of unknown remaining life."
    ) in summary
    assert report.go("#plan").column("Due, but left out of the plan") == ["dear", "unpriced"]
    assert_whole(report.every_page())
