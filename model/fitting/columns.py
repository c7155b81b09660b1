"""The columns of laboratory tables: the names they go by, their units, and the values they may hold."""

import re
from dataclasses import dataclass

import numpy as np

from ..aliases import Array
from ..errors import InputError, quoted
from ..readers.quantities import Likeness, is_salinity, stated_unit, temperature_likeness
from ..readers.table import Column, Table
from ..readers.words import key, words
from ..units import DAYS_IN, LITRES_IN, to_celsius


def _spelt(factor: float, spellings: str) -> dict[str, float]:
    return dict.fromkeys(spellings.split(), factor)


_TIME = (
    _spelt(DAYS_IN["day"], "d day days")
    | _spelt(DAYS_IN["hour"], "h hr hrs hour hours")
    | _spelt(DAYS_IN["minute"], "min mins minute minutes")
    | _spelt(DAYS_IN["week"], "wk week weeks")
)
_VOLUME = (
    _spelt(LITRES_IN["litre"], "l litre litres liter liters dm3")
    | _spelt(LITRES_IN["millilitre"], "ml cm3 cc millilitres milliliters")
    | _spelt(LITRES_IN["cubic metre"], "m3")
)
_PER_DAY = {unit: 1 / days for unit, days in _TIME.items()}
_PERCENT = _spelt(0.01, "percent percentage pct pc")
_FILLER = {"mean", "average", "avg", "number", "num", "no", "n", "of", "per", "in", "the", "1"}
_SHARE_WORDS = {"share", "proportion", "prop", "fraction", "frac", *_PERCENT}


@dataclass(frozen=True)
class Quantity:
    """`aliases` are compared with a heading's letters and digits, less filler and any word for a unit.

    `units` gives what each unit is worth in `unit`. Values must lie from `low` to `high`.
    """

    label: str
    aliases: str
    unit: str = ""
    low: float = 0.0
    high: float = 1e9
    units: dict[str, float] | None = None
    is_share: bool = False
    is_text: bool = False


QUANTITIES = {
    "temperature": Quantity("temperature", "temperature temp t", "°C", -2, 45),
    "salinity": Quantity("salinity", "salinity sal", "psu", 0, 70),
    "replicate": Quantity(
        "replicate",
        "replicate rep beaker culture cohort generation jar bottle flask vessel tank female femaleid individual id",
        is_text=True,
    ),
    "stage": Quantity(
        "stage", "stage lifestage instar stagereached developmentstage developmentalstage", is_text=True
    ),
    "eggs": Quantity(
        "eggs per day",
        "eggs egg eggsfemale eggslaid eggcount eggproduction eggproductionrate eggrate epr fecundity fertility",
        "per day",
        high=1e4,
        units=_PER_DAY,
    ),
    "day": Quantity("day", "time t age elapsed elapsedtime exposure exposuretime", "days", 0, 3_650, _TIME),
    "development": Quantity(
        "development time",
        "developmenttime development devtime developmentaltime mediandevelopmenttime mdt cumulative "
        "cumulativetime cumulativedevelopmenttime fromegg",
        "days",
        0,
        3_650,
        _TIME,
    ),
    "duration": Quantity("stage duration", "duration stageduration timestage", "days", 0, 3_650, _TIME),
    "not past": Quantity("share not yet past", "notpast notyetpast notpassed notyetpaststage", is_share=True),
    "count": Quantity("count", "count counts abundance"),
    "alive": Quantity(
        "alive", "alive survival survivors surviving survived survivorship live living lx", is_share=True
    ),
    "adult": Quantity("adults", "adult adults mature matured", is_share=True),
    "not adult": Quantity("not yet adult", "notyetadult notadult juvenile juveniles immature", is_share=True),
    "mated": Quantity(
        "mated", "mated pairsmated matedpairs femalesmated matedfemales matings", is_share=True
    ),
    "total": Quantity(
        "total",
        "total n pairs totalpairs trials tested females samplesize animals individuals start initial eggsatstart",
        low=1,
    ),
    "volume": Quantity("volume", "volume vol v containervolume vesselvolume", "litres", 1e-6, 1e9, _VOLUME),
    "males": Quantity("males", "males male", low=1),
}


def find_columns(table: Table) -> dict[str, list[Column]]:
    """The columns that could hold each quantity. A column holds one quantity at most."""
    found: dict[str, list[Column]] = {}
    for column in table.columns:
        if name := _quantity_of(column):
            found.setdefault(name, []).append(column)
    return found


def read_column(name: str, column: Column, default_unit: float = 1.0) -> Array:
    """The column in its quantity's unit, NaN where empty. Shares are left as written, but for a percent sign."""
    quantity = QUANTITIES[name]
    written = column.numbers(strict=True)
    if name == "temperature":
        values = to_celsius(written, stated_unit(column) or "C")
    elif quantity.units:
        values = written * _unit_worth(column, quantity, default_unit)
    else:
        values = written * (0.01 if quantity.is_share and _in_percent(column) else 1)
    if (wrong := (values < quantity.low) | (values > quantity.high)).any():
        row = int(np.argmax(wrong))
        allowed = (
            f"at least {quantity.low:g}"
            if quantity.high >= 1e9
            else f"from {quantity.low:g} to {quantity.high:g}"
        )
        raise InputError(
            f"Line {column.lines[row]:,} has {written[row]:g} under {quoted(column.heading)}, but it must be "
            f"{f'{allowed} {quantity.unit}'.strip()}. Correct it, leave it empty, or put its unit in the heading."
        )
    return values


def names_a_share(column: Column) -> bool:
    return _in_percent(column) or bool(_SHARE_WORDS & set(words(column.heading)))


def _in_percent(column: Column) -> bool:
    return "%" in column.heading + column.unit or bool(set(_PERCENT) & set(words(column.heading)))


def _quantity_of(column: Column) -> str | None:
    parts = words(column.name)
    timed = bool(parts) and key(column.unit) in _TIME
    if not timed and temperature_likeness(column) >= Likeness.TEMPERATURE:
        return "temperature"
    if is_salinity(column):
        return "salinity"
    for name, quantity in QUANTITIES.items():
        spare = _FILLER | set(quantity.units or ()) | (_SHARE_WORDS if quantity.is_share else set())
        bare = "".join(part for part in parts if part not in spare)
        if {"".join(parts), bare} & set(quantity.aliases.split()) and not (timed and name == "temperature"):
            return name
    if parts and parts[0] in _TIME and (len(parts) == 1 or parts[0] not in ("d", "h", "min")):
        return "day"
    return None


def _unit_worth(column: Column, quantity: Quantity, default: float) -> float:
    units = quantity.units or {}
    for text in (column.unit, column.name):
        parts = [key(text), *re.findall(r"[a-z]+3?", " ".join(words(text)).replace(" 3", "3"))]
        if named := [part for part in parts if part in units]:
            return units[named[0]]
    if column.unit and units is not _PER_DAY:
        raise InputError(
            f"The unit of {quoted(column.heading)} is not one that the atlas knows. Give it in {quantity.unit}."
        )
    return default
