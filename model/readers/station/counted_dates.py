"""Dates written as one number: decimal years, spreadsheet serial numbers, Unix times and the like."""

import re

import numpy as np

from ...aliases import Array
from ...units import SECONDS_PER_DAY
from ..table import Column
from ..words import fold
from .calendar import FIRST_YEAR, LAST_YEAR, assemble, from_day_of_year, from_days

_SINCE = re.compile(r"(second|minute|hour|day)s?[ _]since[ _](?:jan\w* 1,? )?(\d{4})(?:-(\d\d?)-(\d\d?))?")
_PER_DAY = {"second": SECONDS_PER_DAY, "minute": 1_440.0, "hour": 24.0, "day": 1.0}
# The range of the numbers, what they are, how many make a day, and the count on 1 January 1970.
_COUNTS = (
    (10_000, 80_000, "spreadsheet serial dates", 1.0, 25_569.0),
    (650_000, 770_000, "MATLAB date numbers", 1.0, 719_529.0),
    (2_380_000, 2_490_000, "Julian dates", 1.0, 2_440_587.5),
    (1e8, 4.2e9, "Unix times", SECONDS_PER_DAY, 0.0),
    (1e11, 4.2e12, "Unix times in milliseconds", SECONDS_PER_DAY * 1e3, 0.0),
    (1e17, 4.2e18, "Unix times in nanoseconds", SECONDS_PER_DAY * 1e9, 0.0),
)


def counted_dates(column: Column) -> tuple[Array, str] | None:
    """The column's dates and how they were counted, if its numbers are in the range of a known count."""
    numbers, heading = column.numbers(), fold(f"{column.heading} {column.unit}")
    known = numbers[np.isfinite(numbers)]
    if not known.size:
        return None
    if since := _SINCE.search(heading.replace("timek", "seconds since 2000")):
        epoch = assemble(np.array([int(since[2])]), int(since[3] or 1), int(since[4] or 1))[0]
        if not epoch[1]:
            return None
        start = "{:04}-{:02}-{:02}".format(*epoch)
        return from_days(numbers / _PER_DAY[since[1]], start), f"{since[1]}s since {start}"
    if re.search("elapsed|duration", heading):
        return None
    middle = np.median(known)
    if FIRST_YEAR <= middle <= LAST_YEAR:
        return _decimal_years(np.where(np.abs(numbers) <= LAST_YEAR, numbers, np.nan))
    if re.search(r"\bmjd\b|modified julian", heading):
        return from_days(numbers, "1858-11-17"), "modified Julian dates"
    for low, high, name, per_day, zero in _COUNTS:
        if low <= middle <= high:
            days = np.where((numbers > low / 100) & (numbers < high), numbers / per_day - zero, np.nan)
            return from_days(days, "1970-01-01"), name
    return None


def _decimal_years(numbers: Array) -> tuple[Array, str] | None:
    years = np.floor(numbers)
    shares = numbers - years
    distinct = np.unique(np.round(shares[np.isfinite(shares)], 6))
    if len(distinct) < 2:
        return None
    if set(np.round(distinct * 100, 3)) <= set(range(1, 13)):
        return assemble(years, np.round(shares * 100), 0), "year.month"
    if np.median(np.diff(np.unique(numbers[np.isfinite(numbers)]))) > 0.07:
        # Twelfths of a year, often rounded: 2020.08 is February, though day 30 is not.
        return assemble(years, np.minimum(np.floor(shares * 12 + 0.1), 11) + 1, 0), "decimal years"
    length = 365 + ((years % 4 == 0) & ((years % 100 != 0) | (years % 400 == 0)))
    return from_day_of_year(years, shares * length + 1.02), "decimal years"
