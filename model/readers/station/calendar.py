"""Dates as arrays of (year, month, day), where a year or day of 0 is one that the file does not give."""

import datetime

import numpy as np

from ...aliases import Array
from ...units import MONTHS

FIRST_YEAR, LAST_YEAR = 1700, 2300
_LEAP_YEAR = 2000


def assemble(year: Array | int, month: Array | int, day: Array | int) -> Array:
    """(rows, 3) integers. A date that does not exist becomes (0, 0, 0)."""
    parts = np.stack(np.broadcast_arrays(year, month, day), axis=-1).astype(float)
    whole = ((parts >= 0) & (parts <= LAST_YEAR) & (parts == np.floor(parts))).all(axis=-1)
    dates = np.where(whole[:, None], parts, 0).astype(np.int32)
    year, month, day = dates.T
    start = _month_start(dates)
    length = ((start + 1).astype("M8[D]") - start).astype(int)
    real = (month >= 1) & (month <= 12) & (day <= length) & ((year == 0) | (year >= FIRST_YEAR))
    return dates * real[:, None]


def from_days(days: Array, epoch: Array | str) -> Array:
    """The dates that lie `days` after an epoch."""
    usable = np.abs(days) < 3e6
    moments = np.asarray(epoch, dtype="M8[D]") + np.floor(np.where(usable, days, 0) + 1e-6).astype(int)
    months = moments.astype("M8[M]")
    year, month = np.divmod(months.astype(int), 12)
    return assemble(
        np.where(usable & (year > -1970), year + 1970, -1), month + 1, (moments - months).astype(int) + 1
    )


def from_day_of_year(year: Array, day: Array) -> Array:
    """Day 1 is 1 January. A count may run on into later years; with no year, it is taken for a common one."""
    known = (year >= FIRST_YEAR) & (year <= LAST_YEAR)
    epoch = (np.where(known, year, 2001).astype(int) - 1970).astype("M8[Y]")
    day = np.where((year == 0) & (np.nanmax(day, initial=0) < 367), np.minimum(day, 365), day)
    dates = from_days(np.where((known | (year == 0)) & (day >= 0), np.maximum(day - 1, 0), np.nan), epoch)
    dates[year == 0, 0] = 0
    return dates


def day_numbers(dates: Array) -> Array:
    """Days since 1970, for comparing dates."""
    return _month_start(dates).astype("M8[D]").astype(int) + np.maximum(dates[:, 2], 1) - 1


def full_years(years: Array) -> Array:
    """Two-digit years as the latest that are not after next year."""
    latest = datetime.date.today().year + 1
    return np.where(
        (years >= 0) & (years < 100), latest - (latest - np.nan_to_num(years, posinf=0)) % 100, years
    )


def is_date(dates: Array) -> Array:
    return dates[:, 1] > 0


def spelled(date: Array) -> str:
    """One date in words, such as 3 May 2024."""
    year, month, day = date
    return " ".join(str(part) for part in (day, MONTHS[month - 1], year) if part)


def _month_start(dates: Array) -> Array:
    year = np.where(dates[:, 0] == 0, _LEAP_YEAR, dates[:, 0]).astype(np.int64)
    return ((year - 1970) * 12 + dates[:, 1] - 1).astype("M8[M]")
