"""Working through many rows a few at a time, to bound the memory, and on two cores."""

import os
from collections import deque
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextvars import copy_context
from functools import cache

import numpy as np
from numpy.typing import ArrayLike

from ..aliases import Array

THREADS = min(os.cpu_count() or 1, 2)
_LARGE_BLOCK = 30_000_000  # bytes, never touched


def chunks(chosen: ArrayLike, size: int) -> list[Array]:
    """The indices where `chosen` holds, in even runs of at most `size`; no run is empty."""
    rows = np.flatnonzero(chosen)
    return np.array_split(rows, -(-rows.size // max(size, 1))) if rows.size else []


def in_threads(
    work: Callable[[Array], None],
    rows: Array,
    size: int,
    report: Callable[[float], None] = lambda share: None,
) -> None:
    """Do `work` on even runs of at most `size` of `rows`, under the caller's `np.errstate`.

    The caller works beside one helper, and alone while that is busy. `report` gets the share begun.
    """
    if len(rows) <= size:
        if len(rows):
            work(rows)
        return
    count = min(-(-len(rows) // (max(size, 1) * THREADS)) * THREADS, len(rows))
    waiting = deque(np.array_split(rows, count))

    def work_through(tell: Callable[[float], None]) -> None:
        try:
            while (run := _next(waiting)) is not None:
                tell(1 - (len(waiting) + 1) / count)
                work(run)
        finally:
            waiting.clear()

    if THREADS == 1:
        work_through(report)
        return
    task = _helper(os.getpid()).submit(copy_context().run, work_through, lambda share: None)
    try:
        work_through(report)
    finally:
        if not task.cancel():
            task.result()


def _next(waiting: deque[Array]) -> Array | None:
    try:
        return waiting.popleft()
    except IndexError:
        return None


@cache
def _helper(process: int) -> ThreadPoolExecutor:
    """It is kept, since a new thread shares its maker's core for some milliseconds. A forked `process` gets its own."""
    # Until it has freed a block this large, glibc hands a thread's memory back to the system after every run, and
    # fetching it again costs all that the second core gains.
    np.empty(_LARGE_BLOCK, dtype=np.uint8)
    return ThreadPoolExecutor(1)
