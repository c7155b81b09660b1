"""The points laid over a map, with the one set of symbols that the screen and the print figure share."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from ...aliases import Array
from ...analysis import likelihood
from ...analysis.ports import solves_draws
from ...analysis.verdict import Verdict, outlook
from ...ocean.cells import wrapped
from ...ocean.ports import Port, ports, positions
from ...ocean.regions import Region
from ...ocean.warming import Warming
from ...ocean.waters import Adjustments, Waters, waters_at
from ...species import Species
from ...species.about import Site
from ...text import palette
from ...water import Ocean

MAX_RECORDS = 3_000

_PORT_SPACING = 1 / 55
"""Of two ports closer than this, only the better known is shown. Lengths are those of `_across`."""
_MOST_NAMES, _FEWEST_NAMES = 30, 12
"""Ports that are no terminal and have no services are named only to reach the fewest."""


class Room(NamedTuple):
    """What a close view is drawn in: its width over its height, and a letter's size as a share of its width."""

    shape: float
    letter: float
    line: float


WIDE, PHONE = Room(1.5, 1 / 115, 1 / 40), Room(1.15, 1 / 56, 1 / 22)

INK, _UNSURE = "#18232d", "#f0b445"


class Symbol(NamedTuple):
    shape: str
    """Plotly's name for it."""
    colour: str
    size: float = 9
    """In pixels on screen."""


class Name(NamedTuple):
    text: str
    lat: float
    lon: float
    to_the_left: bool


SITE_SYMBOLS = {
    "native": Symbol("circle", INK),
    "introduced": Symbol("diamond", INK),
    "detected": Symbol("triangle-up", INK),
    "doubtful": Symbol("x", INK),
}
_FOUND, _MISSED = Symbol("star", "#0e7c86", 12), Symbol("triangle-down", "#c2185b", 10)
_UNJUDGED, _ABSENT = Symbol("star", palette.NEUTRAL, 9), Symbol("circle", palette.NEUTRAL, 5)


@dataclass(frozen=True, eq=False)
class Marks:
    """One entry of the key, and its points."""

    label: str
    symbol: Symbol
    lat: Array
    lon: Array
    names: list[str]


def site_marks(sites: Sequence[Site], at: tuple[Array, Array] | None = None) -> list[Marks]:
    """`at` gives other coordinates than their latitudes and longitudes."""
    kinds = [
        (status.capitalize(), symbol, np.array([site.status == status for site in sites], dtype=bool))
        for status, symbol in SITE_SYMBOLS.items()
    ]
    lat, lon = at or (np.array([site.lat for site in sites]), np.array([site.lon for site in sites]))
    return _grouped(kinds, lat, lon, [site.name for site in sites])


def port_marks(species: Species, ocean: Ocean, method: str, warming: Warming, region: Region) -> list[Marks]:
    """The ports in view, by the verdict on each harbour's own year. `ocean` is unwarmed."""
    shown = ports_in(region)
    if not shown:
        return []
    waters = _harbours(ocean, region).warmed(warming)
    persists, judged = _verdicts(species, waters, method)
    salty = judged & ~waters.fresh
    if solves_draws(species, method):
        chance = likelihood.spread(species, waters.temperature, waters.salinity, method, True).p_invasible
        words = likelihood.in_words(species, chance, stands_in=False, months_outside=0)
        verdicts = [
            ("likely", palette.GROWS, np.isin(words, likelihood.FOR)),
            ("too close to call", _UNSURE, words == likelihood.TOO_CLOSE),
            ("unlikely", palette.DECLINES, np.isin(words, likelihood.AGAINST)),
        ]
    else:
        basis = " (best estimate)" if species.draws else ""
        verdicts = [
            (f"can persist{basis}", palette.GROWS, persists),
            (f"cannot persist{basis}", palette.DECLINES, ~persists),
        ]
    kinds = [
        (f"Harbour: {words}", Symbol("square", colour), salty & where) for words, colour, where in verdicts
    ]
    kinds.append(("Harbour: fresh water", Symbol("square", palette.TOO_FRESH), waters.fresh))
    kinds.append(("Harbour: no verdict", Symbol("square", palette.NO_VERDICT), ~judged & ~waters.fresh))
    return _grouped(kinds, waters.lat, waters.lon, [port.label for port in shown])


