"""From readings to monthly means, by way of daily means, and across short gaps."""

from typing import NamedTuple

import numpy as np

from ...aliases import Array
from ...units import MONTH_DAYS

MAX_FILLED_MONTHS = 2


class Monthly(NamedTuple):
    climatology: Array
    """(12,): the mean of all daily means in each calendar month."""
    by_year: Array
    """(years, 12): the same within each year."""
    days: Array
    """(years, 12): the days with a reading. A value given for a whole month counts as all its days."""


def monthly_means(dates: Array, values: Array, years: Array) -> Monthly:
    """Average `values` by day first, so that densely sampled days weigh no more than others."""
    known = np.isfinite(values)
    year, month, day = dates[known].T
    slot = np.searchsorted(years, year) * 12 + month - 1
    days, which = np.unique(slot * 32 + day, return_inverse=True)
    daily = np.bincount(which, values[known]) / np.bincount(which) if known.any() else np.zeros(0)
    weights = np.where(days % 32 == 0, MONTH_DAYS[days // 32 % 12], 1.0)
    sums, counts = (
        np.bincount(days // 32, each, len(years) * 12).reshape(-1, 12) for each in (daily * weights, weights)
    )
    return Monthly(_ratio(sums.sum(axis=0), counts.sum(axis=0)), _ratio(sums, counts), counts.astype(int))


def filled(months: Array) -> Array:
    """Up to two missing months, on a straight line between their neighbours around the year."""
    known = np.isfinite(months)
    if not 0 < (~known).sum() <= MAX_FILLED_MONTHS:
        return months
    return np.interp(np.arange(12), np.flatnonzero(known), months[known], period=12)


def _ratio(sums: Array, counts: Array) -> Array:
    return np.divide(sums, counts, out=np.full(sums.shape, np.nan), where=counts > 0)
