"""Bringing wide and long tables into one shape: a row for each date and a column for each quantity."""

import re
from dataclasses import replace

import numpy as np

from ...aliases import Array
from ...errors import InputError
from ...units import to_celsius
from ..cells import Kind, kind_of
from ..limits import MAX_CELLS, MAX_ROWS, at_most
from ..quantities import Likeness, is_salinity, stated_unit, temperature_likeness, unit_named
from ..table import Column, Table
from ..words import key, month_number, words
from .calendar import FIRST_YEAR, LAST_YEAR
from .readings import is_code
from .timeline import DAY, MONTH, YEAR

VALUE = "Monthly values"
_VALUES = (
    "value", "values", "result", "result value", "ResultMeasureValue", "Result_Measure", "measurementValue",
    "numeriekewaarde", "meetwaarde", "waarde", "wert", "messwert", "valeur", "valor", "valore", "varde", "verdi",
    "resultat", "reading", "measurement", "data value", "obs value", "MeasureValue", VALUE,
)  # fmt: skip
_UNITS = re.compile(r"unit|eenheid|einheit|enhet|unidad|uom")
_STATISTICS = ("statistic id", "statistic", "stat")
_MEDIA = ("compartiment omschrijving", "compartiment", "medium", "ActivityMediaName")
_MAX_PARAMETERS = 1_000


def tidy(table: Table) -> Table:
    columns = tuple(replace(column, small=True) for column in table.columns)
    return _spread(_stacked(replace(table, columns=columns)))


def _stacked(table: Table) -> Table:
    """Turn twelve columns of months, or columns of years beside one of months, into rows."""
    columns = list(table.columns)
    if months := _month_columns(columns):
        across, labels, heading = list(months), [str(number) for number in months.values()], "Month"
    else:
        across = [c for c in columns if _is_year(c.name)]
        if not across or not any(
            c.share(Kind.MONTH, Kind.STAMP) > 0.5 or key(c.name) in MONTH for c in columns
        ):
            return table
        labels, heading = [column.name for column in across], "Year"
    labelling = (
        c for c in columns if key(c.name) in YEAR + MONTH + DAY or c.share(Kind.WORD, Kind.MONTH) > 0.8
    )
    beside = [c for c in dict.fromkeys([*columns[: columns.index(across[0])], *labelling]) if c not in across]
    if heading == "Month" and beside and not table.find(*YEAR):
        beside = [
            replace(c, name="Year", heading="Year", named=True) if _holds_years(c) else c for c in beside
        ]
    at_most(len(table) * len(across), MAX_ROWS, "values")
    at_most(len(table) * len(across) * len(beside), MAX_CELLS, "cells")
    if heading == "Month":
        _refuse_repeated_years(beside)
    lines = np.tile(table.lines, len(across))
    offsets = np.cumsum([0] + [len(column.labels) for column in across])
    units = {unit_named(f"{c.heading} {c.unit} {c.about}") for c in columns} - {None}
    values = replace(
        across[0],
        name=VALUE, heading=VALUE, named=True, lines=lines, unit=f"°{units.pop()}" if len(units) == 1 else "",
        labels=np.concatenate([column.labels for column in across]),
        kinds=np.concatenate([column.kinds for column in across]),
        codes=np.concatenate([column.codes + offset for column, offset in zip(across, offsets, strict=False)]),
    )  # fmt: skip
    when = Column(
        heading, "", heading, "", True, lines, np.array(labels, dtype=object),
        np.array([kind_of(label) for label in labels]), np.repeat(np.arange(len(across)), len(table)),
    )  # fmt: skip
    repeated = [replace(c, lines=lines, codes=np.tile(c.codes, len(across))) for c in beside]
    form = f"{table.form}, with a column for each {heading.lower()}"
    return replace(table, columns=(*repeated, when, values), lines=lines, form=form)


def _month_columns(columns: list[Column]) -> dict[Column, int]:
    named = {c: month for c in columns if (month := month_number(c.name) or _month_within(c.name))}
    if len(named) >= 3 and len(set(named.values())) == len(named):
        return named
    keys = [re.sub(r"^(?:m|month|t)?0?(?=\d)", "", key(column.name)) for column in columns]
    for run in ([str(number) for number in range(1, 13)], list("jfmamjjasond")):
        for start in range(min(len(columns) - 11, 6)):
            dated = any(
                c.share(Kind.STAMP, Kind.MONTH) > 0.5 or key(c.name) in MONTH for c in columns[:start]
            )
            if keys[start : start + 12] == run and "13" not in keys and not dated:
                return dict(zip(columns[start:], range(1, 13), strict=False))
    if not any(column.named for column in columns):
        if (
            len(columns) in (13, 14)
            and _holds_years(columns[0])
            and len(columns[0].labels) == len(columns[0].codes)
        ):
            return dict(zip(columns[1:], range(1, 13), strict=False))
        if len(columns) == 12 and len(columns[0].codes) == 1:
            return dict(zip(columns, range(1, 13), strict=True))
    return {}


