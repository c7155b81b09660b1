"""From starting `serve` to the first map in Chromium, and a worker's memory once it has drawn every page."""

import time
from collections.abc import Iterator
from statistics import median
from tempfile import TemporaryDirectory
from typing import Any

import psutil

from app import PAGES
from model.units import BYTES_PER_MB
from tests.serving import SERVE, Visitor, chromium, running, serving

from .classroom import MEMORY_TARGET_MB
from .table import Row, duration

TARGET_SECONDS = 3


def first_map(browser: Any, **settings: str) -> tuple[float, float]:
    """The seconds until the server is up, and until the map is drawn, with precomputing on as users have it."""
    visitor, start = Visitor(browser, ""), time.perf_counter()
    with running([word for word in SERVE if word != "--no-precompute"], settings) as (visitor.url, _):
        up = time.perf_counter() - start
        visitor.open()
        drawn = time.perf_counter() - start
        visitor.page.close()
    return up, drawn


def rows() -> Iterator[Row]:
    with chromium() as browser, TemporaryDirectory() as empty:
        cases = {
            "Launch to first map": [first_map(browser) for _ in range(3)],
            "The same on a new machine: shipped data, empty cache": [
                first_map(browser, data=empty, cache=empty)
            ],
        }
        for work, runs in cases.items():
            up, drawn = map(median, zip(*runs, strict=True))
            result, target = f"server up in {duration(up)}", f"under {TARGET_SECONDS} s"
            yield Row(work, duration(drawn), "", result, target, drawn < TARGET_SECONDS)

        with serving(workers=1) as (url, process):
            visitor, (worker,) = Visitor(browser, url), psutil.Process(process.pid).children()
            for work, pages in {"the map": [""], "every page": list(PAGES)}.items():
                for page in pages:
                    visitor.open(page)
                memory, target = worker.memory_info().rss / BYTES_PER_MB, f"under {MEMORY_TARGET_MB} MB"
                yield Row(
                    f"Memory of a worker after {work}",
                    f"{memory:.0f} MB",
                    "",
                    "",
                    target,
                    memory < MEMORY_TARGET_MB,
                )
