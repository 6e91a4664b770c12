"""What the first screen says, read in the summary, which prints the same findings."""

import tomllib
from datetime import date, timedelta

import pytest

from tests.support import Fleet

HEADER = "asset_id,family,kind,started_at,downtime_hours,cost,description\n"
# Failures this regular would look like wear.
NO_AGES = "[policies.replacement]\nlife = { shape = 1, scale = '9 d' }"


def day(number):
    return date(2020, 1, 1) + timedelta(number)


def said(fleet):
    return " ".join(fleet.result.summary.split())


@pytest.fixture(scope="module")
def trailing_off(tmp_path_factory):
    """Two years of 200 repairs, ten of them dear, and one stray order two years later."""
    rows = [
        f"T{n % 4},truck,corrective,{day(n * 7 // 2)},,{9000 if n % 20 == 0 else 100},"
        f"{'Hose burst' if n % 3 else 'Replaced the pump'}\n"
        for n in range(200)
    ]
    orders = HEADER + "".join(rows) + f"T0,truck,corrective,{day(1500)},,100,\n"
    return Fleet(tmp_path_factory.mktemp("trailing"), "min_failures = 500", orders=orders).run()


def test_a_thin_last_year_gives_way_to_the_whole_log(trailing_off):
    text = said(trailing_off)
    assert "Where it goes: 109,100 spent, 201 breakdowns since 1 Jan 2020" in text
    assert "Review the 10 dearest breakdowns. At 9,000 or more each, they took 82%" in text
    assert "truck: Check the log from 27 Nov 2021 to 9 Feb 2024." in text
    assert trailing_off.value("select orders from maintenance_kpis") == 1


def test_the_lines_to_paste_are_settings(trailing_off):
    summary = trailing_off.result.summary
    lines = summary[summary.index("[components]") :].split("\n")[:4]
    assert tomllib.loads("\n".join(lines))["components"]["hose"] == ["hose"]


def test_many_families_fit_one_screen_and_the_most_downtime_comes_first(tmp_path):
    """In each family one asset of six fails ten times as often. Its orders are logged twice."""
    rows = [
        f"F{family}-{asset},family {family},corrective,{day(n)} 01:00,{1 + family / 2},,\n" * 2
        for family in range(8)
        for asset in range(6)
        for n in range(asset, 360, 12 if asset == 0 else 120)
    ]
    fleet = Fleet(tmp_path, f'fitter = "fast"\n{NO_AGES}', orders=HEADER + "".join(rows)).run()
    assert len(fleet.result.summary.splitlines()) <= 45
    assert "1. family 7: Find out why F7-0 keeps failing. It failed 30 times" in said(fleet)
    assert 'horizon = "30 d"' in said(fleet)
    assert "repair downtime by asset: F7-0 135 h," in said(fleet)
