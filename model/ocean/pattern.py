"""The CMIP6 map of where the sea warms faster or slower than its global mean."""

from functools import lru_cache
from pathlib import Path

import numpy as np

from ..aliases import Array
from ..errors import InputError
from .catalogue import DATASETS, PATTERN_NAME, READING, Stamp

_COAST_CELLS = 3
"""How many cells the pattern is carried inshore, since each dataset draws its own coast."""


def pattern_installed() -> bool:
    return DATASETS[PATTERN_NAME].installed


def warming_pattern() -> Array:
    """(180, 360) from 90°S 180°W: local warming per degree of global mean warming, and 1 far inland."""
    if not pattern_installed():
        raise InputError(
            f"The warming pattern is not installed. Download {PATTERN_NAME}, or spread the warming evenly.",
            "pattern",
        )
    return _pattern(DATASETS[PATTERN_NAME].stamp)


@lru_cache(maxsize=1)
def _pattern(stamp: Stamp) -> Array:
    with READING:
        return read_pattern(stamp[0][0])


def read_pattern(path: Path) -> Array:
    """The trend in `path` divided by its area-weighted ocean mean. The file has false zeros over land."""
    import netCDF4

    try:
        with netCDF4.Dataset(path) as source:
            trend = np.ma.filled(source["SST_ChangeRate"][:], np.nan).T
            lat, lon = np.asarray(source["Latitude"][:]), np.asarray(source["Longitude"][:])
        sea = np.isfinite(trend) & (trend != 0)
        usable = np.allclose(lat, np.arange(-89.5, 90)) and np.allclose(lon, np.arange(0.5, 360))
    except (OSError, IndexError, RuntimeError, ValueError):
        usable = False
    if not usable or trend.shape != (180, 360) or sea.mean() < 0.5:
        raise InputError(f"{path.name} is not the IPCC's 1° warming map. Download {PATTERN_NAME} again.")
    weights = np.cos(np.radians(lat))[:, None] * sea
    pattern = np.where(sea, trend, np.nan) / np.average(np.where(sea, trend, 0), weights=weights)
    for _ in range(_COAST_CELLS):
        padded = np.pad(pattern, ((1, 1), (0, 0)), constant_values=np.nan)
        around = np.ma.masked_invalid(
            [padded[:-2], padded[2:], np.roll(pattern, 1, 1), np.roll(pattern, -1, 1)]
        )
        pattern = np.where(np.isnan(pattern), around.mean(axis=0).filled(np.nan), pattern)
    return np.roll(np.nan_to_num(pattern, nan=1.0), 180, axis=1)
