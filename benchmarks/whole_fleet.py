"""`make bench`: whole runs on a simulated fleet, against a plain loop of lifelines fits.

Every run is a new process on a folder with no store, so it pays for imports and for parsing.
Name some of default, fast, tenfold and small to run only those.
"""

import json
import math
import shutil
import sys
import tempfile
import time
import warnings
from contextlib import suppress
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path

import duckdb
import psutil

from benchmarks.simulated_fleet import write_fleet, write_settings

FAMILIES, ASSETS, ORDERS = 819, 48_000, 1_000_000
GIB = 2**30

# The real command, with the names of its steps sent to a list in place of the terminal.
_RUN = """
import contextlib, json, time
from fleetlife.cli import app, main
marks = []
app.progress = lambda: contextlib.nullcontext(lambda step: marks.append((step, time.time())))
try:
    main()
finally:
    print(json.dumps([*marks, ("", time.time())]))
"""
_IMPORT = "import duckdb, great_expectations, lifelines; from prefect import flow, task"


@dataclass(frozen=True)
class Measure:
    seconds: float
    # The time of each look at the memory, and the bytes then in use.
    looks: list[tuple[float, int]]
    output: str

    def peak_gib(self, since: float = 0, until: float = math.inf) -> float:
        return max((used for at, used in self.looks if since <= at < until), default=math.nan) / GIB


def measure(*arguments: object) -> Measure:
    """Wall time, and the peak of the memory of the process and all its children together."""
    began, looks = time.perf_counter(), []
    with tempfile.TemporaryFile("w+") as output:
        process = psutil.Popen([sys.executable, *map(str, arguments)], stdout=output)
        while process.poll() is None:
            with suppress(psutil.Error):
                # Seeking children at every look would take 3% of a core from the run.
                if len(looks) % 10 == 0:
                    tree = (process, *process.children(recursive=True))
                looks.append((time.time(), sum(map(_resident_bytes, tree))))
            time.sleep(0.1)
        seconds = time.perf_counter() - began
        if process.returncode:
            raise SystemExit(f"The measured command ended with status {process.returncode}.")
        output.seek(0)
        return Measure(seconds, looks, output.read())


def _resident_bytes(process: psutil.Process) -> int:
    with suppress(psutil.Error):  # It has ended, and the others still count.
        return process.memory_info().rss
    return 0


def whole_run(title: str, folder: Path, *, direct: bool, keep_store: bool = False) -> Measure:
    if not keep_store:
        shutil.rmtree(folder / ".fleetlife", ignore_errors=True)
    result = measure("-c", _RUN, "run", folder, *(["--direct"] if direct else []))
    print(f"\n{title}: {result.seconds:.1f} s, {result.peak_gib():.2f} GiB")
    marks = json.loads(result.output.splitlines()[-1])
    for (step, began), (_, ended) in pairwise(marks):
        print(
            f"  {step:<32}{ended - began:7.1f} s{result.peak_gib(began, ended):6.2f} GiB",
            flush=True,
        )
    return result


def baseline_seconds(database: Path) -> float:
    """Both fitters on each family's whole-asset lives, one after another. Only the fits count."""
    from lifelines import ExponentialFitter, WeibullFitter

    with duckdb.connect(database, read_only=True) as connection:
        lives = connection.sql("select * from lifetimes where component = '(all)'").df()
    samples = [(group["age_hours"], group["failed"]) for _, group in lives.groupby("family")]
    warnings.simplefilter("ignore")
    began = time.perf_counter()
    for ages, failed in samples:
        WeibullFitter().fit(ages, failed)
        ExponentialFitter().fit(ages, failed)
    seconds = time.perf_counter() - began
    print(f"\nbaseline, {len(samples)} families: {seconds:.1f} s")
    return seconds


def fleet(folder: Path, fitter: str, families: int, assets: int, orders: int) -> Path:
    if not folder.exists():
        write_fleet(folder, families=families, assets=assets, orders=orders)
    write_settings(folder, families=families, assets=assets, fitter=fitter)
    return folder


def goals(scratch: Path, parts: list[str]) -> list[tuple[str, float, float]]:
    """Each goal's name, the figure measured, and its limit."""
    results = []
    if {"default", "fast", "tenfold"} & set(parts):
        folder = fleet(scratch / "fleet", "fast", FAMILIES, ASSETS, ORDERS)
        fast = whole_run("fast, --direct", folder, direct=True)
        again = whole_run("fast, --direct, no file changed", folder, direct=True, keep_store=True)
        results += [
            ("fast: GiB", fast.peak_gib(), 3.0),
            ("again / fast", again.seconds / fast.seconds, 0.5),
        ]
    if "default" in parts:
        baseline = baseline_seconds(folder / "fleet.duckdb")
        fleet(folder, "auto", FAMILIES, ASSETS, ORDERS)
        default = whole_run("default, through Prefect", folder, direct=False)
        results += [
            ("fast / baseline", fast.seconds / baseline, 0.25),
            ("default / baseline", default.seconds / baseline, 0.35),
            ("default: GiB", default.peak_gib(), 3),
        ]
    if "tenfold" in parts:
        folder = fleet(scratch / "tenfold", "fast", FAMILIES, ASSETS, 10 * ORDERS)
        tenfold = whole_run("ten times the orders, fast, --direct", folder, direct=True)
        results += [("tenfold / fast", tenfold.seconds / fast.seconds, 12)]
        results += [("tenfold: GiB", tenfold.peak_gib(), 8)]
    if "small" in parts:
        folder = fleet(scratch / "small", "auto", 8, 240, 5000)
        imports = min(measure("-c", _IMPORT).seconds for _ in range(2))
        small = whole_run("5,000 orders, --direct", folder, direct=True)
        print(f"\nimporting the libraries: {imports:.1f} s")
        results += [("small / imports", small.seconds / imports, 2)]
    return results


def main(parts: list[str]) -> int:
    with tempfile.TemporaryDirectory() as scratch:
        results = goals(Path(scratch), parts or ["default", "fast", "tenfold", "small"])
    print()
    for name, figure, limit in results:
        print(
            f"{name:<22}{figure:7.2f}  limit {limit:<5g} {'met' if figure <= limit else 'MISSED'}"
        )
    return int(any(figure > limit for _, figure, limit in results))


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