def record_marks(
    species: Species, ocean: Ocean, method: str, adjustments: Adjustments, lat: Array, lon: Array
) -> list[Marks]:
    """A user's presences, as found where the model lets the species persist and as missed where it does not."""
    lat, lon = _distinct(lat, lon)
    waters = _record_waters(ocean, lat.tobytes(), lon.tobytes(), adjustments.harbour)
    persists, judged = _verdicts(species, waters.warmed(adjustments.warming), method)
    kinds = [
        ("found", _FOUND, persists),
        ("missed", _MISSED, judged & ~persists),
        ("no verdict", _UNJUDGED, ~judged),
    ]
    counted = [(f"Your records: {word} ({where.sum():,})", symbol, where) for word, symbol, where in kinds]
    return _grouped(counted, lat, lon, ["Your record"] * len(lat))


def absence_marks(lat: Array, lon: Array) -> Marks:
    lat, lon = _distinct(lat, lon)
    return Marks(
        f"Your absences ({len(lat):,})", _ABSENT, lat, lon, ["Looked for, and not caught"] * len(lat)
    )


@lru_cache(maxsize=8)
def ports_in(region: Region) -> tuple[Port, ...]:
    """The ports of a close view, best known first, and far enough apart to be told apart."""
    if not region.is_close:
        return ()
    inside = [ports()[index] for index in np.flatnonzero(region.holds(*positions()))]
    candidates = sorted((port for port in inside if port.setting != "inland"), key=lambda port: -port.links)
    x, y = _across(region, candidates, WIDE)
    kept: list[int] = []
    for index in range(len(candidates)):
        if (np.hypot(x[kept] - x[index], y[kept] - y[index]) > _PORT_SPACING).all():
            kept.append(index)
    return tuple(candidates[index] for index in kept)


@lru_cache(maxsize=8)
def port_names(region: Region, room: Room = WIDE) -> tuple[Name, ...]:
    """The names that have room beside the marks of `ports_in`."""
    candidates = ports_in(region)
    x, y = _across(region, candidates, room)
    texts = [port.name.split(",")[0].split(" (")[0] for port in candidates]
    lengths = room.letter * np.array([len(text) + 2 for text in texts])
    to_the_left = x + lengths > (region.east - region.west) / _filling(region, room)
    starts = np.where(to_the_left, x - lengths, x)
    ends = starts + lengths
    kept: list[int] = []
    for index, port in enumerate(candidates):
        if len(kept) >= (_MOST_NAMES if port.links else _FEWEST_NAMES):
            break
        level = np.abs(y[kept] - y[index]) < room.line
        if not (level & (starts[kept] < ends[index]) & (ends[kept] > starts[index])).any():
            kept.append(index)
    return tuple(Name(texts[i], candidates[i].lat, candidates[i].lon, bool(to_the_left[i])) for i in kept)


def _across(region: Region, chosen: Sequence[Port], room: Room) -> tuple[Array, Array]:
    """How far east and north ports lie in a view, as shares of `_filling`."""
    lat, lon = np.array([port.lat for port in chosen]), np.array([port.lon for port in chosen])
    east, north = wrapped(lon, region.west) - region.west, (lat - region.south) * region.stretch
    return east / _filling(region, room), north / _filling(region, room)


def _filling(region: Region, room: Room) -> float:
    """The degrees of longitude that would fill the screen's width at the scale of the view."""
    return max(region.east - region.west, room.shape * (region.north - region.south) * region.stretch)


@lru_cache(maxsize=4)
def _harbours(ocean: Ocean, region: Region) -> Waters:
    shown = ports_in(region)
    lat, lon = [port.lat for port in shown], [port.lon for port in shown]
    return waters_at(ocean, lat, lon, Adjustments(harbour=True), [port.setting for port in shown])


@lru_cache(maxsize=2)
def _record_waters(ocean: Ocean, lat: bytes, lon: bytes, harbour: bool) -> Waters:
    return waters_at(ocean, np.frombuffer(lat), np.frombuffer(lon), Adjustments(harbour))


def _verdicts(species: Species, waters: Waters, method: str) -> tuple[Array, Array]:
    """Where the species persists, and where there is a verdict at all."""
    codes = outlook(species, waters.temperature, waters.salinity, method).verdict
    return codes == Verdict.PERSISTS, np.isin(codes, [code for code in Verdict if code.invasible is not None])


def _distinct(lat: Array, lon: Array) -> tuple[Array, Array]:
    """One position from each square of 0.01°, or of whatever larger size leaves at most `MAX_RECORDS`."""
    step = 0.01
    while len(rows := np.unique(np.round((lat + 1j * lon) / step), return_index=True)[1]) > MAX_RECORDS:
        step *= 2
    return lat[rows].astype(float), lon[rows].astype(float)


def _grouped(
    kinds: Sequence[tuple[str, Symbol, Array]], lat: Array, lon: Array, names: list[str]
) -> list[Marks]:
    return [
        Marks(label, symbol, lat[where], lon[where], [names[index] for index in np.flatnonzero(where)])
        for label, symbol, where in kinds
        if where.any()
    ]
