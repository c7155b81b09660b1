"""A station's record of water temperature, and salinity if it has any, from whatever file it comes in."""

import re
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np

from ..aliases import Array
from ..errors import InputError, quoted
from ..text.phrases import counted, listed, month_spans, position
from ..units import MONTHS
from ..water import Year
from .account import ALL, Account, as_lines, dropped_in_words
from .cells import Kind
from .decoding import NETCDF
from .places import PlaceOptions
from .positions import find_positions
from .questions import Ambiguity
from .roles import Is
from .station import screening, series, subsets
from .station.averaging import MAX_FILLED_MONTHS, Monthly, filled, monthly_means
from .station.calendar import day_numbers, spelled
from .station.columns import salinity_column, temperature_column
from .station.depths import keep_one_depth
from .station.options import RecordOptions
from .station.readings import OUT_OF_RANGE, is_possible, salinities, temperatures
from .station.reshape import tidy
from .station.timeline import Timeline, find_timeline
from .table import Column, Table, read_tables

__all__ = ["Record", "RecordOptions", "read_record"]

FEW_DAYS = 5
"""A month with fewer days of readings than this is pointed out."""
_ONE_PLACE = 0.5
"""Degrees: how far readings may lie apart and still be given one position."""
_PSU_A_DEGREE = 3.0
"""Salinity is less steady than temperature: a difference of this many psu counts as one of 1 °C."""
_MOST_POINTS = 1_500


class Points(NamedTuple):
    """Readings to draw, thinned if there are very many."""

    days: Array
    """Since 1970. A record that names no year lies in 2000."""
    temperature: Array


@dataclass(frozen=True, eq=False)
class Record:
    """A station's means of daily means by calendar month, in °C and psu, and how they were got from its file.

    Attributes
    ----------
    name : str
    years : ndarray of int
        The years that have readings, ascending; a lone 0 when the file names no year.
    measured, measured_salinity : Monthly
        `climatology` (12,), `by_year` (years, 12) and `days` (years, 12). The second is None without salinity.
    position : (float, float) or None
        Latitude and longitude, if the file gives one place.
    facts : dict
        What was understood, by label.
    chosen, choices : dict
        The value that each of the `RecordOptions` took, and the values that it could take, with their labels.
    dropped : dict
        The number of rows left out, by reason.
    remarks : tuple of str
    fill_gaps : bool
    daily : Points
        The daily means that were used: `days` since 1970 and `temperature`.
    suspects : dict of Points
        The readings that were flagged or look wrong, by a label that says whether they were dropped.
    doubts : tuple of str
        Those of the `remarks` that are about readings which look wrong.

    Examples
    --------
    >>> from copepod_atlas.model import example_record, read_record
    >>> read_record(example_record()).period
    (2012, 2023)
    """

    name: str
    years: Array
    measured: Monthly
    measured_salinity: Monthly | None
    position: tuple[float, float] | None
    facts: dict[str, str]
    chosen: dict[str, str]
    choices: dict[str, dict[str, str]]
    dropped: dict[str, int]
    remarks: tuple[str, ...]
    fill_gaps: bool = False
    daily: Points | None = None
    suspects: dict[str, Points] = field(default_factory=dict)
    doubts: tuple[str, ...] = ()

    @property
    def temperature(self) -> Array:
        """(12,): NaN where a month is missing and was not filled."""
        return self.completed(self.measured.climatology)

    @property
    def salinity(self) -> Array | None:
        return self.completed(self.measured_salinity.climatology) if self.measured_salinity else None

    @property
    def days(self) -> Array:
        """(12,): the days with a temperature in each calendar month."""
        return self.measured.days.sum(axis=0)

    @property
    def period(self) -> tuple[int, int] | None:
        return (int(self.years[0]), int(self.years[-1])) if self.years[0] else None

    @property
    def can_fill(self) -> bool:
        """Whether `fill_gaps` would fill anything, in the whole record or in a single year."""
        series = [each for each in (self.measured, self.measured_salinity) if each]
        gaps = np.isnan(np.vstack([m for each in series for m in (each.climatology, each.by_year)])).sum(
            axis=1
        )
        return bool(((gaps > 0) & (gaps <= MAX_FILLED_MONTHS)).any())

    @property
    def notes(self) -> tuple[str, ...]:
        """What belongs beside any verdict on this record."""
        notes = [self._gaps(self.measured, "temperature")]
        if self.measured_salinity and not np.array_equal(
            self.days > 0, self.measured_salinity.days.any(axis=0)
        ):
            notes.append(self._gaps(self.measured_salinity, "salinity"))
        if (thin := (self.days > 0) & (self.days < FEW_DAYS)).any():
            notes.append(
                f"Fewer than {FEW_DAYS} days of readings stand for {'each month' if thin.all() else _named(thin)}."
            )
        return (*filter(None, notes), *self.remarks)

    def completed(self, months: Array) -> Array:
        """Twelve values, with a short gap filled if that was asked for."""
        return filled(months) if self.fill_gaps else months

    def year(self) -> Year:
        """The record's average year. Missing months stay NaN, and are named in its notes."""
        span = "" if self.period is None else ", " + "–".join(map(str, dict.fromkeys(self.period)))
        source = f"Station record{span}"
        year = Year(
            self.temperature, self.salinity, self.name, source, self.period, self.position, self.notes
        )
        return replace(year, understood=as_lines(self.summary()))

    def summary(self) -> list[tuple[str, str]]:
        """What was understood, as labels and texts."""
        coverage = ", ".join(f"{month[:3]} {days:,}" for month, days in zip(MONTHS, self.days, strict=True))
        return [*self.facts.items(), ("Days with readings", coverage)]

    def _gaps(self, monthly: Monthly, quantity: str) -> str:
        missing = np.isnan(monthly.climatology)
        if not missing.any():
            return ""
        gap = f"The {quantity} for {_named(missing)}"
        if missing.sum() > MAX_FILLED_MONTHS:
            return f"{gap} is missing: too many months to fill."
        if self.fill_gaps:
            return f"{gap} is missing, and was filled from the months on either side."
        return f"{gap} can be filled on request, from the months on either side."


