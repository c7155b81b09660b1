"""NetCDF grids of sea temperature. Importing this package imports xarray and dask."""

from .climatology import read_grid

__all__ = ["read_grid"]
