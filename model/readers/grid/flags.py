"""The variables that say which of another's values are bad, and which of their codes mean that."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import xarray as xr

from ...aliases import Array
from ...errors import InputError, quoted
from ..grid_options import ALL
from ..questions import Ambiguity
from ..vocabulary import meaning
from ..words import some, words
from . import variables
from .variables import attribute

_MOST_CODES = 12
_QUALITY_WORDS = {"quality", "qual", "qc", "qa", "qf", "ql", "qi", "qartod", "confidence"}
_FLAG_WORDS = {"flag", "flags", "mask", "status", *_QUALITY_WORDS}
_NAMES_NO_READING = {
    *_FLAG_WORDS, "level", "levels", "l", "p", "index", "indicator", "code", "control", "pixel", "data", "overall",
    "proximity", "pathfinder", "retrieval", "cloud", "land", "sea", "surface", "rejection", "agg", "value",
}  # fmt: skip
_UNSTATED_MEANINGS = {
    "quality_level": "no_data bad_data worst_quality low_quality acceptable_quality best_quality",  # GHRSST
    "qual_sst": "best good questionable bad not_processed",  # NASA's Ocean Biology group
}
"""The meanings of 0, 1, 2… under names that a standard reserves, for files that have lost them."""
_BAD = re.compile(
    r"\b(bad|worst|poor|low(est)? (quality|confidence)|\w*fail\w*|reject\w*|suspect|suspicious|questionable|doubtful|"
    r"dubious|invalid|erroneous|error|unusable|unreliable|unacceptable|contaminat\w*|cloud[sy]?|cld\w*|missing|no data|"
    r"out of range|spike|(do )?not? (use|usable|good|ok|valid|processed))\b|^(land|low)$"
)
_DENIED = re.compile(r"\b(no|not|non|without) (cloud|error|bad|spike|contam|reject)|cloud (free|clear)")
_GOOD = re.compile(
    r"\b(good|best|excellent|high\w*|acceptable|accepted|pass\w*|ok|valid|clear|usable|nominal)\b"
)
_HARMLESS = re.compile(
    r"water|sea|ocean|ice|lake|river|day|night|medium|unknown|no qc|not eval|changed|interpol"
)


@dataclass(frozen=True, eq=False)
class Flag:
    """An unread variable. It rejects where it has any of `bits`, and where it is one of `codes`, or, if
    those are the ones `kept`, none of them."""

    variable: xr.DataArray
    meaning: str
    codes: tuple[float, ...] = ()
    kept: bool = False
    bits: int = 0
    choices: dict[str, str] = field(default_factory=dict)
    """Other values of the option `quality`."""

    def rejects(self, values: Any) -> Any:
        """For a dask array of the flag's values. A missing flag rejects nothing."""
        known = ~np.isnan(values)
        if self.bits:
            return np.where(known, values, 0).astype("i8") & self.bits > 0
        return known & (np.isin(values, self.codes) != self.kept)


def flag_names(source: xr.Dataset, reading: xr.DataArray) -> dict[str, bool]:
    """The variables that may flag `reading`, and whether each is surely its own: one that it names, one named after
    it, or one that is nobody else's. Codes of unknown meaning count only where it has no such flag."""
    claimed = {name for item in source.variables.values() for name in _ancillaries(item)}
    own, strangers = {}, {}
    for name, item in source.variables.items():
        if name == reading.name or not (
            item.ndim and set(item.dims) <= set(reading.dims) and item.dtype.kind in "biufSUO"
        ):
            continue
        parts = {word for word in words(str(name)) if not word.isdigit()}
        marks = {word for word in parts if word in _FLAG_WORDS or meaning(word).has("flag")}
        is_flag = marks or "flag_meanings" in item.attrs or attribute(item, "standard_name").endswith("_flag")
        subject = parts - marks - _NAMES_NO_READING
        is_its = subject <= set(words(str(reading.name))) or _is_alias(subject, source, reading)
        is_linked = name in _ancillaries(reading)
        if is_flag and (is_linked or (is_its and name not in claimed)):
            own[str(name)] = True
        elif (is_linked or name not in claimed) and item.dims == reading.dims and item.ndim > 1:
            is_twin = parts <= set(words(str(reading.name)))  # As Band2 is of Band1.
            are_codes = attribute(item, "units") in ("", "1") and not is_twin and item.dtype.kind in "biuf"
            about = f"{' '.join(sorted(subject))} {'' if is_flag else attribute(item, 'long_name')}"
            others = source.variables.keys() - {name, reading.name}
            is_other = variables.quantity_named(about) in ("other", "salinity") or subject & others
            if are_codes and not (meaning(about).has("tally") if is_linked else is_other):
                strangers[str(name)] = False
    return own or strangers