class _Series(NamedTuple):
    """One table's dated rows from the chosen station and depth, with NaN where a reading is unusable."""

    account: Account
    dates: Array
    temperature: Array
    salinity: Array
    suspects: dict[str, Points]
    position: tuple[float, float] | None


def read_record(content: bytes, filename: str = "", options: RecordOptions | None = None) -> Record:
    """Read a file of dated water temperatures, and any salinity measured beside them.

    Parameters
    ----------
    content : bytes
        A CSV, text or Excel file, or a NetCDF file of one place.
    filename : str
        What to call the record.
    options : RecordOptions, optional

    Returns
    -------
    Record

    Raises
    ------
    Ambiguity
        Where only the user can say how to read it. Its `field` is the option to set.

    Notes
    -----
    Readings are averaged by day, and days by calendar month. Flagged readings, spikes, a stuck sensor's and those
    taken out of the water are left out, and `Record.summary` says so.

    Examples
    --------
    >>> from copepod_atlas.model import read_record
    >>> read_record(b"date,temp,flag\\n2021-01-05,4,good\\n2021-01-06,19,bad").temperature[0].item()
    4.0
    """
    options = options or RecordOptions()
    tables = _netcdf_tables(content, filename, options) or read_tables(
        content, filename, None, options.decimal
    )
    if content.startswith(NETCDF):
        options = replace(options, temperature=None, unit=None)
    sheets = {table.sheet: table.sheet for table in tables} | {ALL: "All sheets, as one record"}
    parts = _chosen_sheets(tables, options, sheets)
    account = parts[0].account
    dates, temperature, salinity = (np.concatenate(each) for each in list(zip(*parts, strict=True))[1:4])
    if not dates[:, 0].all():
        dates[:, 0] = 0
    read = np.flatnonzero(np.isfinite(temperature))
    read = read[np.argsort(days := day_numbers(dates[read]), kind="stable")]
    years = np.unique(dates[read, 0])
    salinity[~np.isin(dates[:, 0], years)] = np.nan
    if len(tables) > 1:
        account.offer("sheet", sheets)
        account.chosen["sheet"] = ALL if len(parts) > 1 else account.table.sheet
        account.facts["Sheet"] = listed([quoted(each.account.table.sheet) for each in parts])
    dropped = _dropped(parts)
    account.facts |= {
        "Period": f"{spelled(dates[read[0]])} to {spelled(dates[read[-1]])}",
        "Used": counted(len(read), "reading"),
        "Dropped": dropped_in_words(dropped),
        "Columns not used": account.unused(),
    }
    daily = series.by_day(np.sort(days), temperature[read])
    remarks = (
        note
        for each in parts
        for note in (*each.account.table.notes, *each.account.notes, *each.account.doubts)
    )
    return Record(
        name=re.split(r"[/\\]", filename)[-1] or "Your record",
        years=years,
        measured=monthly_means(dates, temperature, years),
        measured_salinity=monthly_means(dates, salinity, years) if np.isfinite(salinity).any() else None,
        position=parts[0].position,
        facts=account.facts,
        chosen=account.chosen,
        choices={option: choices for option, choices in account.choices.items() if choices},
        dropped={reason: count for reason, count, _ in dropped},
        remarks=tuple(dict.fromkeys(remarks)),
        fill_gaps=options.fill_gaps,
        daily=_points(daily.days, daily.mean),
        suspects={label: points for each in parts for label, points in each.suspects.items()},
        doubts=tuple(doubt for each in parts for doubt in each.account.doubts),
    )


