"""The demo's report in Chromium, against the published tables."""

import math
import re

import numpy as np
import pytest

FIRST_SCREEN = ("Do this", "Where it goes", "What is coming", "What one more input would unlock")
OVERFLOW = "document.documentElement.scrollWidth - document.documentElement.clientWidth"


@pytest.fixture
def report(open_report, demo):
    return open_report(demo)


@pytest.fixture
def overview(report):
    return report.go("#overview")


def named(traces, start):
    (trace,) = (each for each in traces if (each.get("name") or "").startswith(start))
    return trace


def test_the_four_answers_fit_a_laptop_screen(overview):
    for title in FIRST_SCREEN:
        box = overview.card(title).bounding_box()
        assert box["y"] + box["height"] <= 768, title
    assert overview.card("Where it goes").locator(".js-plotly-plot").count() == 2


def test_fleet_availability_is_weighted_by_calendar_hours(overview, demo):
    share = demo.value("""
        select sum(availability * calendar_hours) / sum(calendar_hours)
        from monthly_availability where year(month) = 2025
    """)
    assert f"{share:.2%}" in overview.card_text("Fleet availability")
    trend = named(overview.traces("Availability by month"), "Trend")
    assert trend["y"][-1] == pytest.approx(100 * share, abs=1e-4)


def test_what_is_coming_has_the_worst_asset_and_the_forecasts_record(overview, demo):
    worst, failures = demo.row(
        "select arg_max(asset_id, expected_failures), sum(expected_failures) from failure_risk "
        "where component = '(all)'"
    )
    text = overview.card_text("What is coming")
    assert f"{failures:.0f} breakdowns" in text
    assert f"Most at risk\n{worst}" in text
    assert "past dates" in text


def test_a_saved_table_has_plain_numbers(overview, demo):
    (pump,) = (row for row in overview.saved("Families") if row["Family"] == "pump")
    found = float(pump["Availability"]), float(pump["Running between failures (hours)"])
    query = "select availability, mtbf_hours from family_availability where family = 'pump'"
    assert found == pytest.approx(demo.row(query), rel=1e-4)


def test_spend_is_drawn_against_the_budget(overview, demo):
    traces = overview.traces("Replacement spend by year")
    bars = [trace for trace in traces if trace.get("type") == "bar"]
    drawn = dict(zip(bars[0]["x"], np.sum([bar["y"] for bar in bars], axis=0), strict=True))
    planned = demo.rows(
        "select planned_year, sum(cost) from replacement_plan where planned_year > 0 group by all"
    )
    assert {year: cost for year, cost in drawn.items() if cost} == dict(planned)
    assert named(traces, "Budget")["y"][0] == demo.value("select yearly_budget from fleet_info")


def test_the_losses_are_those_of_the_tables(report, demo):
    cost = demo.value("select sum(cost) from maintenance_kpis")
    assert f"{cost / 1e6:.2f}M EUR spent" in report.go("#overview").card_text("Where it goes")
    drawn = np.sum([bars["y"][-12:] for bars in report.traces("Cost by month")])
    assert drawn == pytest.approx(cost, rel=1e-4)
    causes = demo.rows(
        "select replace(name, '(none)', 'not named') from loss_pareto where dimension = 'cause' "
        "group by name order by sum(cost) desc limit 10"
    )
    assert report.go("#losses").column("By cause") == [name for (name,) in causes]


def test_the_findings_are_the_summarys_and_lead_to_their_evidence(report, demo):
    summary = " ".join(demo.output.stdout.split())
    findings = report.go("#overview").card("Do this").locator("li")
    said = [" ".join(text.split()) for text in findings.all_inner_texts()]
    assert [text for text in said if text not in summary] == []
    overdue = demo.value("select count(*) from work_due where overdue")
    saving = demo.value(
        "select saving_per_year from policies where policy = 'seals' and recommended"
    )
    wanted = {
        f"Catch up on {overdue} overdue jobs": f"Overdue\n{overdue}\n",
        f"It saves about {round(24 * saving, -4):,.0f} EUR": f"is {24 * saving:,.0f} EUR less",
        "air handler: Rethink the preventive work": "Preventive without effect",
        "boarding bridge: Find out why repairs do not hold": "Rework",
        "Find out why BR-09 keeps failing": "bad actor",
    }
    addresses = findings.locator("a").evaluate_all("all => all.map(a => a.hash)")
    for text, address, (words, evidence) in zip(said, addresses, wanted.items(), strict=True):
        assert words in text
        assert evidence in report.go(address).text()


