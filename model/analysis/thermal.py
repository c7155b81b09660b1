"""A species against constant temperature: the window in which it persists, and its optima."""

from dataclasses import dataclass

import numpy as np

from ..aliases import Array
from ..maths import lifecycle
from ..species import Species, vital_rates

SEA_TEMPERATURES = (-2.0, 40.0)
_SCAN = 421
_ZOOM, _ZOOMS = 33, 8


@dataclass(frozen=True)
class ThermalWindow:
    spans: tuple[tuple[float, float], ...]
    """The ranges of temperature, °C, in which R0 > 1. Most species have one; some none, or several."""
    peak_r0: float
    peak_r0_at: float
    peak_growth: float
    peak_growth_at: float


def thermal_window(
    species: Species, salinity: float | None = None, limits: tuple[float, float] = SEA_TEMPERATURES
) -> ThermalWindow:
    """Where R0 crosses 1 between `limits`, and where R0 and λ peak."""
    scan = np.linspace(*limits, _SCAN)
    rates = vital_rates(species, scan, salinity)
    log_r0 = lifecycle.log_r0(rates)
    crossings = np.flatnonzero(np.diff(log_r0 > 0))
    centres = np.concatenate(
        [scan[[log_r0.argmax(), lifecycle.growth_rate(rates).argmax()]], scan[crossings]]
    )
    reach = scan[1] - scan[0]
    # Each round lays a finer grid around the two peaks and every crossing at once, and keeps the best point.
    for _ in range(_ZOOMS):
        grid = np.clip(centres[:, None] + reach * np.linspace(-1, 1, _ZOOM), *limits)
        log_r0s = lifecycle.log_r0(vital_rates(species, grid, salinity))
        growths = lifecycle.growth_rate(vital_rates(species, grid[1], salinity))
        best = np.concatenate([[log_r0s[0].argmax(), growths.argmax()], _first_change(log_r0s[2:] > 0)])
        centres, reach = grid[np.arange(len(grid)), best], 2 * reach / (_ZOOM - 1)
    ends = [*[limits[0]] * bool(log_r0[0] > 0), *centres[2:].tolist(), *[limits[1]] * bool(log_r0[-1] > 0)]
    return ThermalWindow(
        tuple(zip(ends[::2], ends[1::2], strict=True)),
        float(np.exp(log_r0s[0].max())),
        float(centres[0]),
        float(growths.max()),
        float(centres[1]),
    )


def _first_change(signs: Array) -> Array:
    return np.diff(signs, axis=-1).argmax(axis=-1)
