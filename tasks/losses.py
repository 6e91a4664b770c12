"""The assets that fail more often than their families."""

import numpy as np

from fleetlife.analysis.bad_actors import AssetsJob, assess_assets
from fleetlife.tasks.context import Run
from fleetlife.tasks.step import step

_ESTIMATES = """
    asset_id varchar, expected_failures double, relative_rate double, bad_actor boolean,
    expected_at_age double
"""


@step("Find bad actors", reads=("int_asset_failures",), makes=("int_asset_rates",))
def find_bad_actors(run: Run) -> None:
    workspace = run.workspace
    workspace.create("int_asset_rates", _ESTIMATES)
    families = workspace.by_group(
        "select *, '(all)' as component from int_asset_failures order by family, asset_id"
    )
    ids = [{"asset_id": assets.pop("asset_id")} for assets in families.values()]
    jobs = [AssetsJob(assets, run.settings.confidence) for assets in families.values()]
    blocks = [own | rates for own, rates in zip(ids, run.map(assess_assets, jobs), strict=True)]
    if blocks:
        joined = {name: np.concatenate([block[name] for block in blocks]) for name in blocks[0]}
        workspace.write("int_asset_rates", joined)
