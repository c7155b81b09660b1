"""The correction V of many years at once, to 1e-5 a day.

An interpolated eigenvector is a weighted sum of a few tabulated ones, so vⱼ₋₁·vⱼ is a weighted sum of their dot
products, which are tabulated too. The cost does not grow with the number of states.
"""

from collections.abc import Callable

import numpy as np

from ..aliases import Array
from . import chain
from .chunks import chunks
from .lifecycle import Rates
from .panels import Panels, panelled, weights
from .seasons import transition_cost

_TOLERANCE = 1.5e-6  # a day
_MOST_PANELS = 500
_LEAST_COSINE = 1e-6  # below it, the table's small absolute errors would matter
_YEARS_AT_A_TIME = 2_000


def transition_cost_grid(rates_at: Callable[[Array], Rates], temperature: Array, days: Array) -> Array:
    """V for each row of `temperature` (years, intervals); NaN stays NaN."""
    result = np.full(len(temperature), np.nan)
    known = np.isfinite(temperature).all(axis=-1)
    if not known.any():
        return result
    table = _eigenvectors(
        rates_at, (float(np.nanmin(temperature)), float(np.nanmax(temperature))), days.mean()
    )
    dots = table.values @ table.values.T
    for block in chunks(known, _YEARS_AT_A_TIME):
        result[block] = _log_cosines(table, dots, temperature[block].T.astype(float, order="C")) / days.sum()
    for block in chunks(known & np.isnan(result), _YEARS_AT_A_TIME):
        result[block] = transition_cost(chain.eigenvector(rates_at(temperature[block])), days)
    return result


def _eigenvectors(rates_at: Callable[[Array], Rates], limits: tuple[float, float], days: float) -> Panels:
    """Each panel is judged by its dot products with eigenvectors from across the range, and with its own."""
    others = np.nan_to_num(chain.eigenvector(rates_at(np.linspace(*limits, 33)))).T

    def miss(error: Array, true: Array, _: Array) -> Array:
        misses = np.abs(error @ others) / np.maximum(true @ others, _LEAST_COSINE)
        return np.maximum(misses.max(axis=-1), np.linalg.norm(error, axis=-1)) / (_TOLERANCE * days)

    return panelled(chain.eigenvector, rates_at, limits, miss, _MOST_PANELS)


def _log_cosines(table: Panels, dots: Array, temperature: Array) -> Array:
    """Σ ln(vⱼ₋₁·vⱼ) for `temperature` (intervals, years); NaN where the table cannot vouch for it."""
    panel, along = table.locate(temperature)
    rough, develops = table.rough[panel].any(axis=0), ~np.isnan(table.values[1::2, 0])[panel]
    # An interval without development takes the vector of the last one with it, which pairs those either side.
    # Going twice round the year carries December's into January.
    if not develops.all():
        for interval in np.tile(np.arange(len(panel)), 2):
            np.copyto(panel[interval], panel[interval - 1], where=~develops[interval])
            np.copyto(along[interval], along[interval - 1], where=~develops[interval])
    node, share = 2 * panel.astype(np.intp), weights(along)
    corner, earlier = np.roll(node, 1, axis=0) * len(dots) + node, np.roll(share, 1, axis=1)
    cosine = sum(
        earlier[i] * sum(share[j] * dots.reshape(-1)[i * len(dots) + j :].take(corner) for j in range(3))
        for i in range(3)
    )
    total = np.log(np.where(cosine > _LEAST_COSINE, np.minimum(cosine, 1), np.nan)).sum(axis=0)
    return np.where(rough, np.nan, np.where(develops.any(axis=0), total, 0))
