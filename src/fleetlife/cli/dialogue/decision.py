"""What a dialogue is about: one policy's intervals for one family, computed afresh."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Self

import numpy as np

from fleetlife.analysis.policies.subjects import Subject, subjects
from fleetlife.cli.dialogue.figures import figures
from fleetlife.cli.dialogue.wording import Wording
from fleetlife.errors import SettingsError
from fleetlife.folder import FleetFolder
from fleetlife.models.choice.criteria import CRITERIA, Criterion, Span
from fleetlife.models.policies.base import Rates
from fleetlife.names import EVERY, WHOLE_ASSET, listed, name_key
from fleetlife.settings.base import suggestion
from fleetlife.settings.editing import save_policy_keys
from fleetlife.settings.fleet import Settings
from fleetlife.settings.loading import load_settings
from fleetlife.settings.policies import Policy
from fleetlife.units import (
    HOURS_PER_DAY,
    HOURS_PER_UNIT,
    HOURS_PER_YEAR,
    readable_duration,
    readable_use,
)
from fleetlife.warehouse.workspace import Row

_OPTIMA = ("cost", "availability")


@dataclass(frozen=True)
class Decision:
    folder: FleetFolder
    currency: str
    subject: Subject
    covered: list[Subject]
    objectives: Mapping[str, Row]
    alternatives: list[Row]
    # The unit and the use an hour, where the intervals are on a meter.
    meter: Row | None = None

    @classmethod
    def load(
        cls, folder: FleetFolder, name: str, family: str | None, component: str | None
    ) -> Self:
        settings = load_settings(folder.settings_file)
        if name not in settings.policies:
            advice = suggestion(name, settings.policies)
            raise SettingsError(f'fleetlife.toml has no policy "{name}". {advice}')
        with figures(folder, _narrowed(settings, name, family, component)) as workspace:
            groups = workspace.rows("select family, component from int_groups")
            everything = subjects(settings.policies, [tuple(group.values()) for group in groups])
            covered = [subject for subject in everything if subject.name == name]
            subject = _chosen(name, covered, family, component)
            own = "where family is not distinct from ? and component = ? order by interval_hours"
            objectives, alternatives = (
                workspace.rows(f"from {table} {own}", [subject.family, subject.component])
                for table in ("policies", "policy_alternatives")
            )
            meters = workspace.rows("from int_family_meters where family = ?", [subject.family])
        meter = meters[0] if meters and not subject.policy.inspects else None
        by_objective = {row["objective"]: row for row in objectives}
        return cls(folder, settings.currency, subject, covered, by_objective, alternatives, meter)

    @property
    def policy(self) -> Policy:
        return self.subject.policy

    @property
    def key(self) -> str:
        return self.subject.heading.strip("[]")

    @property
    def shared(self) -> bool:
        return len(self.covered) > 1

    @property
    def title(self) -> str:
        family, component = self.subject.family, self.subject.component
        part = "" if component == WHOLE_ASSET else f", component {component}"
        return self.key if family is None else f"{self.key}, family {family}{part}"

    def introduction(self) -> list[str]:
        clock = "calendar time" if self.policy.inspects else "operating time"
        if self.meter:
            clock = self.meter["meter_unit"]
        lines = [f"{self.title}. Amounts are for one asset, and intervals in {clock}."]
        if self.shared:
            families = list(dict.fromkeys(str(subject.family) for subject in self.covered))
            each = "" if len(families) == len(self.covered) else "every component of "
            lines.append(
                f"Your answers will apply to all that this policy covers: {each}{listed(families)}."
            )
        return [*lines, *self._left_out(), "Type quit at any question to stop."]

    def rates_in_range(self) -> Rates:
        """The candidates' rates, else those of the cheapest and the most available interval."""
        optima = [self.objectives[name] for name in _OPTIMA]
        rows = self.alternatives if self.policy.candidate_hours else optima
        cost, up, crew = (
            np.array([row[column] for row in rows], dtype=float)
            for column in ("cost_per_year", "availability", "crew_per_year")
        )
        return Rates(cost / HOURS_PER_YEAR, 1 - up, crew / HOURS_PER_YEAR)

    def spans(self, *needed: Criterion) -> dict[Criterion, Span]:
        """The criteria that can be traded off, or an error that says why there is no choice."""
        statuses = {self.objectives[name]["status"] for name in _OPTIMA}
        if "insufficient_data" in statuses or statuses == {"run_to_failure"}:
            raise self._no_choice()
        if not self.policy.candidate_hours and statuses != {"ok"}:
            raise self._no_choice() if "missing_input" in statuses else self._endless_range()
        criteria = CRITERIA if self.policy.candidate_hours else CRITERIA[:2]
        rates = self.rates_in_range()
        spans = {name: Span.of(rates, name) for name in criteria if rates.cost_per_hour.size}
        spans = {name: span for name, span in spans.items() if span.varies}
        if len(spans) < 2 or not set(needed) <= set(spans):
            raise self._no_choice()
        return spans

    def require_candidates(self) -> None:
        if not self.policy.candidate_hours:
            raise SettingsError(
                f"fleetlife.toml, {self.key}.candidates: a ranking needs intervals to choose "
                f"among. {self._candidates_advice()}\nA utility (--utility) can do without them."
            )

    def candidate_names(self) -> list[str]:
        """In the meter's unit, else in the longest in which they are all whole numbers."""
        hours = np.array([row["interval_hours"] for row in self.alternatives])
        if self.meter:
            uses = hours * self.meter["meter_per_hour"]
            return [f"{float(f'{use:.6g}'):,.12g} {self.meter['meter_unit']}" for use in uses]
        whole = (unit for unit in "yd" if np.allclose(hours % HOURS_PER_UNIT[unit], 0))
        unit = next(whole, "h")
        return [f"{amount:,.8g} {unit}" for amount in hours / HOURS_PER_UNIT[unit]]

    def save(self, changes: Mapping[str, Any]) -> None:
        save_policy_keys(self.folder.settings_file, self.subject.name, changes)

    def choice_by_utility(self, wording: Wording) -> list[str]:
        """What a run will recommend with the saved utility, in sentences."""
        subject = self.subject
        settings = load_settings(self.folder.settings_file)
        alone = _only(settings, subject.name, family=subject.family, component=subject.component)
        with figures(self.folder, alone) as workspace:
            (row,) = workspace.rows("from policies where objective = 'utility'")
        notes = [row["note"]] if row["note"] else []
        if row["status"] != "ok":
            return notes
        rates = {name: row[f"{name}_per_year"] for name in ("cost", "crew")}
        rates["downtime"] = row["downtime_hours_per_year"]
        outcome = wording.outcome({name: rates[name] / HOURS_PER_YEAR for name in wording.spans})
        interval = readable_duration(row["interval_hours"])
        on_calendar = readable_duration(row["interval_days"] * HOURS_PER_DAY)
        if row["interval_meter"]:
            use = readable_use(row["interval_meter"], row["meter_unit"])
            interval = f"{use} ({on_calendar} at the mean use)"
        elif on_calendar != interval:
            interval += f" of running ({on_calendar} on the calendar)"
        return [f"Best by your answers: {interval}, with {outcome}.", *notes]

    def _left_out(self) -> list[str]:
        lines = [
            f"{criterion} is left out. {self.objectives[name]['note']}"
            for criterion, name in zip(("Cost", "Downtime"), _OPTIMA, strict=True)
            if self.objectives[name]["status"] == "missing_input"
        ]
        actions = (self.policy.inspection, self.policy.preventive, self.policy.corrective)
        if any(action.crew for action in actions) and "crew" not in self.spans():
            lines.append("Crew is left out. It needs candidates, and a crew for every action.")
        return lines

    def _no_choice(self) -> SettingsError:
        rows = [self.objectives[name] for name in _OPTIMA]
        notes = dict.fromkeys(row["note"] for row in rows if row["status"] != "ok")
        reason = (
            "\n".join(notes) or "Its criteria do not pull apart, so preferences change nothing."
        )
        return SettingsError(f"There is nothing to trade off for {self.title}.\n{reason}")

    def _endless_range(self) -> SettingsError:
        return SettingsError(
            f"fleetlife.toml, {self.key}.candidates: the range between the cheapest and the most "
            f"available interval has no end. {self._candidates_advice()}"
        )

    def _candidates_advice(self) -> str:
        """A line to paste, with round intervals on both sides of the optima."""
        optima = [self.objectives[name]["interval_hours"] for name in _OPTIMA]
        longest_hours = max(filter(None, optima), default=HOURS_PER_YEAR / 2)
        unit = "d" if longest_hours >= 10 * HOURS_PER_UNIT["d"] else "h"
        rough = longest_hours / HOURS_PER_UNIT[unit] / 10
        decade = 10.0 ** math.floor(math.log10(rough))
        step = max(size * decade for size in (1, 2, 5) if size * decade <= rough)
        last = step * math.ceil(15 * rough / step)
        return (
            f"Under {self.subject.heading} add, for example:\n  candidates = "
            f'{{ from = "{step:g} {unit}", to = "{last:g} {unit}", step = "{step:g} {unit}" }}'
        )


