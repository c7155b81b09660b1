"""A big grid at a size that a browser can redraw as a slider moves."""

import math
from dataclasses import replace
from functools import lru_cache

import numpy as np

from ..aliases import Array
from ..water import Ocean, edges

DISPLAY_CELLS = 130_000
"""Twice the world at 1°."""


def thinned(ocean: Ocean, max_cells: int = DISPLAY_CELLS) -> Ocean:
    """`ocean` over the same extent in about `max_cells` cells at most; itself if it is small enough.

    Each large cell takes the year of the small one at its middle, so no water is invented by averaging.
    """
    return ocean if len(ocean.lat) * len(ocean.lon) <= max_cells else _thinned(ocean, max_cells)


@lru_cache(maxsize=2)
def _thinned(ocean: Ocean, max_cells: int) -> Ocean:
    height, width = len(ocean.lat), len(ocean.lon)
    every = math.ceil(math.sqrt(height * width / max_cells))
    while math.ceil(height / every) * math.ceil(width / every) > max_cells:
        every += 1
    (lat, rows), (lon, cols) = _coarser(ocean.lat, every), _coarser(ocean.lon, every)
    cells = rows[:, None], cols
    note = f"The map shows one cell in {every} each way. Its exports keep all {height:,} × {width:,}."
    return replace(
        ocean,
        lat=lat,
        lon=lon,
        temperature=ocean.temperature[cells],
        salinity=None if ocean.salinity is None else ocean.salinity[cells],
        notes=(*ocean.notes, note),
    )


def _coarser(centres: Array, every: int) -> tuple[Array, Array]:
    """Fewer centres over the same span, and the index of the old cell that holds each."""
    count = math.ceil(len(centres) / every)
    middles = (np.arange(count) + 0.5) * len(centres) / count
    return np.interp(middles, np.arange(len(centres) + 1), edges(centres)), middles.astype(int)
