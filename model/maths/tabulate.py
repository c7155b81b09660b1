"""Evaluating a costly function of temperature at half a million points, to a stated tolerance."""

from collections.abc import Callable

import numpy as np

from ..aliases import Array

_INTERVALS = 512
_REFINEMENT = 16
_BLOCK = 16_384  # values at a time, so that the temporaries stay in the processor's cache


def interpolated(function: Callable[[Array], Array], points: Array, tolerance: float) -> Array:
    """`function(points)` to within about `tolerance`. The function may add trailing axes; NaN stays NaN.

    The function is solved at the ends, thirds and middle of even intervals. A cubic through the ends and
    thirds fills a fine table, which is read linearly. Where that misses the value at the middle, or the
    table bends too sharply, as at a threshold, the points are solved directly.
    """
    flat = points.reshape(-1)
    if flat.size <= 4 * _INTERVALS:
        return function(points)
    low, high = float(np.fmin.reduce(flat)), float(np.fmax.reduce(flat))
    if not high > low:
        return function(points)
    table, slope, rough = _table(function, low, high, tolerance)
    result = np.empty((flat.size, *table.shape[1:]))
    redo = np.empty(flat.size, dtype=bool)
    scale = (len(table) - 1) / (high - low)
    for start in range(0, flat.size, _BLOCK):
        block = slice(start, start + _BLOCK)
        position = (flat[block].astype(float, copy=False) - low) * scale
        with np.errstate(invalid="ignore"):  # a missing point reads any row, and its NaN weight carries on
            index = position.astype(np.intp)
        position -= index
        part = slope.take(index, axis=0, mode="clip", out=result[block])
        part *= position.reshape(-1, *[1] * (table.ndim - 1))
        part += table.take(index, axis=0, mode="clip")
        rough.take(index, mode="clip", out=redo[block])
    if redo.any():
        where = np.flatnonzero(redo)
        distinct, back = np.unique(flat[where], return_inverse=True)
        result[where] = function(distinct.astype(float))[back]
    return result.reshape(*points.shape, *table.shape[1:])


def _table(
    function: Callable[[Array], Array], low: float, high: float, tolerance: float
) -> tuple[Array, Array, Array]:
    """The fine table, the step from each row to the next, and the rows not to be trusted."""
    knots = np.array([0, 1 / 3, 2 / 3, 1])
    offsets = np.arange(_INTERVALS + 1)[:, None] + np.array([0, 1 / 3, 2 / 3, 1 / 2])
    solved = function(np.minimum(low + offsets * (high - low) / _INTERVALS, high))
    ends_and_thirds = np.concatenate([solved[:-1, :3], solved[1:, :1]], axis=1)
    weights = np.vander(np.arange(_REFINEMENT) / _REFINEMENT, 4) @ np.linalg.inv(np.vander(knots, 4))
    fine = np.einsum("fk,ik...->if...", weights, ends_and_thirds)
    table = np.concatenate([fine.reshape(-1, *fine.shape[2:]), solved[-1:, 0]])
    slope = np.diff(table, axis=0, append=table[-1:])

    miss = np.abs(fine[:, _REFINEMENT // 2] - solved[:-1, 3])
    bend = np.abs(np.diff(fine, n=2, axis=1)).max(axis=1) / 8
    error = (8 * miss + 2 * bend).reshape(_INTERVALS, -1).max(axis=1)
    # An interval where the function is undefined throughout interpolates to the NaN that it should.
    undefined = np.isnan(ends_and_thirds).reshape(_INTERVALS, -1).all(axis=1)
    rough = np.repeat(~(error <= tolerance) & ~undefined, _REFINEMENT)
    return table, slope, np.append(rough, rough[-1])
