"""When a variable's values apply: the calendar month and year of each step, in any calendar."""

import re
import warnings
from dataclasses import dataclass

import cftime
import numpy as np
import xarray as xr

from ...aliases import Array
from ...errors import InputError, quoted
from ...units import MONTH_DAYS, MONTHS
from .axes import companions
from .variables import attribute

FIRST_REAL_YEAR = 1700
"""Earlier dates are the nominal years of climatologies and model runs."""
UNDATED = "The field belongs to no one month, and is filed under January."

_TIME_NAME = r".*(time|date|month).*|t|mon|mois|years?|day(s|_?of_?year)?|doy"
_SINCE = re.compile(r"\s*(\w+)\s+since\s+(.+)", re.IGNORECASE)
_ORIGINS = (
    r"(?P<year>-?\d{1,4})(?:[-/](?P<month>\d\d?)(?:[-/](?P<day>\d\d?))?)?",
    r"(?P<year>\d{4})(?P<month>\d\d)(?P<day>\d\d)",
    r"(?P<day>\d\d?)-(?P<month>[A-Za-z]{3})-(?P<year>\d{4})",
)
_MONTH_NAMES = [name[:3].lower() for name in MONTHS]
_CALENDARS = {"360": "360_day", "365": "noleap", "366": "all_leap", "no_leap": "noleap", "": "standard"}
_SLACK = 2e-3
"""Of a month: lets a first instant that was rounded down still fall in its own month."""
_LONGEST_MONTHLY_STEP = 1.5


@dataclass(frozen=True, eq=False)
class Steps:
    month: Array
    """0 for January."""
    year: Array | None = None
    """None in a climatology."""
    period: tuple[int, int] | None = None
    """The years that a climatology averages."""
    note: str = ""


def time_coordinate(source: xr.Dataset, variable: xr.DataArray, dims: list[str]) -> xr.DataArray | None:
    """The likeliest coordinate to hold dates: along one of `dims`, or a lone value."""

    def likelihood(item: xr.DataArray) -> tuple[bool, ...]:
        name = str(item.name).lower()
        return (
            item.size > 1,
            bool(_SINCE.match(attribute(item, "units"))),
            attribute(item, "standard_name") == "time",
            "ref" not in name and "year" not in name,
            "time" in name or "month" in name,
        )

    found = [
        item
        for item in companions(source, variable).coords.values()
        if item.ndim <= 1
        and set(item.dims) <= set(dims)
        and (
            _SINCE.match(attribute(item, "units"))
            or attribute(item, "axis").upper() == "T"
            or re.fullmatch(_TIME_NAME, str(item.name).lower())
        )
    ]
    lone = source.variables.get("time")
    if not found and lone is not None and lone.size == 1:  # GHRSST level 3 and the like leave it unattached.
        return source["time"]
    return max(found, key=likelihood, default=None)


def is_time_name(dim: str) -> bool:
    return bool(re.fullmatch(_TIME_NAME, dim.lower()))


def read_steps(source: xr.Dataset, time: xr.DataArray | None, count: int) -> Steps:
    """The month and year of each of `count` steps."""
    if time is not None and _SINCE.match(attribute(time, "units")):
        return _dated(source, time)
    steps = None if time is None else _bare(time)
    if steps is not None:
        return steps
    if count == 1:
        return _from_attributes(source)
    if count == 12 and time is None:
        return Steps(
            np.arange(12), note="The twelve steps have no dates and are taken as January to December."
        )
    raise InputError(
        f"The dates of the {count:,} time steps cannot be worked out. Give the time axis units such as "
        "“days since 2000-01-01”, or number the months from 1 to 12."
    )


