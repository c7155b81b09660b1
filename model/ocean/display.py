"""An ocean's grid as a map shows it: centred on any meridian, and carried up to the coastline."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from ..aliases import Array
from ..water import Ocean
from .cells import wrapped

MAX_CELLS = 130_000
"""A larger grid is shown with every second, third… row and column."""

_NEIGHBOURS = ((1, 1), (1, -1), (-1, 1), (-1, -1), (1, 0), (-1, 0), (0, 1), (0, -1))  # the nearest last


@dataclass(frozen=True, eq=False)
class Display:
    lat: Array
    lon: Array
    source: Array
    """(lat, lon): the flat index of the ocean's cell that each displayed cell shows."""

    def __call__(self, values: Array) -> Array:
        """Values on the ocean's (lat, lon) grid, rearranged for display."""
        return values.take(self.source)


def display(ocean: Ocean, west: float = -180.0) -> Display:
    """A global grid starts at longitude `west`; a regional one keeps its own longitudes.

    A coastline is finer than any grid. So that no blank slivers show between the two, each land cell beside the
    sea shows its nearest neighbour in the sea, and the outlines are drawn on top.
    """
    return _display(ocean.lat.astype(float).tobytes(), ocean.lon.astype(float).tobytes(), ocean.sea.tobytes(), ocean.is_global, west)


@lru_cache(maxsize=4)
def _display(lat_bytes: bytes, lon_bytes: bytes, sea_bytes: bytes, is_global: bool, west: float) -> Display:
    lat, lon = np.frombuffer(lat_bytes), np.frombuffer(lon_bytes)
    sea = np.frombuffer(sea_bytes, bool).reshape(len(lat), len(lon))
    stride = int(np.ceil(np.sqrt(sea.size / MAX_CELLS)))
    if is_global:
        lon = wrapped(lon, west)
    rows, columns = np.arange(len(lat))[::stride], np.argsort(lon)[::stride]
    own = rows[:, None] * len(lon) + columns
    padded = np.pad(np.pad(own, ((1, 1), (0, 0)), "edge"), ((0, 0), (1, 1)), "wrap" if is_global else "edge")
    source, land = own.copy(), ~sea.take(own)
    for down, across in _NEIGHBOURS:
        beside = padded[1 + down : 1 + down + len(rows), 1 + across : 1 + across + len(columns)]
        np.copyto(source, beside, where=land & sea.take(beside))
    return Display(lat[rows], lon[columns], source)