def test_an_asset_has_its_history_its_failures_and_its_dates(report, demo):
    report.go("#family/pump").card("Jobs").locator("a.asset").first.click()
    asset, due_on = demo.row(
        "select asset_id, due_on from work_due where family = 'pump' order by 2, 1 limit 1"
    )
    report.page.get_by_role("heading", level=1, name=asset).wait_for()
    assert report.column("Work due")[0].startswith(f"{due_on.day} {due_on:%b %Y}")
    days = "select started_at::date::text from {} and asset_id = ? order by 1"
    *lanes, _due = report.traces("Orders on a time line")
    marked = sorted((day,) for lane in lanes for day in lane["x"])
    assert marked == demo.rows(days.format("work_orders where true"), asset)
    usual, own = report.traces("Cumulative failures")
    failed = demo.rows(days.format("outages where failure"), asset)
    assert [(day,) for day in own["x"][1:-1]] == failed
    expected = demo.value("select expected_failures from bad_actors where asset_id = ?", asset)
    assert usual["y"][-1] == pytest.approx(expected, rel=0.01)


def test_a_long_table_shows_the_rest_when_asked(report, demo):
    card = report.go("#family/pump").card("Asset by asset")
    card.get_by_role("button", name="Show all").click()
    assets = demo.value("select count(*) from remaining_life where family = 'pump'")
    assert len(report.column("Asset by asset")) == assets


def test_the_work_due_is_saved_whole_or_as_filtered(report, demo):
    report.go("#due")
    saved = [(row["Asset"], row["Due"], row["Overdue"]) for row in report.saved("Jobs")]
    query = "select asset_id, due_on::text, if(overdue, 'yes', 'no') from work_due"
    assert sorted(saved) == sorted(demo.rows(query))
    report.card("Jobs").get_by_role("searchbox").fill("gearbox")
    assert {row["Family"] for row in report.saved("Jobs")} == {"gearbox"}


def test_a_family_has_its_charts_drawn(report):
    report.go("#overview").follow("baggage belt")
    for label in (
        "Weibull probability plot",
        "Cost a year",
        "Hours down a year",
        "Utility",
        "Availability by month",
        "useful life ends",
    ):
        chart = report.page.get_by_role("img", name=label).first
        assert chart.locator(".trace path").count() > 0, label
        assert chart.locator(".ytitle").text_content(), label
    assert "Sensitivity" in report.text()


def test_the_recommendation_and_its_marks_are_on_the_calendar(report, demo):
    days, saving = demo.row(
        "select interval_days, saving_per_year from policies where policy = 'seals' and recommended"
    )
    today = demo.value(
        "select interval_days from policies where policy = 'seals' and objective = 'current'"
    )
    report.go("#family/pump").page.get_by_role("button", name="seal").click()
    assert f"Renew seal every {days:.0f} days, instead of every {today:.0f} days." in report.text()
    assert f"{saving:,.0f} EUR less than today" in report.text()
    for label in ("Cost a year", "Hours down a year"):
        traces = report.traces(label)
        assert named(traces, "Recommended")["x"] == pytest.approx([days], rel=1e-4)
        assert named(traces, "Today")["x"] == pytest.approx([today], rel=1e-4)


def test_the_plots_bounds_meet_the_published_bounds_of_the_scale(report, demo):
    """The scale is the age at which the height is 0, so the upper bound gets there first."""
    (low,) = demo.row("""
        select scale_low_hours from lifetime_fits
        where family = 'pump' and component = 'seal' and distribution = 'weibull'
    """)
    traces = report.go("#family/pump/seal").traces("Weibull probability plot")
    upper = named(traces, "95% bounds")
    assert math.exp(np.interp(0, upper["y"], np.log(upper["x"]))) == pytest.approx(
        low / 24, rel=2e-3
    )


