"""World maps: the frame with its land, the layers of a `WorldMap`, and the known sites."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from model import palette
from model.aliases import Array
from model.analysis.maps import LAYERS, WorldMap, months_extrapolated
from model.analysis.verdict import Verdict
from model.ocean.cells import wrapped
from model.ocean.display import Display
from model.ocean.sites import STATUSES, Site, sites
from model.water import edges

from . import base
from .base import Figure, Part

CENTRES = {"atlantic": -180.0, "pacific": -30.0}
"""The western edge of each view. Both cuts run through open ocean, away from any site."""
WORLD_LATITUDES = (-78.0, 84.0)

_SITE_SYMBOLS = dict(zip(STATUSES, ("circle", "diamond", "triangle-up", "x"), strict=True))
_AGREEMENT = (
    ("Neither", "#dce7ef"),
    ("Only by R0 at the mean", "#7a5cc0"),
    ("Only by Λp", "#0e7c86"),
    ("Both", "#f9c062"),
)
_CHANGE = (("Never", "#dce7ef"), ("Lost", "#3f7cb3"), ("Gained", "#b8430a"), ("Kept", "#f9c062"))
_HOVER = "%{y:.2~f}°N %{x:.2~f}°E"


def world_figure(
    traces: Sequence[Part],
    lon: Sequence[float] = (-180, 180),
    lat: Sequence[float] = WORLD_LATITUDES,
    **more: Any,
) -> Figure:
    """Traces in degrees, under the land. Longitudes may run from −180 to 540.

    The land is one SVG image, which the browser fetches once and keeps sharp at any zoom. It covers heatmaps
    and lies beneath lines and points.
    """
    east = {f"{x}°".replace("-", "−"): _degrees(float(wrapped(x)), "WE") for x in range(-180, 541, 5)}
    north = {f"{y}°".replace("-", "−"): _degrees(y, "SN") for y in range(-90, 91, 5)}
    plain = {"showgrid": False, "showline": False, "constrain": "domain", "ticksuffix": "°", "nticks": 9}
    land = {"source": "var(--land-image)", "xref": "x", "yref": "y", "x": -180, "y": 90, "sizex": 720, "sizey": 180}
    return base.figure(
        traces,
        base.axis("", lon, labelalias=east, minallowed=-180, maxallowed=540, **plain),
        base.axis("", lat, labelalias=north, minallowed=-90, maxallowed=90, scaleanchor="x", **plain),
        **{
            "images": [land | {"sizing": "stretch", "layer": "above"}],
            "margin": {"l": 38, "r": 4, "t": 4, "b": 22},
            "uirevision": f"{tuple(lon)} {tuple(lat)}",
            **more,
        },
    )


def extent(shown: Display) -> tuple[list[float], list[float]]:
    """The longitudes and latitudes to frame."""
    lon, lat = edges(shown.lon)[[0, -1]], edges(shown.lat)[[0, -1]]
    return lon.tolist(), (np.clip(lat, *WORLD_LATITUDES) if np.ptp(lat) > 150 else lat).tolist()


def layer_traces(shown: Display, name: str, values: Array) -> list[Part]:
    """The colours and the threshold line of one of `LAYERS`, of "probability", or of "change"."""
    x, y, z = shown.lon, shown.lat, shown(values)
    if name in ("disagreement", "change"):
        return base.category_heatmap(x, y, z, _AGREEMENT if name == "disagreement" else _CHANGE, hoverinfo="none")
    if name in ("r_p", "r0"):
        symbol = "Rp" if name == "r_p" else "R0"
        colours = base.ratio_heatmap(x, y, z, symbol, hovertemplate=f"{_HOVER}\n{symbol} %{{z:.3~g}}")
        return [*colours, base.level_line(x, y, z, 1, f"{symbol} = 1")]
    if name == "lambda_p":
        colours = [base.growth_heatmap(x, y, z, "Λp (per day)", hovertemplate=f"{_HOVER}\nΛp %{{z:+.4f}} a day")]
        return [*colours, base.level_line(x, y, z, 0, "Λp = 0")]
    title, scale, limits = {
        "probability": ("P(Λp > 0)", palette.AMOUNT, (0, 1)),
        "months": ("Months of growth", palette.AMOUNT, (0, 12)),
        "mean": ("Mean (°C)", palette.TEMPERATURE, (-2, 30)),
        "amplitude": ("Amplitude (°C)", palette.TEMPERATURE, (0, 12)),
    }[name]
    return [base.heatmap(x, y, z, title, scale, limits, hovertemplate=f"{_HOVER}\n{title}: %{{z:.3~g}}")]


def caveat_traces(shown: Display, world: WorldMap) -> list[Part]:
    """Where the model has no say, or says it from outside its data."""
    x, y, species = shown.lon, shown.lat, world.species
    traces = []
    if (world.verdict > Verdict.PERSISTS).any():
        kinds = (
            ("Too fresh", palette.TOO_FRESH),
            ("No verdict: salinity not measured", palette.NO_VERDICT),
            ("No verdict: too warm to tell", "#77669b"),
        )
        codes = np.where(world.verdict > Verdict.PERSISTS, world.verdict - float(Verdict.TOO_FRESH), np.nan)
        traces += base.category_heatmap(x, y, shown(codes), kinds, hoverinfo="none")
    if world.ocean.months.all() and (world.ocean.sea & (world.verdict == Verdict.NO_DATA)).any():
        traces.append(base.swatch("No data", base.PAPER))
    mostly = months_extrapolated(species, world.ocean) > world.ocean.months.sum() / 2
    if species.uses_salinity:
        mostly &= world.judged
    return [*traces, *base.hatching(x, y, shown(mostly), "Mostly extrapolated")]


def site_traces(x: Sequence[float], y: Sequence[float], size: float = 8) -> list[Part]:
    """The known sites at any coordinates, a trace for each status. `customdata` is each one's position."""
    traces = []
    for status, symbol in _SITE_SYMBOLS.items():
        chosen: list[tuple[Site, float, float]] = [row for row in zip(sites(), x, y, strict=True) if row[0].status == status]
        group, across, up = zip(*chosen, strict=True)
        trace = base.points(across, up, status.capitalize(), "#18232d", symbol, size, text=[site.name for site in group], hovertemplate=f"%{{text}}\n{status}", meta={"csv": False})
        trace["marker"]["line"]["color"] = "#ffffff"
        traces.append(trace)
    return traces


def chosen_point(x: float, y: float, name: str) -> Part:
    """A ring around the place or year in view."""
    ring = base.points([x], [y], name, "#c2185b", "circle-open", 16, **base.DECORATION)
    ring["marker"]["line"] = {"width": 3}
    return ring


def layer_title(name: str) -> str:
    extra = {"probability": "Chance of persisting, P(Λp > 0)", "change": "Habitat gained and lost"}
    return extra.get(name) or LAYERS[name].title


def _degrees(value: float, sides: str) -> str:
    return f"{abs(value):g}°{sides[value > 0] if value % 180 else ''}"
