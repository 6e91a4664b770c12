"""The results of slow or many jobs, kept for the next run, in which most come again unchanged."""

import hashlib
import io
import pickle
import sys
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import is_dataclass
from importlib import metadata
from pathlib import Path
from typing import Any

import numpy as np
from pydantic import BaseModel

from fleetlife.operations.worker import Job, Result

WORTH_KEEPING_SECONDS, _WORTH_KEEPING_JOBS = 0.25, 500
_OF_NUMPY = {"_frombuffer", "_reconstruct", "dtype", "ndarray", "scalar"}
# The digests of the settings that jobs share, by id. Each is kept, so that no other takes its id.
_Settings = dict[int, tuple[BaseModel, bytes]]


def map_remembering(
    folder: Path,
    compute: Callable[[Callable[[Job], Result], Sequence[Job]], list[Result]],
    function: Callable[[Job], Result],
    jobs: Sequence[Job],
) -> list[Result]:
    """The function's result must depend on its job alone. A file that cannot be used is ignored."""
    file = folder / f"{function.__module__}.{function.__name__}"
    settings: _Settings = {}
    digests = [_digest(job, settings) for job in jobs]
    results = _recall(file, digests)
    new = [place for place in range(len(jobs)) if place not in results]
    began = time.monotonic()
    results.update(zip(new, compute(function, [jobs[place] for place in new]), strict=True))
    if len(new) >= _WORTH_KEEPING_JOBS or time.monotonic() - began >= WORTH_KEEPING_SECONDS:
        # Each by itself, so that equal jobs never share one object.
        content = pickle.dumps({digests[place]: pickle.dumps(results[place]) for place in results})
        with suppress(OSError):
            folder.mkdir(exist_ok=True)
            file.write_bytes(hashlib.sha256(content).digest() + content)
    return [results[place] for place in range(len(jobs))]


def _recall(file: Path, digests: Sequence[bytes]) -> dict[int, Any]:
    with suppress(OSError, pickle.UnpicklingError):
        content = file.read_bytes()
        if hashlib.sha256(content[32:]).digest() == content[:32]:
            known = _DataOnly(io.BytesIO(content[32:])).load()
            return {
                place: _DataOnly(io.BytesIO(known[digest])).load()
                for place, digest in enumerate(digests)
                if digest in known
            }
    return {}


def _digest(job: object, settings: _Settings) -> bytes:
    stream = io.BytesIO()
    pickler = _Repeatable(stream, settings)
    pickler.fast = True  # Equal values give equal bytes, whether or not they are one object.
    pickler.dump((_INSTALLATION, job))
    return hashlib.sha256(stream.getbuffer()).digest()


def _installation() -> bytes:
    """Changes with any file of the package, wherever it lies, and with what does the arithmetic."""
    paths = sorted(Path(__file__).parents[1].rglob("*.py"))
    files = [(str(path), path.stat().st_size, path.stat().st_mtime_ns) for path in paths]
    libraries = [metadata.version(name) for name in ("numpy", "scipy", "lifelines")]
    return hashlib.sha256(repr((files, libraries, sys.version)).encode()).digest()


# Taken as the code is loaded, which may be long before it runs.
_INSTALLATION = _installation()


class _Repeatable(pickle.Pickler):
    def __init__(self, stream: io.BytesIO, settings: _Settings) -> None:
        super().__init__(stream)
        self._settings = settings

    def reducer_override(self, value: Any) -> Any:
        if type(value) is np.ndarray and not value.dtype.hasobject:
            # NumPy's own way would spell out the type anew for each array.
            content = hashlib.sha256(value.tobytes()).digest()
            return tuple, ((value.dtype.str, value.shape, content),)
        if BaseModel not in type(value).__mro__:  # isinstance is slow for an abstract class.
            return NotImplemented
        if id(value) not in self._settings:
            # pydantic keeps a set, whose order differs from one process to the next.
            parts = type(value), vars(value), sorted(value.model_fields_set)
            self._settings[id(value)] = value, _digest(parts, self._settings)
        return bytes, (self._settings[id(value)][1],)


class _DataOnly(pickle.Unpickler):
    """A fleet's folder may be shared, so nothing in it may name code to run."""

    def find_class(self, module: str, name: str) -> Any:
        if module.split(".")[0] == "numpy" and name in _OF_NUMPY:
            return super().find_class(module, name)
        if module.startswith(("fleetlife.analysis.", "fleetlife.models.")) and "." not in name:
            found = super().find_class(module, name)
            if isinstance(found, type) and is_dataclass(found):
                return found
        raise pickle.UnpicklingError(f"{module}.{name} is not data.")