def _netcdf_tables(content: bytes, filename: str, options: RecordOptions) -> list[Table]:
    if not content.startswith(NETCDF):
        return []
    from .grid.point import point_table

    text, notes = point_table(content, filename, options.temperature, options.unit)
    return [replace(table, form="NetCDF, of one place", notes=tuple(notes)) for table in read_tables(text)]


def _chosen_sheets(tables: list[Table], options: RecordOptions, sheets: dict[str, str]) -> list[_Series]:
    """The sheet asked for, or the only one that holds a record. Sheets of notes are passed over."""
    if options.sheet not in (None, *sheets):
        raise Ambiguity(
            f"There is no table on a sheet named {quoted(options.sheet)}. Which sheet?", "sheet", sheets
        )
    tables = [table for table in tables if table.sheet == options.sheet] or tables
    found: dict[str, _Series | Ambiguity] = {}
    faults = []
    for table in sorted(tables, key=len, reverse=True):
        try:
            found[table.sheet] = _series(table, options)
        except Ambiguity as question:
            found[table.sheet] = question
        except InputError as fault:
            faults.append((table.sheet, fault))
    if not found:
        raise faults[0][1]
    if len(found) > 1 and options.sheet is None:
        choices = {name: label for name, label in sheets.items() if name in found or name == ALL}
        raise Ambiguity(
            f"The workbook has records on {len(found)} sheets. Which should be used?", "sheet", choices
        )
    parts = []
    for outcome in (found[table.sheet] for table in tables if table.sheet in found):
        if isinstance(outcome, Ambiguity):
            raise outcome
        parts.append(outcome)
    if options.sheet == ALL:
        parts[0].account.notes += [f"Sheet {quoted(name)} was left out: {fault}" for name, fault in faults]
    return parts


