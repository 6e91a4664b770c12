"""`fleetlife elicit`, driven through its prompts."""

import re
import signal
import subprocess
import sys
import tomllib

import numpy as np
import pytest
from typer.testing import CliRunner

from fleetlife.cli.app import app
from fleetlife.cli.dialogue.decision import Decision
from fleetlife.cli.dialogue.wording import Wording, read_chance
from fleetlife.errors import SettingsError
from fleetlife.folder import FleetFolder
from fleetlife.models.choice.criteria import Span
from tests.choice.valve import CANDIDATE_DAYS, VALVE_RATES
from tests.support import Fleet

VALVE = """\
currency = "BRL"

# Rodrigues's valve
[policies.valve]
model = "hidden_failure"
defect = { shape = 3, scale = "1200 d" }
mean_delay = "300 d"
miss = 0.1  # from the last audit
inspection = { cost = 15, crew = 2 }
preventive = { cost = 25, crew = 3 }
corrective = { cost = 60, crew = 5 }
demand = { rate = "0.016666667/d", cost = 400 }
candidates = { from = "15 d", to = "390 d", step = "15 d" }
"""
WELL = """\
[policies.well]
model = "age_replacement"
life = { shape = 3.007, scale = "7345.885 h" }
preventive = { cost = 1164.04, downtime = "4 h" }
corrective = { cost = 21842.02, downtime = "16 h" }
"""
ACTIONS = """\
[policies.replacement]
preventive = { cost = 1000, downtime = "4 h" }
corrective = { cost = 20000, downtime = "16 h" }
candidates = ["1000 h", "2000 h", "3000 h", "4000 h"]
"""
# Where the well paper's two curves pass through 0.5, 0.75 and 0.25, and then its weights.
WELL_ANSWERS = ["n", "no", "A", "7,752", "7221", "8660", "14.14", "13.56 h", "15.13", "30%", "0.6"]


def elicit(fleet, policy, *options, answers=()):
    arguments = ["elicit", policy, str(fleet.root), *options]
    typed = "".join(f"{answer}\n" for answer in answers)
    result = CliRunner().invoke(app, arguments, input=typed, catch_exceptions=False)
    assert result.exit_code == 0
    return result.output


def settings_text(fleet):
    return (fleet.root / "fleetlife.toml").read_text(encoding="utf-8")


def saved(fleet, policy):
    return tomllib.loads(settings_text(fleet))["policies"][policy]


class Session:
    """The real command in a process of its own, read up to each prompt."""

    def __init__(self, *arguments):
        self.process = subprocess.Popen(
            [sys.executable, "-m", "fleetlife", "elicit", *map(str, arguments)],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
        )

    def read_until(self, prompt):
        text = ""
        while not text.endswith(prompt) and (character := self.process.stdout.read(1)):
            text += character
        return text

    def type(self, answer):
        print(answer, file=self.process.stdin, flush=True)


def test_a_planner_who_reads_the_prompts_ends_on_her_best_interval(tmp_path):
    fleet = Fleet(tmp_path, VALVE)
    yearly = 8760 * np.stack(list(vars(VALVE_RATES).values()), axis=1)
    per_unit = np.array([0.3, 0.55, 0.15]) / np.ptp(yearly, axis=0)
    true_best = CANDIDATE_DAYS[(yearly @ per_unit).argmin()]

    session = Session("valve", fleet.root)
    with session.process as process:
        session.read_until("first: ")
        session.type("downtime, cost, crew")
        while (screen := session.read_until("quit: ")).endswith("quit: "):
            a, b = (
                per_unit @ [float(x.replace(",", "")) for x in re.findall(r"\d[\d,.]*", outcome)]
                for outcome in re.findall(r"  [AB]: (.*)", screen)
            )
            assert "In the running" in screen
            session.type("A" if a < b else "B")

    assert process.returncode == 0
    assert f"1 of 26: {true_best:g} d." in screen
    assert settings_text(fleet).startswith(VALVE)
    chosen = fleet.compute("policies").row(
        "select objective, interval_days from policies where recommended and policy = 'valve'"
    )
    assert chosen == ("ranking", true_best)


