"""The band of sea in which a species grows, month by month."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from ..aliases import Array
from ..species import preset
from ..water import Ocean
from .growth import monthly_growth
from .maps import sea_salinity, world_map


class Band(NamedTuple):
    """Rates are per day, and shares are of the area that has a verdict."""

    monthly: Array
    """(lat, lon, 12): λ."""
    fastest: Array
    """(12,): the largest λ of each month."""
    lambda_p: Array
    shares: list[float]
    """Where λ > 0, for each month."""
    ever: float
    """Where λ > 0 in any month."""
    lasting: float
    """Where Λp > 0."""


@lru_cache(maxsize=1)
def growth_band(name: str, ocean: Ocean) -> Band:
    """The band of the preset `name`."""
    species = preset(name)
    mapped, monthly = world_map(species, ocean), np.full(ocean.temperature.shape, np.nan, np.float32)
    monthly[ocean.sea] = monthly_growth(species, ocean.sea_temperature, sea_salinity(species, ocean))
    grows = monthly > 0
    shares = [mapped.share_of(grows[..., month], mapped.judged) for month in range(12)]
    ever, lasting = mapped.share_of(grows.sum(axis=-1) > 0, mapped.judged), mapped.share
    return Band(monthly, np.nanmax(monthly, axis=(0, 1)), mapped.lambda_p, shares, ever, lasting)