def _dated(source: xr.Dataset, time: xr.DataArray) -> Steps:
    """Steps from CF times. A mean is placed at the middle of its bounds, since some models stamp its end."""
    values = np.asarray(time.values, dtype=float).ravel()
    if not np.isfinite(values).all():
        raise InputError(f"Some dates in {quoted(time.name)} are missing. Remove those steps from the file.")
    months, note = _months_since_year_zero(values, time), ""
    stated = [int(year) for year in re.findall(r"\b\d{4}\b", attribute(time, "climo_period"))]
    bounds = source.variables.get(attribute(time, "climatology") or attribute(time, "bounds"))
    if bounds is not None and bounds.shape[-1:] == (2,) and bounds.size == 2 * values.size:
        limits = np.asarray(bounds.values, dtype=float).reshape(-1, 2)
        if (
            np.abs(limits - values[:, None]) < 1e3 * (1 + np.abs(limits[:, :1]) + np.abs(values[:, None]))
        ).all():
            start, end = _months_since_year_zero(limits, time).T
            if (end - start > 12.5).all() or "climatology" in time.attrs:
                stated = stated or [int(start.min() + _SLACK) // 12, int(end.max() - _SLACK) // 12]
            elif (end - start > _LONGEST_MONTHLY_STEP).any():
                note = "Each step averages more than a month and is counted in the month of its date only."
            elif ((start - _SLACK <= months) & (months <= end + _SLACK)).all():
                months = (start + end) / 2
    if not stated and "ltm_range" in time.attrs:
        stated = list(
            _months_since_year_zero(np.asarray(time.attrs["ltm_range"], float), time).astype(int) // 12
        )
    year, month = np.divmod(np.floor(months + 1e-6).astype(int), 12)
    if stated:
        return Steps(month, period=real_period(min(stated), max(stated)))
    return Steps(month, year, note=note)


def real_period(first: int, last: int) -> tuple[int, int] | None:
    return (int(first), int(last)) if FIRST_REAL_YEAR <= first <= last else None


def _months_since_year_zero(values: Array, time: xr.DataArray) -> Array:
    """CF times as 12 × year + month − 1, with the share of the month that has passed as the fraction."""
    unit, year, month, day, clock = _units(attribute(time, "units"))
    if unit.startswith(("month", "year", "yr", "common_year")):
        elapsed = values * (1 if unit.startswith("month") else 12)
        return 12 * year + month - 1 + (day - 1) / 31 + elapsed + _SLACK / 2
    calendar = attribute(time, "calendar").lower()
    calendar = _CALENDARS.get(calendar, calendar)
    if year <= 0 and calendar in ("standard", "gregorian"):  # Ferret's climatologies count from a year zero.
        calendar = "proleptic_gregorian"
    units = f"{unit} since {year}-{month}-{day}{clock}"
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", cftime.CFWarning)  # Dates before year 1.
        if unit.startswith("nano"):  # pandas writes these, and cftime does not read them.
            values, units = values / 1e9, units.replace(unit, "seconds")
        dates = cftime.num2date(values.ravel(), units, calendar)
    return np.reshape(
        [
            12 * date.year
            + date.month
            - 1
            + (date.day - 1 + date.hour / 24 + date.minute / 1440) / date.daysinmonth
            for date in dates
        ],
        values.shape,
    )


def _units(text: str) -> tuple[str, int, int, int, str]:
    """The unit in "days since 2001-01-01 12:00", the year, month and day of its origin, and the time of day."""
    since = _SINCE.match(text)
    for pattern in _ORIGINS:
        if since and (origin := re.fullmatch(pattern + r"(?P<clock>(?:[ TZ].*)?)", since[2])):
            month = (origin["month"] or "1").lower()
            number = int(month) if month.isdigit() else _MONTH_NAMES.index(month) + 1
            return since[1].lower(), int(origin["year"]), number, int(origin["day"] or 1), origin["clock"]
    raise InputError(
        f"The time units {quoted(text)} are not understood. Write them as “days since 2000-01-01”."
    )


def _bare(time: xr.DataArray) -> Steps | None:
    """Steps from an axis without CF units: month names or numbers, days of the year, or written-out dates."""
    values, words = time.values.ravel(), f"{time.name} {attribute(time, 'units')}".lower()
    if values.dtype.kind in "OSU":
        return _written([item.decode() if isinstance(item, bytes) else str(item) for item in values])
    low, high = values.min(), values.max()
    if low >= FIRST_REAL_YEAR * 100:
        return _written([str(int(value)) for value in values])
    if low >= FIRST_REAL_YEAR and high < 2400 and (values % 1).any():
        year, month = np.divmod(np.floor(values.astype(float) * 12 + 0.05).astype(int), 12)
        return Steps(month, year)
    if re.search(r"day_?of_?year|\bdoy\b", words) or (re.search(r"\bdays?\b", words) and high > 300):
        ends = np.cumsum(MONTH_DAYS + (np.arange(12) == 1) * (high == 366))
        return Steps(np.minimum(np.searchsorted(ends, values), 11)) if low >= 0 and high <= 366 else None
    if re.search(r"day|hour|sec|year", words) or not ("mon" in words or len(values) == 12):
        return None
    if 1 <= low <= high <= 12 and not (values % 1).any():
        return Steps(values.astype(int) - 1)
    if np.array_equal(np.sort(np.floor(values)), np.arange(12)):
        return Steps(np.floor(values).astype(int))
    return None


def _written(texts: list[str]) -> Steps | None:
    """Steps from "Jan", "January", "2020-01-15", "202001" or "20200115"."""
    if all(text.strip()[:3].lower() in _MONTH_NAMES for text in texts):
        return Steps(np.array([_MONTH_NAMES.index(text.strip()[:3].lower()) for text in texts]))
    dates = [re.match(r"\s*(\d{4})[-/]?(0[1-9]|1[0-2])([-/]?[0-3]\d|\s*$)", text) for text in texts]
    if not all(dates):
        return None
    year, month = np.array([[int(date[1]), int(date[2])] for date in dates if date]).T
    return Steps(month - 1, year)


def _from_attributes(source: xr.Dataset) -> Steps:
    """The one step of a file with no time axis, dated at the middle of the time that it says it covers."""
    stated = (attribute(source, f"time_coverage_{end}") for end in ("start", "end"))
    days = [re.match(r"(\d{4})-?(\d\d)-?(\d\d)", text) for text in stated]
    months = [12 * int(day[1]) + int(day[2]) - 1 + (int(day[3]) - 0.5) / 31 for day in days if day]
    if months and np.ptp(months) < _LONGEST_MONTHLY_STEP:
        year, month = divmod(int(np.mean(months)), 12)
        return Steps(np.array([month]), np.array([year]))
    return Steps(np.array([0]), note=UNDATED)
