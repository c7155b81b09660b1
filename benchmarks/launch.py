"""From starting `serve` to the first map in Chromium, and a worker's memory once it has drawn every page."""

import time
from collections.abc import Iterator
from statistics import median
from tempfile import TemporaryDirectory
from typing import Any

import psutil

from copepod_atlas.app import PAGES
from copepod_atlas.model.units import BYTES_PER_MB
from tests.serving import SERVE, Visitor, chromium, running, serving

from .baseline import bare_visit, first_heatmap
from .classroom import MEMORY_TARGET_MB
from .table import Row, memory, within

TARGET, RUNS = 1.4, 15


def first_map(browser: Any, **settings: str) -> float:
    """The seconds until the map is drawn, with precomputing on as users have it."""
    start = time.perf_counter()
    with running([word for word in SERVE if word != "--no-precompute"], settings) as (url, _):
        visitor = first_heatmap(browser, url)
        drawn = time.perf_counter() - start
        visitor.page.close()
    return drawn


def first_map_ever(browser: Any) -> float:
    with TemporaryDirectory() as empty:
        return first_map(browser, data=empty, cache=empty)


def first_bare_heatmap(browser: Any) -> float:
    start = time.perf_counter()
    with bare_visit(browser):
        return time.perf_counter() - start


def rows() -> Iterator[Row]:
    with chromium() as browser:
        turns = [
            [launch(browser) for launch in (first_bare_heatmap, first_map, first_map_ever)]
            for _ in range(RUNS)
        ]
        bare, *ours = map(median, zip(*turns, strict=True))
        works = (
            "Launch to first map, against a bare page",
            "The same on a new machine: shipped data, empty cache",
        )
        for work, seconds in zip(works, ours, strict=True):
            yield within(work, seconds, bare, TARGET)

        with serving(workers=1) as (url, process):
            visitor, (worker,) = Visitor(browser, url), psutil.Process(process.pid).children()
            for work, pages in {"the map": [""], "every page": list(PAGES)}.items():
                for page in pages:
                    visitor.open(page)
                resident = worker.memory_info().rss / BYTES_PER_MB
                yield memory(f"Memory of a worker after {work}", resident, MEMORY_TARGET_MB)
