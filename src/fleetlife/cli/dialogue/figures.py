"""The tables that a dialogue takes its figures from."""

from collections.abc import Iterator
from contextlib import closing, contextmanager

from fleetlife.analysis.policies.assess import Job, assess
from fleetlife.analysis.policies.evidence import Evidence
from fleetlife.analysis.policies.subjects import subjects
from fleetlife.folder import FleetFolder
from fleetlife.settings.fleet import Settings
from fleetlife.warehouse.workspace import Workspace


@contextmanager
def figures(folder: FleetFolder, settings: Settings) -> Iterator[Workspace]:
    """For settings with one policy. A what-if takes nothing from the data, so they are not read."""
    (policy,) = settings.policies.values()
    if policy.family is None:
        with closing(Workspace(None)) as workspace:
            _assess_what_if(settings, workspace)
            yield workspace
    else:
        # It loads every step, which a what-if is spared.
        from fleetlife.flows.preview import preview

        with preview(folder, settings) as run:
            yield run.workspace


def _assess_what_if(settings: Settings, workspace: Workspace) -> None:
    """Make the tables that a preview of a fleet without data would."""
    (subject,) = subjects(settings.policies, ())
    result = assess(Job(subject, Evidence(), settings.confidence, settings.min_failures))
    workspace.create("int_groups", "family text, component text")
    workspace.create("int_family_meters", "family text")
    workspace.create("policies")
    workspace.write("policies", result.policies)
    workspace.create("policy_alternatives")
    curve = subject.key_columns, result.policy_alternatives
    workspace.write_blocks("policy_alternatives", [curve])
