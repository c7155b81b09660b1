"""Made-up NetCDF grids whose right reading is known."""

import numpy as np
import xarray as xr

LAT, LON = np.array([30.0, 31.0, 32.0]), np.array([-42.0, -41.0, -40.0, -39.0])
MID_MONTHS = np.array([15, 45, 74, 105, 135, 166, 196, 227, 258, 288, 319, 349], dtype=float)


def truth(lat, lon, month):
    """°C: smooth on the sphere, and different in every cell and month (0 is January)."""
    φ, λ = np.radians(lat), np.radians(lon)
    return 12 + 6 * np.sin(φ) + 5 * np.cos(φ) * np.sin(λ) + 0.5 * np.asarray(month)


def expected(ocean):
    return truth(ocean.lat[:, None, None], ocean.lon[:, None], np.arange(12))


def grid(lat=LAT, lon=LON, months=range(12), time=MID_MONTHS, **time_attributes):
    """`truth` as the variable `sst`, at steps that fall in `months`; by default a plain CF year, 2001."""
    values = truth(np.asarray(lat)[:, None], np.asarray(lon), np.asarray(months)[:, None, None])
    attributes = {"units": "days since 2001-01-01"} | time_attributes
    return xr.Dataset(
        {"sst": (("time", "lat", "lon"), values, {"units": "degC"})},
        {
            "time": ("time", time, {key: text for key, text in attributes.items() if text}),
            "lat": lat,
            "lon": lon,
        },
    )


def daily(first="2001-01-01", stop="2002-01-01", **axes):
    days = np.arange(first, stop, dtype="datetime64[D]")
    months = days.astype("datetime64[M]").astype(int) % 12
    return grid(months=months, time=days.astype(int), units="days since 1970-01-01", **axes)


def world(step=10.0):
    """A global year with land over three tenths of it."""
    source = grid(
        np.arange(-90 + step / 2, 90, step), np.arange(step / 2, 360, step), units="days since 1-1-1"
    )
    return source.where(source.lon < 250)


def saved(source, folder, name="grid.nc", **options):
    source.to_netcdf(folder / name, engine="netcdf4", **options)
    return folder / name
