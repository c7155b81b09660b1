"""Which variables of a file hold sea temperature, salinity and a land mask, and in what units."""

import re

import numpy as np
import xarray as xr

from ...errors import quoted
from ..questions import Ambiguity

UNIT_NAMES = {"C": "°C", "K": "kelvin", "F": "°F"}

_SST_NAME = r"sst|tos|analysed_sst|sea_surface_temperature|sosstsst|thetao|votemper|water_temp|t_an"
_SEA_TEMPERATURE = r"\b(sst|tos|thetao?|wtmp)\d*\b|(sea|ocean|water|lake)\b.*\btemp"
_ANY_TEMPERATURE = r"temp|^(t|ts|skt)\b"
_SALINITY = r"salin|\b(sss|sos|so|salt|sal|psal|s an)\b"
_DERIVED = (
    r"anom|\bs+ta\b|error|\berr\b|uncert|deviation|\b(std|sd|stdev)\b|varian|\bbias|differen|trend|tendency|"
    r"gradient|\bcount\b|number of|quality|\bflags?\b|\bmask\b|flux|squar"
)
_STRUCTURAL = r"bnds|bounds|vertices|\b(lat|lon|nav|time|area)"
_HARMLESS = r"bias.?(correct|adjust)\w*|quality.?control\w*"
_NOT_SEA_SURFACE = r"\b(air|tas|t2m|2 ?m(etre)?|dew ?point|soil|land|ice|bottom ?t?|floor|brightness)\b"

_UNITS = {
    "C": r"(deg(ree)?s?|°|º)?(c|cel[sc]ius|centigrade)|℃",
    "K": r"(deg(ree)?s?|°|º)?(k|kelvins?)",
    "F": r"(deg(ree)?s?|°|º)?(f|fahrenheit)",
}
_SEA_VALUE = {
    "sea_binary_mask": 1, "land_binary_mask": 0,
    "mask_rho": 1, "tmask": 1, "sea_mask": 1, "land_mask": 0, "landmask": 0,
}  # fmt: skip
_NOAA_MASKS = ("mask", "lsmask")


def attribute(variable: xr.DataArray | xr.Dataset, key: str) -> str:
    return str(variable.attrs.get(key, "")).strip()


def gridded(source: xr.Dataset) -> list[str]:
    """Names of the numeric variables with two or more dimensions."""
    return [
        str(name) for name, item in source.variables.items() if item.ndim >= 2 and item.dtype.kind in "iuf"
    ]


def temperatures(source: xr.Dataset) -> list[str]:
    """The variables that look like sea temperature, likeliest first."""
    scores = {name: _temperature_score(source[name]) for name in gridded(source)}
    return sorted((name for name in scores if scores[name]), key=lambda name: -scores[name])


def unrecognised(source: xr.Dataset) -> list[str]:
    """The variables that could be sea temperature for all that their attributes say."""
    return [
        name
        for name in gridded(source)
        if not _unit_text(source[name])
        and _is_plain(words := _words(source[name]))
        and not re.search(_STRUCTURAL, words)
    ]


def salinity(source: xr.Dataset) -> str | None:
    """The variable that holds salinity, preferring one for the surface."""
    words = {name: _words(source[name]) for name in gridded(source)}
    found = [name for name, text in words.items() if re.search(_SALINITY, text) and _is_plain(text)]
    return min(found, key=lambda name: "surface" not in words[name], default=None)


def land_mask(source: xr.Dataset, alone: bool) -> tuple[str, int] | None:
    """The variable that tells sea from land, and its value at sea.

    Beside temperatures, only a mask whose name says which value is sea counts. In a file of its own (`alone`),
    NOAA's convention, 1 at sea, is taken too.
    """
    for name in gridded(source):
        for key in (attribute(source[name], "standard_name"), name.lower()):
            if key in _SEA_VALUE:
                return name, _SEA_VALUE[key]
    return next(((name, 1) for name in gridded(source) if alone and name.lower() in _NOAA_MASKS), None)


def is_derived(variable: xr.DataArray) -> bool:
    """Whether the variable calls itself an anomaly, an error or the like."""
    return bool(re.search(_DERIVED, _words(variable)))


def stated_unit(variable: xr.DataArray) -> str | None:
    """The "C", "K" or "F" that the variable's attributes give."""
    text = re.sub(r"[\s_.-]", "", _unit_text(variable).lower())
    return next((unit for unit, pattern in _UNITS.items() if re.fullmatch(pattern, text)), None)


def guessed_unit(values: np.ndarray, variable: xr.DataArray) -> str:
    """The unit of unlabelled temperatures, where a sample of their `values` leaves no doubt."""
    values = values[(values > -50) & (values < 400) & (values != 0)]
    low, high = np.percentile(values, [5, 95]) if values.size else (np.nan, np.nan)
    if low > 260:
        return "K"
    if high < 40 and low < 32:
        return "C"
    raise Ambiguity(
        f"The unit of {quoted(variable.name)} is not stated, and its values do not settle it. "
        "Say whether it is °C, K or °F.",
        "unit",
        UNIT_NAMES,
    )


def salinity_factor(variable: xr.DataArray) -> float:
    """What turns the variable into psu. A mass fraction is a thousand times smaller."""
    return (
        1000.0
        if re.sub(r"[\s*^]", "", _unit_text(variable)) in ("kg/kg", "kgkg-1", "g/g", "gram/gram")
        else 1.0
    )


def ice_codes(variable: xr.DataArray) -> list[float]:
    """Unpacked values that stand for sea ice: flags so described, and HadISST's −1000."""
    meanings = attribute(variable, "flag_meanings").lower().split()
    flags = np.atleast_1d(variable.attrs.get("flag_values", []))
    scale, offset = variable.encoding.get("scale_factor", 1), variable.encoding.get("add_offset", 0)
    codes = [
        float(flag) * scale + offset
        for flag, meaning in zip(flags, meanings, strict=False)
        if "ice" in meaning
    ]
    land_is_marked_otherwise = {"_FillValue", "missing_value"} & variable.encoding.keys()
    return [*codes, -1000.0] if land_is_marked_otherwise else codes


def _unit_text(variable: xr.DataArray) -> str:
    return attribute(variable, "units") or attribute(variable, "unit") or attribute(variable, "Units")


def _words(variable: xr.DataArray) -> str:
    text = f"{variable.name} {attribute(variable, 'standard_name')} {attribute(variable, 'long_name')}"
    return re.sub(_HARMLESS, "", text.lower().replace("_", " "))


def _is_plain(words: str) -> bool:
    return not re.search(_DERIVED, words) and not re.search(_NOT_SEA_SURFACE, words)


def _temperature_score(variable: xr.DataArray) -> int:
    """0 for what is not sea temperature; more for each sign that it is."""
    words, unit = _words(variable), stated_unit(variable)
    named = bool(re.fullmatch(_SST_NAME, str(variable.name).lower()))
    standard = bool(re.fullmatch(r"sea_surface_(\w+_)?temperature", attribute(variable, "standard_name")))
    if is_derived(variable) or not (named or standard or _is_plain(words)):
        return 0
    of_sea, any_kind = bool(re.search(_SEA_TEMPERATURE, words)), bool(re.search(_ANY_TEMPERATURE, words))
    if not (named or standard or of_sea or any_kind or unit):
        return 0
    return 4 * named + 4 * standard + 2 * of_sea + any_kind + bool(unit) + ("surface" in words)