def test_ctrl_c_loses_no_answer_and_the_well_papers_interval_comes_out(tmp_path):
    fleet = Fleet(tmp_path, WELL)
    session = Session("well", fleet.root, "--utility")
    with session.process as process:
        for answer in WELL_ANSWERS[:5]:
            session.type(answer)
        session.read_until("(6/11)")
        session.read_until("toss? ")
        process.send_signal(signal.SIGINT)
        process.wait(timeout=60)
        rest = process.stdout.read()
    assert process.returncode == 130
    assert rest.strip() == "Every answer is kept. To go on, run the command again."
    assert settings_text(fleet) == WELL

    output = elicit(fleet, "well", "--utility", answers=WELL_ANSWERS[5:])
    assert "Going on after answer 5" in output
    assert len(re.findall(r"exponential curve fits with R² = 0\.9", output)) == 2
    weights = saved(fleet, "well")["utility"]["weights"]
    assert weights == {"cost": 0.3, "downtime": 0.6, "interaction": 0.1}
    query = "select interval_hours from policies where objective = 'utility'"
    hours = fleet.compute("policies").value(query)
    # The paper prints its curves and not the answers behind them, so the match is not exact.
    assert hours == pytest.approx(3883, rel=0.02)
    assert f"Best by your answers: {hours / 24:.0f} d" in output


def test_a_ranking_resumes_after_the_answers_run_out(tmp_path):
    broken, whole = Fleet(tmp_path / "broken", VALVE), Fleet(tmp_path / "whole", VALVE)
    output = elicit(broken, "valve", answers=["1 1 2", "1 2 3", "perhaps", "b"])
    assert "Give each once" in output
    assert "Answer a, b, indifferent, skip or quit." in output
    assert "Least regret so far" in output
    assert [0.5, 1] in saved(broken, "valve")["ranking"]["ratio_bounds"]

    elicit(broken, "valve", answers=["i", "quit", "a"])
    elicit(whole, "valve", answers=["123", "B", "indifferent"])
    assert settings_text(broken) == settings_text(whole)

    output = elicit(broken, "valve", "--restart", answers=["3 2 1", "skip", "skip"])
    assert "Only what you skipped" in output
    assert saved(broken, "valve")["ranking"] == {
        "order": ["crew", "downtime", "cost"],
        "ratio_bounds": [[0, 1], [0, 1]],
    }


def test_a_utility_with_crew_takes_over_from_a_ranking_and_each_dialogue_says_so(tmp_path):
    fleet = Fleet(tmp_path, VALVE + 'ranking.order = ["cost", "crew"]\n')
    sure = [225, 150, 300, 245, 123, 368, 26.4, 14.7, 38]
    output = elicit(fleet, "valve", "--utility", answers=[*"nnni", *sure, 40, 30, 10])
    assert "a utility decides the recommendation" in output
    assert "Your chances sum to 80%" in output
    policy = saved(fleet, "valve")
    assert policy["utility"] == {"weights": {"cost": 0.5, "downtime": 0.375, "crew": 0.125}}
    assert policy["ranking"] == {"order": ["cost", "crew"]}
    assert "Remove utility" in elicit(fleet, "valve")


@pytest.mark.parametrize(
    ("settings", "name"), [(VALVE, "valve"), (WELL, "well")], ids=["valve", "well"]
)
def test_a_what_if_gets_the_figures_of_a_run_without_reading_the_inbox(tmp_path, settings, name):
    fleet = Fleet(tmp_path, settings).compute("policies", "policy_alternatives")
    fleet.put(orders="asset_id,kind,started_at\nA,service,never\n")
    decision = Decision.load(FleetFolder(tmp_path), name, None, None)
    for table, rows in [
        ("policies", decision.objectives.values()),
        ("policy_alternatives", decision.alternatives),
    ]:
        assert {tuple(row.values()) for row in rows} == set(fleet.rows(f"from {table}")) != set()


def test_dependence_saves_nothing(tmp_path):
    fleet = Fleet(tmp_path, WELL)
    assert "neither an additive nor" in elicit(fleet, "well", "--utility", answers=["no", "yes"])
    assert settings_text(fleet) == WELL
    assert "(1/11)" in elicit(fleet, "well", "--utility")


@pytest.fixture
def two_families(tmp_path):
    ages = 7000 * np.random.default_rng(1).weibull(3, 20)
    lives = "".join(f"{family},{age:.0f},1\n" for family in ("Pump", "[b]fan") for age in ages)
    return Fleet(tmp_path, ACTIONS, lives=f"family,age_hours,failed\n{lives}")


def test_a_policy_for_several_families_needs_one_named_and_says_that_all_are_meant(two_families):
    with pytest.raises(SettingsError, match=r"Give --family with one of: Pump and \[b]fan"):
        elicit(two_families, "replacement")
    output = elicit(two_families, "replacement", "--family", "pump", answers=["2 1"])
    assert "apply to all that this policy covers: Pump and [b]fan." in output
    assert saved(two_families, "replacement")["ranking"]["order"] == ["downtime", "cost"]
    assert not (two_families.root / ".fleetlife").exists()


def test_a_family_that_another_policy_took_is_not_offered(two_families):
    two_families.set(ACTIONS + '[policies.own]\nmodel = "age_replacement"\nfamily = "pump"\n')
    with pytest.raises(SettingsError, match='does not cover the family "pump"'):
        elicit(two_families, "replacement", "--family", "pump")


