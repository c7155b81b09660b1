"""Loading an `Ocean` by a dataset's name or from the user's own files."""

from functools import lru_cache
from pathlib import Path

import numpy as np

from ..errors import InputError
from ..water import Ocean
from . import shipped
from .catalogue import DATASETS, Dataset, dataset, default_name, installed

__all__ = ["DATASETS", "default_name", "installed", "load_ocean"]


def load_ocean(name: str | None = None) -> Ocean:
    """A named dataset, or the best one installed, with the shipped salinity."""
    entry = dataset(name or default_name())
    if not entry.is_sst:
        raise InputError(f"{entry.name} holds no temperatures. Choose from {', '.join(installed())}.", "sst")
    if not entry.installed:
        raise InputError(f"{entry.name} is not installed. Run `copepod-atlas data get {entry.name}`.", "sst")
    return _load(entry, entry.paths)


@lru_cache(maxsize=4)
def _load(entry: Dataset, paths: tuple[Path, ...]) -> Ocean:
    if not paths:
        lat, lon, temperature = shipped.field(entry.name)
    else:
        import xarray as xr

        sst = xr.load_dataset(paths[0], decode_times=False)["sst"]
        if len(paths) > 1:
            sst = sst.where(xr.load_dataset(paths[1], decode_times=False)["mask"][0].values == 1)
        sst = sst.assign_coords(lon=(sst.lon + 180) % 360 - 180).sortby(["lat", "lon"])
        lat, lon = sst.lat.values.astype(float), sst.lon.values.astype(float)
        temperature = np.ascontiguousarray(sst.transpose("lat", "lon", "time").values, dtype=float).round(5)
    return shipped.with_salinity(Ocean(entry.name, entry.title, lat, lon, temperature, period=entry.period))
