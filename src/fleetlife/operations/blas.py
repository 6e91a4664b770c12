"""Linear algebra on one thread.

The number of threads can change a sum's last digits. And between calls they spin, on cores that
DuckDB and the workers need.
"""

import importlib
from contextlib import AbstractContextManager
from functools import cache

from threadpoolctl import ThreadpoolController


def one_blas_thread() -> AbstractContextManager[object]:
    limit: AbstractContextManager[object] = _libraries().limit(limits=1)
    return limit


@cache
def _libraries() -> ThreadpoolController:
    """Finding them takes longer than a small step does."""
    importlib.import_module("scipy.linalg")  # It has a BLAS of its own, beside NumPy's.
    return ThreadpoolController()
