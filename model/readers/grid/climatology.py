"""From surveyed files to an `Ocean`, with a note for everything that was assumed or left out."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np

from ...aliases import Array, Progress, silent
from ...errors import InputError, quoted
from ...text.phrases import counted, fixed, listed
from ...units import MONTHS, SEAWATER_FREEZES, to_celsius
from ...water import SALINITY_LIMITS, Ocean
from ..grid_options import UNITS, GridOptions
from ..questions import Ambiguity
from ..words import some
from . import variables
from .dating import require_seasons
from .fields import Field
from .files import reading
from .limits import MAX_VALUES
from .monthly import Means, Series, computer, monthly_means
from .regular import Layout, carried, fill_halo, layout
from .survey import Survey, survey
from .times import NO_MONTH, real_period

SEA_TEMPERATURES = (-5.0, 45.0)
"""In °C. A value outside is a code for something else."""

_SURVEY_SHARE, _READING_SHARE = 0.1, 0.85
_COLDEST_SUMMER = 5.0
"""°C. No sea within 45° of the equator stays below this all year, and none within 30° ever is."""
_COLDEST_TROPICS = 12.0
"""°C. Nor is any sea within 20° of it ever below this."""

Years = tuple[int, int]


def read_grid(
    paths: str | Path | Sequence[str | Path],
    variable: str | None = None,
    years: Years | None = None,
    unit: str | None = None,
    progress: Progress = silent,
    scheduler: str | None = None,
    *,
    quality: str | None = None,
    steps: str | None = None,
    member: str | None = None,
) -> Ocean:
    """The monthly climatology of local NetCDF or GeoTIFF files of sea temperature, and of any salinity.

    `scheduler` is the address of a dask.distributed cluster to do the reading. The other arguments are those of
    `GridOptions`, and override what the files suggest.
    """
    files = [Path(path) for path in ([paths] if isinstance(paths, str | Path) else paths)]
    options = GridOptions(
        variable=variable, years=years, unit=unit, quality=quality, steps=steps, member=member
    )
    found = survey(files, [path.name for path in files], options, surveying(progress))
    return climatology(found, progress, scheduler)


def surveying(progress: Progress) -> Progress:
    """`progress` for the survey, which comes first and is a small share of the work."""
    return lambda share, message: progress(share * _SURVEY_SHARE, message)


def climatology(
    found: Survey, progress: Progress = silent, scheduler: str | None = None, max_values: int = MAX_VALUES
) -> Ocean:
    """Read the values that `found` describes. See `read_grid`."""
    first = found.temperature[0]
    size = _checked_size(found, max_values)
    thermal, saline, notes = all_series(found)
    with reading(first.file):
        grid = layout(first.lat, first.lon)
    done = 0

    def advance(values: int) -> None:
        nonlocal done
        done += values
        progress(_SURVEY_SHARE + _READING_SHARE * done / size, "Averaging by month")

    with computer(scheduler) as on:
        means = monthly_means(thermal, SEA_TEMPERATURES, on, advance)
        notes += _left_out(means, thermal, "°C", SEA_TEMPERATURES)
        temperature = grid.apply(_sea_only(means, found, notes))
        _require_sea_water(temperature, grid, found)
        if found.options.steps is None:
            require_seasons(temperature, grid.lat, found.temperature)
        salinity = None
        if saline:
            means = monthly_means(saline, SALINITY_LIMITS, on, advance)
            notes += _left_out(means, saline, "psu", SALINITY_LIMITS)
            salinity = _salinity(means.values, found, grid, temperature, notes)
    for item in [*found.temperature, *found.salinity, *(found.mask[:1] if found.mask else ())]:
        item.source.close()
    notes += [grid.note, _thin_months(thermal), _repeated_dates(thermal)]
    progress(1.0, "Done")
    files = list(dict.fromkeys(item.field.file for item in thermal))
    return Ocean(
        name=files[0],
        title=files[0] if len(files) == 1 else f"{files[0]} and {len(files) - 1:,} more",
        lat=grid.lat,
        lon=grid.lon,
        temperature=temperature,
        salinity=salinity,
        period=_period(thermal),
        notes=tuple(filter(None, dict.fromkeys(notes))),
    )


def all_series(found: Survey) -> tuple[list[Series], list[Series], list[str]]:
    """The chosen steps of temperature and of salinity, and notes that begin with what is read."""
    years = found.options.years
    notes = [*found.notes, *(note for item in found.temperature for note in (*item.notes, item.steps.note))]
    chosen = [item for item in found.temperature if _within(item, years).any()]
    if not chosen or (years and not found.years):
        raise _no_such_years(found)
    thermal, saline, units = [], [], []
    for item in chosen:
        with reading(item.file):
            units.append(found.options.unit or _unit(item, notes))
            series = _series(item, years, _converter(units[-1]), SEA_TEMPERATURES)
        thermal.append(replace(series, ice_codes=tuple(variables.ice_codes(item.variable))))
        if variables.is_derived(item.variable):
            notes.append(
                f"{quoted(item.variable.name)} calls itself an anomaly or a statistic, not a temperature."
            )
    for item in found.salinity:
        if _within(item, years).any():
            with reading(item.file):
                convert = partial(np.multiply, variables.salinity_factor(item.variable))
                saline.append(_series(item, years, convert, SALINITY_LIMITS))
            notes += item.notes
    if found.salinity and not saline:
        notes.append("The salinity has no step in those years, and is not used.")
    unit = listed([UNITS[each] for each in dict.fromkeys(units)])
    account = [f"Temperature: {_described(thermal)}, in {unit}."]
    if saline:
        account.append(
            f"Salinity: {_described(saline)}{', as an annual mean' if found.salinity_is_annual else ''}."
        )
    if found.unused:
        account.append(f"Not used: {some(map(quoted, found.unused), 8)}.")
    return thermal, saline, [" ".join(account), *notes]


def _described(series: list[Series]) -> str:
    names = some(dict.fromkeys(quoted(item.field.variable.name) for item in series), 3)
    steps = {(item.field.file, item.field.variable.name): int(item.chosen.sum()) for item in series}
    return f"{counted(sum(steps.values()), 'step')} of {names}"


def _within(field: Field, years: Years | None) -> Array:
    """Which steps to use. A climatology has no years to choose from."""
    usable = field.steps.month != NO_MONTH
    if years is None or field.steps.year is None:
        return usable
    return usable & (field.steps.year >= years[0]) & (field.steps.year <= years[1])


def _checked_size(found: Survey, max_values: int) -> int:
    fields = [*found.temperature, *found.salinity]
    sizes = [int(_within(item, found.options.years).sum()) * item.shape[0] * item.shape[1] for item in fields]
    stored = sum(size * item.every**2 for size, item in zip(sizes, fields, strict=True))
    if stored > max_values:
        several_years = found.years and found.years[0] < found.years[1]
        raise (Ambiguity if several_years else InputError)(
            f"The files hold {stored:,} values, and the limit is {max_values:,}. "
            "Choose fewer years, or average them by month first (`cdo monmean`).",
            "years",
        )
    return sum(sizes)


def _no_such_years(found: Survey) -> InputError:
    if found.years is None:
        return InputError(
            "The data are already a climatology, with no years to choose. Leave the span empty.", "years"
        )
    return InputError(
        f"The data have no step in those years. They run from {found.years[0]} to {found.years[1]}.", "years"
    )


def _unit(field: Field, notes: list[str]) -> str:
    unit = variables.stated_unit(field.variable)
    if unit is None:
        unit = variables.guessed_unit(field.sample(), field.variable)
        notes.append(f"The file states no unit of temperature; its values are taken as {UNITS[unit]}.")
    return unit


def _converter(unit: str) -> Callable[[Array], Array]:
    scale, _, parts = unit.partition("/")
    return partial(np.multiply, 1 / int(parts)) if parts else partial(to_celsius, unit=scale)


def _series(
    field: Field, years: Years | None, convert: Callable[[Array], Array], limits: tuple[float, float]
) -> Series:
    """Producers disagree on whether a valid range is packed, so one that excludes most values is not believed."""
    series = Series(field, _within(field, years), convert)
    if stated := variables.valid_range(field.variable):
        low, high = convert(np.array(stated)) + np.array([-1e-3, 1e-3])
        if low > limits[0] or high < limits[1]:
            values = convert(field.sample())
            values = values[(values >= limits[0]) & (values <= limits[1])]
            if ((values >= low) & (values <= high)).sum() > values.size / 2:
                return replace(series, valid=(low, high))
    return series


def _left_out(means: Means, series: list[Series], unit: str, limits: tuple[float, float]) -> list[str]:
    name, notes = quoted(series[0].field.variable.name), []
    if means.rejected:
        reasons = dict.fromkeys(flag.meaning for item in series for flag in item.field.flags if flag.meaning)
        notes.append(f"Left out {counted(means.rejected, 'value')} of {name} where {', or '.join(reasons)}.")
    if means.invalid:
        notes.append(
            f"Left out {counted(means.invalid, 'value')} of {name} outside its declared valid range."
        )
    if means.impossible:
        low, high = (fixed(limit, 0) for limit in limits)
        notes.append(
            f"{means.impossible:,} values outside {low} to {high} {unit} are taken as codes for no data."
        )
    if means.iced:
        notes.append(
            f"{means.iced:,} values that are codes for sea ice are taken as {fixed(SEAWATER_FREEZES)} °C."
        )
    return notes


def _sea_only(means: Means, found: Survey, notes: list[str]) -> Array:
    """The monthly temperatures with land removed, or a refusal if they cannot be sea temperatures."""
    values, first = means.values, found.temperature[0]
    if means.near_misses > means.used / 20 or (means.impossible and not means.used):
        limits = "{} to {} °C".format(*(fixed(limit, 0) for limit in SEA_TEMPERATURES))
        raise Ambiguity(
            f"Many values of {quoted(first.variable.name)} lie outside {limits}, so they are not sea temperatures "
            "in the unit that was used. Give the right unit, choose another variable, or mask the land.",
            "unit",
            UNITS,
        )
    if means.rejected and not means.used:
        raise Ambiguity(
            f"The flags reject every value of {quoted(first.variable.name)}. Which should be kept all the same?",
            "quality",
            first.choices.get("quality", {"all": "Keep all"}),
        )
    if found.mask is not None:
        mask, at_sea = found.mask
        with reading(mask.file):
            values[np.asarray(mask.maps()[0]).round() != at_sea] = np.nan
        notes.append(f"Land is removed with the mask {quoted(mask.variable.name)}.")
    fill_halo(values, first.lat, first.lon)
    present = np.isfinite(values)
    cells, zeros = present.any(axis=-1), ((values == 0) == present).all(axis=-1)
    zeros &= cells
    if 0.02 * cells.sum() < zeros.sum() < cells.sum():
        values[zeros] = np.nan
        notes.append(f"{zeros.sum():,} cells that are exactly 0 °C at all times are taken as land.")
    return values


def _require_sea_water(temperature: Array, grid: Layout, found: Survey) -> None:
    """Anomalies that do not declare themselves show as water too cold for its latitude."""
    first, warmest = found.temperature[0], np.fmax.reduce(temperature, axis=-1)
    name = str(first.variable.name)
    if np.isnan(warmest).all():
        raise InputError(f"{quoted(name)} holds no sea temperatures, only gaps or land. Check the file.")
    is_whole_year = np.isfinite(temperature).any(axis=(0, 1)).all()
    reach, least = 45 if is_whole_year else 30, _COLDEST_SUMMER
    if variables.mentions_anomalies(first.source, first.variable, first.file):
        reach, least = 90, 3 * _COLDEST_SUMMER
    mild, tropical = (warmest[np.abs(grid.lat) <= degrees] for degrees in (reach, 20))
    for water, limit in ((mild, least), (tropical, _COLDEST_TROPICS)):
        known = water[np.isfinite(water)]
        if found.options.variable is None and known.size and np.percentile(known, 75) < limit:
            raise Ambiguity(
                f"{quoted(name)} hardly passes {limit:g} °C, so it looks like anomalies or differences, "
                "which will not do. If it is the water's temperature, choose it as the variable.",
                "variable",
                {each: each for each in (name, *found.choices)},
            )


def _salinity(
    values: Array, found: Survey, grid: Layout, temperature: Array, notes: list[str]
) -> Array | None:
    """Monthly means on the salinity's own grid, put on the temperature's."""
    own, thermal = found.salinity[0], found.temperature[0]
    if found.salinity_is_annual:
        values = values[..., :1].copy()
    values[~(values > 0).any(axis=-1)] = np.nan  # Models write 0 over land.
    fill_halo(values, own.lat, own.lon)
    if not (values > 0.05).any():
        notes.append("The salinity has no usable values in psu, and is not used.")
        return None
    if own.has_cells_of(thermal):
        salinity = grid.apply(values)
    else:
        with reading(own.file):
            origin = layout(own.lat, own.lon)
        salinity = carried(origin.apply(values), origin, grid)
        notes.append("The salinity is on another grid, and each cell takes the nearest value of it.")
    sea = np.isfinite(temperature).any(axis=-1)
    salinity[~sea] = np.nan
    lacking = int((sea & np.isnan(salinity).all(axis=-1)).sum())
    if lacking == sea.sum():
        raise InputError(
            f"The salinity in {quoted(own.file)} covers none of the sea in {quoted(thermal.file)}. "
            "Give salinity for the same waters, or leave it out."
        )
    if lacking:
        notes.append(f"{counted(lacking, 'sea cell')} of {int(sea.sum()):,} had no salinity to take.")
    return salinity


def _period(series: list[Series]) -> Years | None:
    """The years that the chosen steps span, if every file says."""
    spans = []
    for item in series:
        years = item.field.steps.year
        spans.append(
            item.field.steps.period
            if years is None
            else real_period(min(years[item.chosen]), max(years[item.chosen]))
        )
    known = [span for span in spans if span is not None]
    return (min(known)[0], max(last for _, last in known)) if len(known) == len(spans) else None


def _thin_months(series: list[Series]) -> str:
    """A note if daily data barely touch some months."""
    counts = np.bincount(
        np.concatenate([item.field.steps.month[item.chosen] for item in series]), minlength=12
    )
    thin = [MONTHS[month] for month in np.flatnonzero((counts > 0) & (counts < counts.max() / 3))]
    return f"The mean for {listed(thin)} rests on far fewer time steps than the other months." if thin else ""


def _repeated_dates(series: list[Series]) -> str:
    by_file = {
        item.field.file: item.field.steps.dates[item.chosen] for item in series if item.field.steps.dates.size
    }
    dates = np.concatenate([np.empty(0), *by_file.values()])
    repeats = len(dates) - len(np.unique(dates))
    return (
        f"{counted(repeats, 'step')} with the date of another had to be averaged with it." if repeats else ""
    )
