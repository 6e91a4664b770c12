"""What every step of a run is given."""

import uuid
from collections.abc import Callable, Sequence

from fleetlife.folder import FleetFolder
from fleetlife.operations.cluster import Cluster
from fleetlife.operations.cores import Cores
from fleetlife.operations.remembered import map_remembering
from fleetlife.operations.worker import Job, Result
from fleetlife.settings.fleet import Settings
from fleetlife.warehouse.chores import Chores
from fleetlife.warehouse.new_files import NewFiles
from fleetlife.warehouse.run_log import RunRecord
from fleetlife.warehouse.workspace import Workspace


class Run:
    """A plain class: Prefect would walk through a dataclass at every call of a task."""

    def __init__(
        self,
        folder: FleetFolder,
        settings: Settings,
        cores: Cores | None = None,
        *,
        dry: bool = False,
    ) -> None:
        self.folder = folder
        self.settings = settings
        # A dry run reads the inbox and the store, and changes nothing in the fleet's folder.
        self.dry = dry
        self.started_at = settings.now()
        self.record = RunRecord(uuid.uuid4().hex[:12], self.started_at.isoformat())
        self.workspace = Workspace(None if dry else folder.scratch / "spill")
        self.new_files = NewFiles(folder)
        scheduler = None if dry else settings.dask_scheduler
        self.cores = cores or Cores()
        self._workers = Cluster(scheduler) if scheduler else self.cores
        self.chores = Chores(self.workspace, lambda: self.cores.are_all_busy)

    def map(self, function: Callable[[Job], Result], jobs: Sequence[Job]) -> list[Result]:
        """Apply a function of `fleetlife.analysis` to each job, in batches on every core."""
        if self.dry:
            return self._workers.map(function, jobs)
        return map_remembering(self.folder.private / "results", self._workers.map, function, jobs)

    def call(self, function: Callable[..., Result], *arguments: object) -> Result:
        """Like `map`, for one job that is too large to send to a worker."""
        if self.dry:
            return function(*arguments)

        def here(_: object, jobs: Sequence[tuple[object, ...]]) -> list[Result]:
            return [function(*job) for job in jobs]

        return map_remembering(self.folder.private / "results", here, function, [arguments])[0]

    def close(self) -> None:
        self._workers.close()
        self.cores.close()  # One may serve ingestion beside a cluster.
        self.chores.close()
        self.workspace.close()
        self.new_files.close()
