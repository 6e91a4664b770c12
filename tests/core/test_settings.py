from datetime import date

import pytest

from fleetlife.errors import SettingsError
from fleetlife.settings.loading import load_settings, parse_settings


def test_durations_rates_and_parts_become_numbers():
    policy = parse_settings("""
        [policies.inspection]
        mean_delay = "2 w"
        defect_rate = "12/d"
        corrective = { cost = { labour = 800, parts = 200.5 }, downtime = "90 min" }
    """).policies["inspection"]
    assert (policy.mean_delay_hours, policy.defect_rate_per_hour) == (336, 0.5)
    assert (policy.corrective.cost, policy.corrective.downtime_hours) == (1000.5, 1.5)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ('\n[policies.inspection]\nmean_dealy = "3 d"', ["line 3", "mean_dealy", '"mean_delay"']),
        ("horizon = 90", ["horizon", '"30 d"']),
        ('horizon = "1,200 d"', ["horizon", "decimal mark"]),
        ("confidence = 95", ["confidence", "less than 1"]),
        ("confidence = nan", ["confidence"]),
        ('families.pump.base_life = "87600 y"', ["base_life", "unit"]),
        ('as_of = "31/12/2024"', ["as_of", "2024-12-31"]),
        ('timezone = "America/Recif"', ["timezone", "ecife"]),
        ("as_of = 2020-01-01\nobserved_from = 2021-01-01", ["observed_from", "as_of"]),
        ("[families.Pump]\n[families.pump]", ["Pump", "one family"]),
        ("horizon = “90 d”", ["line 1", "curly quotes"]),
        ("a = " + "[" * 5000 + "]" * 5000, ["deep"]),
        ("a = " + "[" * 101 + "]" * 101, ["deep"]),
    ],
    ids=lambda value: str(value)[:20],
)
def test_a_mistake_names_its_place_and_the_remedy(text, words):
    with pytest.raises(SettingsError) as raised:
        parse_settings(text)
    assert [word for word in words if word not in str(raised.value)] == []


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_the_file_opens_as_windows_editors_save_it(tmp_path, encoding):
    path = tmp_path / "fleetlife.toml"
    path.write_bytes('as_of = "2024-05-06"\r\n[families."câmara"]\r\n'.encode(encoding))
    settings = load_settings(path)
    assert (settings.as_of, list(settings.families)) == (date(2024, 5, 6), ["câmara"])


def test_the_default_fitter_is_auto():
    assert parse_settings("").fitter == "auto"