def test_a_ranking_and_a_system_are_shown(report, demo):
    assert report.go("#family/fuel%20valve").column("Ranking of the candidates")[0] == "1"
    report.go("#systems").follow("hydraulics")
    shares = demo.rows("select 100 * dispatch_reliability from system_trips order by trip")
    assert report.traces("Next departure on time")[0]["y"] == pytest.approx(np.ravel(shares))
    blocks = demo.rows("select block from system_blocks order by dispatch_gain desc")
    assert report.column("The blocks that matter most") == [block for (block,) in blocks]


def test_a_family_without_a_recommendation_says_what_to_supply(report):
    text = report.go("#family/forklift").text()
    assert "What to supply for a recommendation" in text
    assert "point to wear, but cannot show it. If its shape is known, supply life" in text


def test_the_vans_age_and_their_economic_life_is_the_least_of_its_curve(report, demo):
    report.go("#family/service%20van")
    (bars,) = report.traces("Failures a year by age")
    rates = demo.rows("select failures_per_year from age_profile where family = 'service van'")
    assert bars["y"] == pytest.approx(np.ravel(rates), rel=1e-4)
    assert "worse with age: at twice the km" in report.card_text("Does it get worse?")
    years, cost = demo.row(
        "select replace_at_years, cost_per_year from economic_life where family = 'service van'"
    )
    assert f"Replace it at {years:.1f} years" in report.card_text("When to buy the next")
    curve = named(report.traces("Yearly cost against the age of replacement"), "In all")
    assert min(curve["y"]) == pytest.approx(cost, rel=1e-3)


def test_tables_sort_by_value_and_filter(report, demo):
    card = report.go("#families").card("All families")
    header = card.get_by_role("button", name="Running between failures")
    order = "select family from family_availability order by mtbf_hours {} nulls last, family"
    for direction in ("desc", "asc"):
        header.click()
        expected = [family for (family,) in demo.rows(order.format(direction))]
        assert report.column("All families") == expected
    card.get_by_role("searchbox").fill("BELT")
    assert report.column("All families") == ["baggage belt"]


def test_every_page_is_whole(report):
    texts = report.every_page()
    assert len(texts) > 15
    for fragment, text in texts.items():
        assert not re.search(r"\b(NaN|undefined|null|Infinity|false)\b|no such page", text), (
            fragment
        )


@pytest.mark.parametrize(
    "fragment", ["#family/nothing", "#asset/pump/x", "#losses/x", "#family/%E0", "#constructor"]
)
def test_a_stale_address_leads_back(report, fragment):
    assert "no such page" in report.go(fragment).text()


def test_it_fits_a_phone(report):
    report.page.set_viewport_size({"width": 360, "height": 740})
    for fragment in (
        "#plan",
        "#asset/pump/PU-01",
        "#family/fuel%20valve",
        "#due",
        "#losses",
        "#overview",
    ):
        assert report.go(fragment).page.evaluate(OVERFLOW) == 0, fragment


def test_paper_gets_charts_that_fit_and_whole_tables(report, demo):
    report.go("#plan").page.evaluate("""addEventListener("beforeprint", () => {
        window.cells = [...document.querySelectorAll("td")].map((cell) => cell.textContent);
        window.edges = [...document.querySelectorAll(".main-svg")]
            .map((svg) => svg.getBoundingClientRect().right);
    })""")
    assert report.page.pdf(format="A4").startswith(b"%PDF")
    a4_within_margins = (210 - 2 * 14) / 25.4 * 96
    assert 0 < max(report.page.evaluate("edges")) <= a4_within_margins
    planned = {asset for (asset,) in demo.rows("select asset_id from replacement_plan")}
    assert planned <= set(report.page.evaluate("cells"))


def test_a_familys_address_opens_directly(report):
    report.page.goto("about:blank")
    report.page.goto(f"{report.url}#family/pump/seal")
    assert report.card("Life of seal").locator(".trace .point").count() > 20
