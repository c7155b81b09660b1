"""What a column measures, and in which unit, judged by its heading."""

import re
from enum import IntEnum

from .table import Column
from .words import fold, words

UNITS = {"C": "°C", "F": "°F", "K": "kelvin"}

_WATER_TEMPERATURE = re.compile(
    r"\b(?:sst\w*|[wo] ?tmp|w ?temp\w*|wt|tw|t water|twater|tsea|tos|thetao|tsm|sbt|00010|00011)\b|水[温溫]|수온"
)
_TEMPERATURE = re.compile(
    r"te+mp(?!o\b|s\b|or|l)|\btmp\b|lampotila|teplota|sicakl|\bhiti|темп|θερμ|[温溫]度|온도"
)
_SHORT_TEMPERATURE = re.compile(
    r"^(?:t|t[cfk]|t ?(?:mean|avg|min|max|surf\w*)|(?:mean|avg) t|t deg [cf]|tv? \d+.*)$"
)
_WATER = re.compile(
    r"water|\bsea|ocean|wasser|\beau\b|\bmer\b|agua|acqua|\bmare?\b|vatten|\bhav|\bvann|\bvand|\bsjo|veden|вод|wody"
)
_AIR = re.compile(
    r"\b(?:air\w*|a ?tmp|a ?temp|at|ta|tair|ttt|aire|aria|ar|atmos\w*|dew\w*|bulb|chill|soil|sediment|ground)\b"
    r"|airtemp|tempair|luft|lucht|ilman|taupunkt|воздух|[気气]温|기온"
)
_INSTRUMENT = re.compile(r"\b(?:internal|panel|p temp|cpu|board|batt\w*|housing|case|cabinet|colou?r)\b")
_NOT_A_READING = re.compile(
    r"^f |\b(?:flags?|q|q[acfv]|qaqc|(?<!water )qual\w*|qartod|cd|codes?|status|anom\w*|err\w*|uncert\w*"
    r"|sd|se|std\w*|dev\w*"
    r"|variance|count|n obs|nobs|diff\w*|delta|range|trend|bias|units?|method|accuracy|precision|id)\b"
    r"|^n |^depth|(?<!at )depth$"
)
_SALINITY = re.compile(
    r"\b(?:p?sal|salin\w*|salt\w*|salz\w*|sss|psu|zoutgehalte|00480|suolaisuus)\b|[塩盐][分度]|солен|염분"
)
_UNIT_PATTERNS = {
    unit: re.compile(rf"(?:[°˚*\ufffd] ?|\bo|deg(?:rees?)?[ _.]*|grad ){unit.lower()}\b|{name}")
    for unit, name in (("C", "celsius|celcius|centigrade"), ("F", "fahrenheit|farenheit"), ("K", "kelvin"))
}
_DEPTH = re.compile(r"(\d+(?:[.,]\d+)?)[ _]?(cm|m|ft)(?![a-z/])")
_METRES = {"cm": 0.01, "m": 1.0, "ft": 0.3048}


class Likeness(IntEnum):
    """How surely a column is the temperature of water."""

    NONE = 0
    AIR = 1
    """A temperature of something else: never used unless the user picks it."""
    UNIT = 2
    TEMPERATURE = 3
    WATER = 4


def phrase(column: Column) -> str:
    """The heading as plain words with single spaces."""
    return " ".join(words(column.heading))


def stated_unit(column: Column) -> str | None:
    """C, F or K, if the heading, the units row or the cells say which."""
    for text in (column.unit, column.heading, column.about):
        if unit := unit_named(text):
            return unit
    if (letter := column.unit.strip().upper()) in UNITS:
        return letter
    if re.search(r"\b0001[01]\b", name := phrase(column)):  # USGS parameter codes
        return "F" if "00011" in name else "C"
    ending = re.search(r"(?:temp\w*|sst|^t|\d+)(?: [a-z]+)* ?\b([cfk])$|^(?:t|temp)([cfk])$", name)
    return (ending[1] or ending[2]).upper() if ending else None


def unit_named(text: str) -> str | None:
    """The one temperature unit that a text names."""
    found = [unit for unit, pattern in _UNIT_PATTERNS.items() if pattern.search(fold(text).replace("_", " "))]
    return found[0] if len(found) == 1 else None


def temperature_likeness(column: Column) -> Likeness:
    name = " ".join(words(re.sub(r"\(LGR S/N.*", "", column.heading)))
    if _NOT_A_READING.search(" ".join(words(column.name))) and not re.search(r"\d ?m depth$", name):
        return Likeness.NONE
    about = " ".join(words(column.about))
    own = _TEMPERATURE.search(name) or _SHORT_TEMPERATURE.match(" ".join(words(column.name)))
    named = own or _WATER_TEMPERATURE.search(name) or (_TEMPERATURE.search(about) and not is_salinity(column))
    if not named and not stated_unit(column) and not re.fullmatch("atmp|dewp", name):
        return Likeness.NONE
    if fold(column.name) == "t2m" or _INSTRUMENT.search(name) or _AIR.search(re.sub(r" at\b", "", name)):
        return Likeness.AIR
    if _WATER_TEMPERATURE.search(name) or _WATER.search(name):
        return Likeness.WATER
    if _AIR.search(about) and not _WATER.search(about):
        return Likeness.AIR
    return Likeness.TEMPERATURE if own else Likeness.UNIT


def likeness_of_text(text: str) -> Likeness:
    """What a title or preamble says that the file holds."""
    plain = " ".join(words(text[:20_000]))
    if _WATER_TEMPERATURE.search(plain):
        return Likeness.WATER
    if not _TEMPERATURE.search(plain):
        return Likeness.NONE
    if re.search(r"air temp|lufttemp|luchttemp|temperature de l air|[気气]温", plain) and not re.search(
        r"(?:water|sea|surface|wasser|havs|vatten) ?temp", plain
    ):
        return Likeness.AIR
    return Likeness.TEMPERATURE


def is_salinity(column: Column) -> bool:
    name = " ".join(words(column.name))
    unit = fold(column.unit)
    named = _SALINITY.search(name) or re.match("ps[us]", unit) or (name == "s" and unit in ("", "‰", "ppt"))
    return bool(named) and not _NOT_A_READING.search(name) and not _TEMPERATURE.search(name)


def rank(column: Column) -> tuple[int, float, bool]:
    """Among columns of one quantity, lower is better: means before extremes, then the shallowest, then °C."""
    name = phrase(column)
    extreme = re.search(r"\b(?:t?m(?:in|ax)(?:im\w+)?|high\w*|low\w*|0000[12])\b", name)
    mean = re.search(r"\b(?:t?mean|avg|average|moy\w*|media|00003)\b|mittel", name)
    if stated := _DEPTH.search(fold(column.heading)):
        depth = float(stated[1].replace(",", ".")) * _METRES[stated[2]]
    elif re.search(r"\b(?:surf\w*|sst|top|upper|shallow)\b", name):
        depth = 0.0
    else:
        depth = 1e5 if re.search(r"\b(?:bot|bottom|sbt|bed|seabed|deep|lower)\b", name) else 1e4
    return 2 if extreme and not mean else 0 if mean else 1, depth, stated_unit(column) in ("F", "K")