def _month_within(name: str) -> int:
    """The month in a heading such as `sst_jan`."""
    months = [month for word in words(name) if (month := month_number(word))]
    return months[0] if len(months) == 1 and len(words(name)) <= 3 else 0


def _is_year(text: str) -> bool:
    return bool(re.fullmatch(r"[0-9]{4}", text)) and FIRST_YEAR <= int(text) <= LAST_YEAR


def _holds_years(column: Column) -> bool:
    return bool(column.map(_is_year).mean() > 0.5)


def _refuse_repeated_years(beside: list[Column]) -> None:
    """Two tables stacked under the same headings, say temperature and salinity, must not be averaged."""
    if len(beside) == 1 and key(beside[0].name) in YEAR:
        years = beside[0]
        counts = np.bincount(years.codes) * (years.kinds == Kind.NUMBER)
        if counts.max() > 1:
            first, second = years.lines[years.codes == counts.argmax()][:2]
            raise InputError(
                f"The year {years.labels[counts.argmax()]} is on line {first:,} and again on line {second:,}. "
                "Keep one table of temperatures, with a row for each year."
            )


def _spread(table: Table) -> Table:
    """Give each parameter of a `parameter, value` table a column of its own."""
    value = table.find(*_VALUES)
    if not value:
        return table
    units = next((c for c in table.columns if _is_units(c)), None)
    parameter = next(
        (c for c in table.columns if c not in (value, units) and _names_parameters(c, value)), None
    )
    if not parameter and not units:
        return table
    found = (parameter, table.find(*_STATISTICS), table.find(*_MEDIA)) if parameter else ()
    parts = list(dict.fromkeys(filter(None, found)))
    others = (column for column in table.columns if column not in (value, units, *parts))
    keys = np.stack([part.codes for part in parts] or [np.zeros(len(table), int)], axis=1)
    groups = np.unique(keys[value.kinds[value.codes] == Kind.NUMBER], axis=0)
    at_most(len(groups), _MAX_PARAMETERS, "parameters")
    at_most(len(groups) * len(table), MAX_CELLS, "cells")
    columns = []
    for group in groups:
        name = ", ".join(filter(None, (part.labels[code] for part, code in zip(parts, group, strict=False))))
        columns.append(_parameter_column(value, name or value.name, (keys == group).all(axis=1), units))
    form = f"{table.form}, with a row for each parameter" if len(columns) > 1 else table.form
    return replace(table, columns=(*others, *columns), form=form)


def _is_units(column: Column) -> bool:
    return bool(_UNITS.search(key(column.name))) and column.share(Kind.NUMBER) < 0.5


def _names_parameters(column: Column, value: Column) -> bool:
    if len(column.labels) > _MAX_PARAMETERS:
        return False
    probes = (replace(value, name=label, heading=label, unit="", about="") for label in column.labels)
    return any(temperature_likeness(probe) >= Likeness.AIR or is_salinity(probe) for probe in probes)


def _parameter_column(value: Column, name: str, rows: Array, units: Column | None) -> Column:
    """The values in `rows`. Temperatures in several units are brought to °C."""
    unit, cells = value.unit, np.where(rows, value.labels[value.codes], "")
    if units:
        written = units.labels[np.unique(units.codes[rows])]
        scales = {text: stated_unit(replace(value, unit=text)) for text in written if text}
        unit = next(iter(scales), unit)
        if len(set(scales.values()) - {None}) > 1:
            unit, numbers = "°C", value.numbers()
            for text, scale in scales.items():
                there = rows & (units.labels == text)[units.codes] & np.isfinite(numbers) & ~is_code(numbers)
                cells[there] = [f"{t:.6f}" for t in to_celsius(numbers[there], scale or "C")]
    seen: dict[str, int] = {}
    codes = np.array([seen.setdefault(cell, len(seen)) for cell in cells[rows]])
    every = np.full(len(rows), seen.setdefault("", len(seen)), dtype=np.int32)
    every[rows] = codes
    labels, kinds = np.array(list(seen), dtype=object), np.array([kind_of(label) for label in seen])
    heading = f"{name} ({unit})" if unit else name
    return replace(
        value, name=name, unit=unit, heading=heading, about="", labels=labels, kinds=kinds, codes=every
    )