def test_a_built_in_policy_is_elicited_from_the_log_with_no_settings_file(tmp_path):
    moment, lines = (
        np.datetime64("2010-01-01T00"),
        ["asset_id,family,kind,started_at,cost,ended_at"],
    )
    for life in (7000 * np.random.default_rng(2).weibull(3, 25)).astype(int):
        kind, cost, down = ("corrective", 20000, 16) if life < 7000 else ("preventive", 1000, 4)
        moment += min(life, 7000) + 16
        lines.append(f"P1,pump,{kind},{moment}:00,{cost},{moment + down}:00")
    fleet = Fleet(tmp_path, orders="\n".join(lines))
    (tmp_path / "fleetlife.toml").unlink()

    first = elicit(fleet, "replacement", "--utility")
    ends = re.search(r"between (\S+) and (\S+) in.* have (\S+) h.*\n.* with (\S+) h", first)
    ends = np.array([float(end.replace(",", "")) for end in ends.groups()]).reshape(2, 2)
    sure = [best + share * (worst - best) for best, worst in ends for share in (0.5, 0.25, 0.75)]
    elicit(fleet, "replacement", "--utility", answers=[*"nni", *sure, 50, 50])
    assert saved(fleet, "replacement") == {"utility": {"weights": {"cost": 0.5, "downtime": 0.5}}}
    query = "select objective, status from policies where recommended and policy = 'replacement'"
    assert fleet.run().row(query) == ("utility", "ok")


def test_a_criterion_that_cannot_be_computed_is_not_dropped_in_silence(tmp_path):
    fleet = Fleet(tmp_path, VALVE.replace("cost = 15, ", ""))
    assert "Cost is left out. Supply inspection.cost" in elicit(fleet, "valve")
    fleet.set(VALVE.replace(", crew = 5", ""))
    assert "Crew is left out" in elicit(fleet, "valve")


def test_a_ranking_without_candidates_is_offered_some_that_work(tmp_path):
    fleet = Fleet(tmp_path, WELL)
    with pytest.raises(SettingsError, match=r"policies\.well\.candidates") as caught:
        elicit(fleet, "well")
    fleet.set(WELL + re.search("candidates = .*", str(caught.value))[0])
    assert "Best by your answers" in elicit(fleet, "well", answers=["2 1", "i"])


@pytest.mark.parametrize(
    ("settings", "arguments", "message"),
    [
        (WELL, ["wel"], 'Did you mean "well"'),
        (WELL, ["well", "--family", "pump"], "Leave out --family"),
        (WELL, ["replacement"], "covers no family"),
        (WELL.replace("cost = 1164.04,", ""), ["well"], "Supply preventive.cost"),
        (WELL.replace("3.007", "0.9"), ["well"], "nothing to trade off"),
        (WELL.replace('"4 h"', '"20 h"'), ["well"], "candidates: the range .* has no end"),
        (WELL + 'candidates = ["1 y"]', ["well"], "do not pull apart"),
    ],
    ids=["name", "what-if", "no data", "no cost", "no ageing", "endless", "one candidate"],
)
def test_where_there_is_no_choice_it_says_why(tmp_path, settings, arguments, message):
    with pytest.raises(SettingsError, match=message):
        elicit(Fleet(tmp_path, settings), *arguments, "--utility")


def test_numbers_are_read_as_planners_write_them_and_never_guessed():
    wording = Wording("R$", {"cost": Span(0, 1)})
    assert {wording.read_amount("cost", x) for x in ("8760", "r$ 8,760", "8,760.0 r$")} == {1}
    assert {read_chance(x) for x in ("25%", "25", "0.25")} == {0.25}
    with pytest.raises(ValueError, match="decimal mark"):
        wording.read_amount("cost", "87,6")
    with pytest.raises(ValueError, match="1% or 100%"):
        read_chance("1")


def test_a_family_on_a_meter_is_asked_in_its_unit(tmp_path):
    settings = f"""
        families.bus.meter = "km"
        {WELL}family = "bus"
        candidates = ["12000 km", "15000 km", "18000 km", "21000 km", "24000 km", "45000 km"]
        ranking.order = ["cost", "downtime"]
    """
    fleet = Fleet(
        tmp_path,
        settings,
        assets="asset_id,family,installed_on\nB1,bus,2024-01-01\n",
        readings="asset_id,read_at,reading\nB1,2024-01-01,0\nB1,2024-12-31,61000\n",
    )
    said = elicit(fleet, "well", answers=["quit"])
    assert "intervals in km" in said
    assert "18,000 km" in said
