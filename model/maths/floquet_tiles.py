"""Arranging many years so that one call takes them all through an interval, each by the matrix of its own panel.

In each interval the years stand in slots sorted by panel, and the slots form tiles of one width and one panel each.
The spare slots that fill a panel's last tile hold numbers that are never read.
"""

from typing import NamedTuple

import numpy as np

from ..aliases import Array
from .floquet_table import Steps

_TILE_COST = 10  # starting a matrix product takes as long as this many of its columns
_LANES = 16  # of the processor's vectors


class Interval(NamedTuple):
    """One interval of many years, with its part of the `Steps`: matrices for each tile, and numbers for each slot."""

    slot: Array
    """That of each year."""
    from_last: Array
    """For each slot, the same year's slot in the interval before."""
    from_next: Array
    powers: Array
    """(3, 1, slots): 1, x and x², where x is the temperature's place in its panel, from −1 to 1."""
    log_scale: Array
    fading: Array
    forward: Array
    backward: Array
    losing: Array

    def seated(self, vectors: Array) -> Array:
        """`vectors` (coordinates, years or 1), in their slots."""
        year = np.zeros(len(self.fading), dtype=np.intp)
        year[self.slot] = np.arange(len(self.slot))
        return vectors.take(year, axis=1, mode="clip")


def tiled(steps: Steps, years: Array, length_of: Array) -> list[Interval]:
    """The intervals of `years` (intervals, years)."""
    edges, intervals = steps.panels.edges, np.arange(len(years))
    panels = len(edges) - 1
    groups = np.arange(len(years) * panels, dtype=np.min_scalar_type(len(years) * panels))
    group = (steps.panels.holding(years) + groups[::panels, None]).ravel()
    counts = np.bincount(group, minlength=len(groups))
    # Wider tiles mean fewer products, and more spare slots: half a tile for each group.
    best_width = np.sqrt(2 * _TILE_COST * years.size / np.count_nonzero(counts))
    width = _LANES * max(round(best_width / _LANES), 1)
    tiles = -(-counts // width)
    order = np.argsort(np.concatenate([group, np.repeat(groups, tiles * width - counts)]), kind="stable")
    tile_interval, tile_panel = np.divmod(np.repeat(np.arange(len(groups)), tiles), panels)
    first_tile = np.searchsorted(tile_interval, np.append(intervals, len(years)))

    slot = np.empty_like(order)
    slot[order] = np.arange(len(order))
    slot = slot[: years.size].reshape(years.shape) - width * first_tile[:-1, None]
    # A spare slot's `order` lies past the end, and is clipped to the 0 that stands there.
    from_last = np.concatenate([slot[-1], slot[:-1].ravel(), [0]]).take(order, mode="clip")
    from_next = np.concatenate([slot[1:].ravel(), slot[0], [0]]).take(order, mode="clip")

    offset = years.take(order, mode="clip").reshape(-1, width)
    offset -= (edges[:-1] + edges[1:]).take(tile_panel)[:, None] / 2
    powers = np.empty((3, *offset.shape), dtype=steps.forward.dtype)
    powers[0], powers[1] = 1, offset
    powers[1] *= (2 / np.diff(edges)).astype(powers.dtype).take(tile_panel)[:, None]
    np.clip(powers[1], -1, 1, out=powers[1])
    np.square(powers[1], out=powers[2])

    entry = length_of.take(tile_interval) * panels + tile_panel
    log_scale, fading, *by_tile = (
        part.reshape(-1, *part.shape[2:]).take(entry, axis=0)
        for part in (steps.log_scale, steps.fading, steps.forward, steps.backward, steps.losing)
    )
    level, slope, bend = log_scale.T[..., None]
    # The level needs double precision, but what a panel adds to it does not.
    log_scale = level + (slope.astype(powers.dtype) * powers[1] + bend.astype(powers.dtype) * powers[2])
    by_slot = from_last, from_next, powers.reshape(3, 1, -1), log_scale.ravel(), fading.repeat(width)
    return [
        Interval(
            slot[j],
            *(part[..., start * width : stop * width] for part in by_slot),
            *(part[start:stop] for part in by_tile),
        )
        for j, start, stop in zip(intervals, first_tile[:-1], first_tile[1:], strict=True)
    ]


def stepped(matrices: Array, vectors: Array, out: Array | None = None) -> Array:
    """Each tile of `vectors` (..., slots) times its own of `matrices`."""
    tiles, rows, columns = matrices.shape
    result = np.empty((rows, vectors.shape[-1]), dtype=vectors.dtype) if out is None else out
    by_tile = result.reshape(rows, tiles, -1).swapaxes(0, 1)
    np.matmul(matrices, vectors.reshape(columns, tiles, -1).swapaxes(0, 1), out=by_tile)
    return result
