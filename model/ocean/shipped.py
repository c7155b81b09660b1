"""The gridded fields that come with the package. model/data/README.md credits them."""

from dataclasses import replace
from functools import cache

import numpy as np

from ..aliases import Array
from ..settings import SHIPPED
from ..water import Ocean
from .cells import sampled


@cache
def field(name: str) -> tuple[Array, Array, Array]:
    """Latitudes, longitudes and (lat, lon, months) values of a shipped 1° field."""
    with np.load(SHIPPED / f"{name}.npz") as stored:
        packed = np.ascontiguousarray(np.moveaxis(stored["hundredths"], 0, -1))
        return stored["lat"], stored["lon"], np.where(packed == stored["missing"], np.nan, packed / 100)


def with_salinity(ocean: Ocean) -> Ocean:
    """The ocean with its own salinity, or else the shipped annual mean of the 1° cell around each of its cells."""
    if ocean.salinity is not None:
        return ocean
    salinity = sampled(field("salinity")[2], ocean.lat[:, None], ocean.lon)
    return replace(ocean, salinity=np.where(ocean.sea[..., None], salinity, np.nan))