def understood(
    flag: xr.DataArray, is_own: bool, sampled: Callable[[xr.DataArray], Array], quality: str | None
) -> Flag | None:
    """What `flag` rejects, if anything. `sampled` gives some of its values where there are readings."""
    is_text = flag.dtype.kind in "SUO"
    flag = _numbered(flag) if is_text else flag
    meanings, are_bits = _meanings(flag)
    bad = {code: text for code, text in meanings.items() if is_own and _is_bad(text)}
    described = f"“{flag.name}” is {' or '.join(list(bad.values())[:6])}" if bad else ""
    if quality == ALL:
        return Flag(flag, "", choices={ALL: "Keep all"} if are_bits else _choices(meanings))
    if are_bits:
        bits = np.bitwise_or.reduce([int(code) for code in bad], initial=0, dtype="i8")
        return Flag(flag, described, bits=int(bits)) if bad else None
    name = str(flag.name).lower()
    sound = {code for code, text in meanings.items() if _GOOD.search(text) or _HARMLESS.search(text)}
    is_clear = bool(meanings) and meanings.keys() <= {*bad, *sound}
    is_coast = "mask" in name and "cloud" not in name and sum(size > 1 for size in flag.shape) <= 2
    if is_coast or (
        is_clear and not _QUALITY_WORDS & set(words(f"{flag.name} {attribute(flag, 'long_name')}"))
    ):
        return Flag(flag, described, tuple(bad)) if bad else None
    present = [] if is_clear else [code for code in np.unique(sampled(flag)).tolist() if np.isfinite(code)]
    if not is_own and (len(present) > _MOST_CODES or any(code % 1 for code in present)):
        return None
    labels = {code: chr(int(code)) if is_text and code > 9 else f"{code:g}" for code in present}
    choices = _choices(meanings or labels)
    if quality is not None:
        return Flag(flag, f"“{flag.name}” is not {quality}", _codes(quality), kept=True, choices=choices)
    if len(left := set(present) - set(bad)) > 1 and not left <= sound:
        raise Ambiguity(
            f"{quoted(flag.name)} flags the readings with {some(labels.values())}, and the file "
            "does not make clear which are good. Which should be kept?",
            "quality",
            choices,
        )
    return Flag(flag, described, tuple(bad), choices=choices) if bad else None


def _numbered(flag: xr.DataArray) -> xr.DataArray:
    """A flag of characters, as Argo's and OceanSITES' are, with numbers in their place, and still unread."""
    numbered = xr.apply_ufunc(
        _first_codes, flag.chunk(), dask="parallelized", output_dtypes=["f4"], keep_attrs=True
    )
    if isinstance(stated := flag.attrs.get("flag_values"), str):
        marks = re.findall(r"\w+", stated)
        letters = list(marks[0]) if len(marks) == 1 else marks
        numbered.attrs = flag.attrs | {"flag_values": _first_codes(np.array(letters))}
    return numbered


def _first_codes(texts: Array) -> Array:
    """Of each text's first character: a digit's value, another's code point, and NaN for a blank."""
    first = np.ascontiguousarray(
        np.where(texts == texts, texts, "") if texts.dtype == object else texts, "U1"
    )
    points = first.view("u4").astype("f4")
    return np.select([points <= ord(" "), np.char.isdigit(first)], [np.nan, points - ord("0")], points)


def _ancillaries(variable: xr.DataArray | xr.Variable) -> list[str]:
    return attribute(variable, "ancillary_variables").replace(",", " ").split()


def _is_alias(subject: set[str], source: xr.Dataset, reading: xr.DataArray) -> bool:
    """Whether a flag names its reading in other words, as sst_qc does analysed temperature."""
    text = " ".join(sorted(subject))
    names_another = any(set(words(name)) == subject for name in variables.numeric(source))
    return not names_another and variables.same_quantity(text, reading)


def _meanings(flag: xr.DataArray) -> tuple[dict[float, str], bool]:
    """Each code's meaning in plain words, and whether the codes are bits."""
    are_bits = "flag_masks" in flag.attrs and "flag_values" not in flag.attrs
    stated = flag.attrs.get("flag_masks" if are_bits else "flag_values")
    text = attribute(flag, "flag_meanings") or _UNSTATED_MEANINGS.get(str(flag.name).lower(), "")
    meanings = re.split(r"\s*[,;]\s*", text) if re.search("[,;]", text) else text.split()
    if stated is None:
        codes = list(range(len(meanings))) if str(flag.name).lower() in _UNSTATED_MEANINGS else []
    else:
        codes = re.findall(r"-?\d+", stated) if isinstance(stated, str) else np.atleast_1d(stated).tolist()
    if not meanings:  # Some files give them in prose: "0 = good, 1 = cloud".
        prose = " ; ".join(str(value) for value in flag.attrs.values() if isinstance(value, str))
        pairs = re.findall(r"(?<![\w.])(\d+)\s*[=:]\s*([A-Za-z][A-Za-z _-]*)", prose)
        codes, meanings = [code for code, _ in pairs], [text for _, text in pairs]
    named = {float(code): " ".join(words(text)) for code, text in zip(codes, meanings, strict=False)}
    return named, are_bits and bool(named)  # Bits that nobody explains are asked about as codes.


def _is_bad(text: str) -> bool:
    return bool(_BAD.search(text)) and not _DENIED.search(text)


def _choices(meanings: dict[float, str]) -> dict[str, str]:
    """Runs of codes from either end of the scale, since some schemes count up to the best and some down."""
    codes = sorted(meanings)[:_MOST_CODES]
    runs = [codes[:count] for count in range(1, len(codes))] + [codes[at:] for at in range(1, len(codes))]
    if any(map(_is_bad, meanings.values())):
        good = [code for code in codes if _GOOD.search(meanings[code])] or codes
        runs = [run for run in runs if any(code in good for code in run)]
        runs = [run for run in runs if not all(code in run for code in codes if _is_bad(meanings[code]))]
    return {
        ",".join(f"{code:g}" for code in run): "Keep " + some(meanings[c] or f"{c:g}" for c in run)
        for run in runs
    } | {ALL: "Keep all"}


def _codes(text: str) -> tuple[float, ...]:
    if not re.fullmatch(r"\s*-?\d{1,9}(\s*,\s*-?\d{1,9})*\s*", text):
        raise InputError(f"{quoted(text)} is not a list of quality codes, such as 4,5, nor “all”.", "quality")
    return tuple(float(code) for code in text.split(","))