def _series(table: Table, options: RecordOptions) -> _Series:
    account = Account(tidy(table), options)
    timeline = find_timeline(account)
    column = temperature_column(account, timeline.columns)
    account.used.update(filter(None, [account.roles[column].of]))
    subsets.keep_chosen_rows(account)
    subsets.keep_one_station(account, column, timeline)
    ashore = keep_one_depth(account, column, timeline)
    here = account.kept  # Salinity counts on rows without a temperature too.
    celsius = temperatures(account, column)
    measured = np.where(account.kept, celsius, np.nan)
    rejected = screening.flagged(account, column, measured, timeline) & account.kept
    account.drop(rejected, screening.FLAGGED)
    if not account.kept.any():
        raise account.ask(
            "reject",
            f"The flags reject every reading under {quoted(column.heading)}. Ignore them?",
            {"none": "Ignore the flags"},
        )
    possible = is_possible(celsius)
    plausible = np.where(account.kept & possible & ~ashore, celsius, np.nan)
    codes = screening.undeclared_codes(column, plausible, timeline)
    subsets.ask_about_groups(account, np.where(codes, np.nan, plausible), timeline, "°C")
    screening.refuse_what_is_not_water(account, column, celsius, timeline)
    account.drop(~possible, OUT_OF_RANGE, column)
    account.drop(codes, "a logger's mark among warmer readings", column)
    place, moving = _position(account)
    # A ship that crosses a front makes jumps that a station cannot.
    faults = {} if moving else screening.drop_faults(account, celsius, timeline, ashore)
    if not account.kept.any():
        raise InputError(
            f"No reading under {quoted(column.heading)} is a temperature of water. Check the column."
        )
    dry = faults["dry"] if "dry" in faults and not options.keeps("dry") else False
    salinity = _salinity(account, column, timeline, here & ~np.asarray(dry))
    marked = {"Flagged: dropped": rejected & possible}
    for fault, rows in faults.items():
        marked[f"{screening.FAULTS[fault][1]}: {'kept' if options.keeps(fault) else 'dropped'}"] = rows
    if not moving:
        marked["Worth a look: kept"] = screening.doubts(account, celsius, timeline, faults)
    suspects = {
        label: _points(timeline.days[rows], celsius[rows]) for label, rows in marked.items() if rows.any()
    }
    temperature = np.where(account.kept, celsius, np.nan)
    return _Series(account, timeline.dates[here], temperature[here], salinity[here], suspects, place)


def _salinity(account: Account, temperature: Column, timeline: Timeline, rows: Array) -> Array:
    """The salinity in `rows`, screened by its own flags."""
    if not (column := salinity_column(account, temperature, timeline.columns)):
        return np.full(len(rows), np.nan)
    psu = np.where(rows, salinities(account, column), np.nan)
    if np.isfinite(psu).any():
        psu[screening.flagged(account, column, psu, timeline, _PSU_A_DEGREE)] = np.nan
        psu[screening.undeclared_codes(column, psu, timeline, _PSU_A_DEGREE)] = np.nan
        subsets.ask_about_groups(account, psu, timeline, "psu", _PSU_A_DEGREE)
        psu[screening.slipped_salinities(account, psu, timeline)] = np.nan
        if unusable := int((rows & (column.kinds[column.codes] > Kind.MISSING) & np.isnan(psu)).sum()):
            account.facts["Salinity"] += (
                f"; {counted(unusable, 'value')} dropped as codes, flagged or impossible"
            )
    return psu


def _position(account: Account) -> tuple[tuple[float, float] | None, bool]:
    """Where the readings were taken, if the table leaves no doubt; and whether that was in places far apart."""
    found, own, columns = None, Account(account.roles, PlaceOptions()), account.roles.find(Is.POSITION)
    if columns and all(len(column.labels) < 20_000 for column in columns):
        with suppress(InputError):
            found = find_positions(own)
    if not found:
        return None, False
    lat, lon, _ = found
    known = account.kept & np.isfinite(lat + lon) & ((lat != 0) | (lon != 0))
    if not known.any():
        return None, False
    account.used |= own.used
    low, middle, high = np.quantile([lat[known], lon[known]], [0.02, 0.5, 0.98], axis=1, method="nearest")
    if (high - low).max() > _ONE_PLACE:
        account.notes.append("The readings come from places far apart, and were averaged together.")
        return None, True
    account.facts["Position"] = position(*middle)
    return (float(middle[0]), float(middle[1])), False


def _dropped(parts: list[_Series]) -> list[tuple[str, int, int]]:
    """Each reason once, with its rows on all sheets and its first line."""
    found: dict[str, tuple[int, int]] = {}
    for reason, count, line in (entry for each in parts for entry in each.account.dropped):
        before, first = found.get(reason, (0, line))
        found[reason] = before + count, first
    return [(reason, *tally) for reason, tally in found.items()]


def _points(days: Array, temperature: Array) -> Points:
    stride = len(days) // _MOST_POINTS + 1
    return Points(days[::stride], temperature[::stride])


def _named(months: Array) -> str:
    """A few months by name, and more as spans."""
    return (
        listed([MONTHS[m] for m in np.flatnonzero(months)])
        if months.sum() <= 4
        else month_spans(list(months))
    )