def _only(settings: Settings, name: str, **changes: Any) -> Settings:
    policy = settings.policies[name].model_copy(update=changes)
    return settings.model_copy(update={"policies": {name: policy}})


def _narrowed(settings: Settings, name: str, family: str | None, component: str | None) -> Settings:
    """No more to compute than the dialogue needs."""
    policy = settings.policies[name]
    return _only(
        settings,
        name,
        family=family if family and policy.family == EVERY else policy.family,
        component=component if component and policy.component == EVERY else policy.component,
        utility=None,
        ranking=None,
    )


def _chosen(
    name: str, covered: list[Subject], family: str | None, component: str | None
) -> Subject:
    if not covered:
        raise SettingsError(
            f'The policy "{name}" covers no family: inbox/ holds no data, or other policies take '
            "its place. Add exports, or name another policy."
        )
    for option, wanted in (("family", family), ("component", component)):
        choices = list(dict.fromkeys(getattr(subject, option) for subject in covered))
        if wanted is None and len(choices) == 1:
            continue
        if choices == [None]:
            raise SettingsError(f'The policy "{name}" has no family. Leave out --family.')
        key = name_key(wanted or (WHOLE_ASSET if option == "component" else ""))
        covered = [subject for subject in covered if name_key(getattr(subject, option)) == key]
        if not covered:
            several = "several families" if option == "family" else "several components"
            fault = f'does not cover the {option} "{wanted}"' if wanted else f"covers {several}"
            raise SettingsError(
                f'The policy "{name}" {fault}. Give --{option} with one of: {listed(choices)}.'
            )
    return covered[0]
