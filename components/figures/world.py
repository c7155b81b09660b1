"""World maps: the frame with its land, the layers of a `WorldMap`, and the points laid over them."""

from collections.abc import Sequence
from functools import cache, lru_cache
from typing import Any

import numpy as np

from copepod_atlas.model.aliases import Array
from copepod_atlas.model.analysis.maps import WorldMap
from copepod_atlas.model.analysis.verdict import Verdict
from copepod_atlas.model.exports.maps import marks
from copepod_atlas.model.exports.maps.layers import CHANCE_TICKS, COLUMNS, FADE, extrapolated_cells
from copepod_atlas.model.exports.maps.marks import Marks
from copepod_atlas.model.ocean.cells import wrapped
from copepod_atlas.model.ocean.display import Display, display
from copepod_atlas.model.ocean.land import close_rings
from copepod_atlas.model.ocean.regions import Region
from copepod_atlas.model.ocean.shelf import off_the_shelf
from copepod_atlas.model.species.about import Site
from copepod_atlas.model.text import palette
from copepod_atlas.model.text.maps import degrees
from copepod_atlas.model.water import edges

from . import base
from .base import Figure, Part

CENTRES = {"atlantic": -180.0, "pacific": -30.0, "baltic": -180.0}
"""The longitude at which each view cuts the globe: through open ocean, away from any site."""
WORLD_LATITUDES = (-78.0, 84.0)

_SMOOTHED_CELLS = 120  # with fewer across the map, each cell is drawn as the square that it is
_SHAPES = (0.65, 2.4)
"""The least and the most width over height that a screen gives a map."""
_LAND = {
    "source": "var(--land-image)", "layer": "below", "sizing": "stretch",
    "xref": "x", "yref": "y", "x": -180, "y": 90, "sizex": 720, "sizey": 180,
}  # fmt: skip
_HOVER = "%{y:.2~f}°N %{x:.2~f}°E"
_PHONE_STRETCH = 1.3
"""A phone has height to spare, so there the world is drawn true to shape at 40° rather than at the equator."""


def world_figure(
    traces: Sequence[Part],
    lon: Sequence[float] = (-180, 180),
    lat: Sequence[float] = WORLD_LATITUDES,
    fine: bool = False,
    **more: Any,
) -> Figure:
    """Traces in degrees, with the land over any heatmap and under the points. Longitudes run from −180 to 540.

    The land is one SVG image, which the browser fetches once and keeps sharp at any zoom. With `fine` it is
    the finest outlines instead, for this view and a little around it.
    """
    region = Region(lon[0], lon[1], lat[0], lat[1])
    plain = {"showgrid": False, "showline": False, "ticks": "", "ticksuffix": "°", "ticklabelstandoff": 3}
    frame: Part = {"constrain": "range" if fine else "domain", "nticks": 9, "automargin": False, **plain}
    stretch = region.stretch if np.ptp(lat) < 60 else 1
    redrawn = "zoom" in more
    drawn = _drawn(region)
    x = base.axis(
        "",
        lon,
        labelalias=_compass(*lon, *drawn[:2], "WE", redrawn),
        minallowed=-180,
        maxallowed=540,
        **frame,
    )
    y = base.axis(
        "",
        lat,
        labelalias=_compass(*lat, *drawn[2:], "SN", redrawn),
        scaleanchor="x",
        scaleratio=stretch,
        **frame,
    )
    layout: Part = {
        "images": [_LAND],
        "margin": {"l": 46, "r": 6, "t": 4, "b": 26},
        "uirevision": f"{lon} {lat}",
        "hoverdistance": 5,
        # Placed against the plot, a legend stays behind on the map when it loses a row as the margins change.
        "legend": {"traceorder": "normal", "yref": "container", "y": 1, "yanchor": "top"},
        "phone": _phone(stretch if np.ptp(lat) < 60 else _PHONE_STRETCH),
    }
    if fine:
        over = 1 + max((index for index, trace in enumerate(traces) if not _is_point(trace)), default=-1)
        traces = [*traces[:over], _fine_land(drawn), *traces[over:]]
        box = {"type": "rect", "x0": lon[0], "x1": lon[1], "y0": lat[0], "y1": lat[1]}
        layout |= {
            "images": [],
            "shapes": [box | {"line": {"color": base.MUTED, "width": 1, "dash": "dash"}}],
        }
    elif any(trace["type"] == "heatmap" for trace in traces):
        # Plotly puts an image under all of a subplot's traces or over all. So the land goes in a second subplot,
        # laid over the first, with a copy of the points. The first keeps the pointer (see blocks.css).
        traces = [trace | {"legendgroup": trace.get("name")} for trace in traces]
        points = [trace for trace in traces if _is_point(trace)]
        points = points or [base.line([np.nan], [np.nan], "Land")]  # a subplot needs a trace
        traces += [trace | base.DECORATION | {"yaxis": "y2", "hovertemplate": None} for trace in points]
        layout |= {
            "images": [_LAND | {"yref": "y2"}],
            "yaxis2": {"matches": "y", "anchor": "x", "visible": False, "constrain": "domain"},
            "plot_bgcolor": "rgba(0,0,0,0)",
        }
    return base.figure(traces, x, y, **layout | more)


def layer_map(
    world: WorldMap,
    layer: str,
    values: Array,
    centre: str = "atlantic",
    with_sites: bool = False,
    position: tuple[float, float] | None = None,
    *,
    region: Region | None = None,
    points: Sequence[Marks] = (),
    without_eggs: WorldMap | None = None,
    narrow: bool = False,
    **more: Any,
) -> Figure:
    """One layer of `world`, or of a `region` of it, with its caveats. A click on the sea chooses that place."""
    ocean = world.ocean
    if region is None:
        shown = display(ocean, CENTRES[centre])
        lon, lat = extent(shown)
        west = lon[0]
    else:
        region = _turned(region, world)
        lon, lat = list(region[:2]), list(region[2:])
        west = (region.west + region.east) / 2 - 180
        shown = display(ocean, west=30 * round(west / 30)).within(_drawn(region))
    traces = layer_traces(shown, layer, values)
    if np.ptp(lon) < _SMOOTHED_CELLS * np.diff(edges(shown.lon)).mean():
        traces[0]["zsmooth"] = False
    if without_eggs and layer == "lambda_p":
        edge = shown.lon, shown.lat, shown(without_eggs.lambda_p), 0
        traces.append(base.level_line(*edge, "Λp = 0 without resting eggs", dash="dot"))
    if layer not in ("mean", "amplitude"):
        traces += caveat_traces(shown, world)
    if with_sites:
        points = [*points, *marks.site_marks(world.species.facts.sites)]
    for group in points:
        x = wrapped(group.lon, west)
        if region is None or region.holds(group.lat, group.lon).any():
            traces.append(_marks(x, group))
    if region and (names := marks.port_names(region, marks.PHONE if narrow else marks.WIDE)):
        traces.append(_names(wrapped([name.lon for name in names], west), names))
    if position:
        traces.append(chosen_point(float(wrapped(position[1], west)), position[0], "Chosen place"))

    def table() -> dict[str, Array]:
        rows, columns = np.nonzero(ocean.sea)
        return {"lat": ocean.lat[rows], "lon": ocean.lon[columns], COLUMNS[layer].name: values[ocean.sea]}

    fine = region is not None and region.is_close
    return world_figure(traces, lon, lat, fine, table=table, showlegend=True, **more)


def extent(shown: Display) -> tuple[list[float], list[float]]:
    """The longitudes and latitudes to frame."""
    lon, lat = edges(shown.lon)[[0, -1]], edges(shown.lat)[[0, -1]]
    return lon.tolist(), (np.clip(lat, *WORLD_LATITUDES) if np.ptp(lat) > 150 else lat).tolist()


def layer_traces(shown: Display, name: str, values: Array) -> list[Part]:
    """The colours and the threshold line of one of `COLUMNS`."""
    x, y, z = shown.lon, shown.lat, shown(values)
    if categories := [(category.label, category.colour) for category in COLUMNS[name].categories]:
        return base.category_heatmap(x, y, z, categories, hoverinfo="none")
    if name in ("r_p", "r0"):
        symbol = "Rp" if name == "r_p" else "R0"
        hover = f"{_HOVER}\n{symbol} %{{z:.3~g}}"
        colours = base.ratio_heatmap(x, y, z, symbol, scaled_to=values, hovertemplate=hover)
        return [*colours, base.level_line(x, y, z, 1, f"{symbol} = 1")]
    if name == "lambda_p":
        hover, limits = f"{_HOVER}\nΛp %{{z:+.4f}} a day", palette.growth_limits(values)
        colours = [base.heatmap(x, y, z, "Λp (per day)", palette.GROWTH, limits, hovertemplate=hover)]
        return [*colours, base.level_line(x, y, z, 0, "Λp = 0")]
    if name == "probability":
        hover = f"{_HOVER}\nPersists in %{{z:.0%}} of draws"
        chances = base.heatmap(x, y, z, "P(Λp > 0)", palette.AMOUNT, (0, 1), hovertemplate=hover)
        chances["colorbar"] |= {"tickvals": list(CHANCE_TICKS), "ticktext": list(CHANCE_TICKS.values())}
        return [chances]
    title, scale, limits = {
        "months": ("Months of growth", palette.AMOUNT, (0, 12)),
        "mean": ("Mean (°C)", palette.TEMPERATURE, (-2, 30)),
        "amplitude": ("Amplitude (°C)", palette.TEMPERATURE, (0, 12)),
    }[name]
    return [base.heatmap(x, y, z, title, scale, limits, hovertemplate=f"{_HOVER}\n{title}: %{{z:.3~g}}")]


def caveat_traces(shown: Display, world: WorldMap) -> list[Part]:
    """Where the model has no say, or says it from outside its data."""
    x, y, ocean = shown.lon, shown.lat, world.ocean
    kinds = {
        Verdict.TOO_FRESH: ("Too fresh", palette.TOO_FRESH),
        Verdict.UNMEASURED_SALINITY: ("No verdict: salinity out of range", palette.NO_VERDICT),
        Verdict.UNMEASURED_WARMTH: ("No verdict: too warm to tell", "#77669b"),
    }
    traces = []
    found = [world.verdict == verdict.value for verdict in kinds]
    if any(cells.any() for cells in found):
        codes = np.select(found, range(len(kinds)), np.nan)
        traces += base.category_heatmap(x, y, shown(codes), list(kinds.values()), hoverinfo="none")
    if ocean.months.all() and (ocean.sea & (world.verdict == Verdict.NO_DATA.value)).any():
        traces.append(base.swatch("No data", base.PAPER))
    traces += base.hatching(x, y, shown(extrapolated_cells(world)), "Extrapolated")
    if world.species.has_bank:
        veil: Part = {"fillpattern": None, "fillcolor": base.PAPER, "opacity": FADE, "showlegend": False}
        to_the_edges = np.concatenate([edges(x)[:1], x[1:-1], edges(x)[-1:]])[: len(x)]
        if faded := base.hatching(to_the_edges, y, shown(off_the_shelf(ocean)), "Veil", **veil):
            traces += [*faded, base.swatch("Faded: open ocean", "var(--faded)")]
    return traces


def site_traces(x: Sequence[float], y: Sequence[float], sites: Sequence[Site]) -> list[Part]:
    """Known sites at any coordinates, a trace for each status that occurs."""
    groups = marks.site_marks(sites, (np.array(y), np.array(x)))
    return [_marks(group.lon, group) for group in groups]


def chosen_point(x: float, y: float, name: str) -> Part:
    """A ring around the place or year in view."""
    ring = base.points([x], [y], name, "#c2185b", "circle-open", 16, **base.DECORATION)
    ring["marker"]["line"] = {"width": 3}
    return ring


def _drawn(region: Region) -> Region:
    """What is drawn for a region: enough to fill any screen's frame around it, and a little more for a drag."""
    width, height = region.east - region.west, (region.north - region.south) * region.stretch
    across = min(max(width, height * _SHAPES[1]), 360) / 2
    up = max(height, width / _SHAPES[0]) / region.stretch / 2
    lon, lat = (region.west + region.east) / 2, (region.south + region.north) / 2
    return Region(lon - across, lon + across, max(lat - up, -90), min(lat + up, 90)).widened(0.1)


def _phone(stretch: float) -> Part:
    return {
        "margin": {"l": 0, "r": 0, "t": 4, "b": 4},
        "xaxis": {"showticklabels": False},
        "yaxis": {"showticklabels": False, "scaleratio": stretch},
    }


def _turned(region: Region, world: WorldMap) -> Region:
    """The region in the longitudes that a map has for it: a regional grid's own, or else from −180."""
    lon = world.ocean.lon
    west = -180 if world.ocean.is_global else (lon[0] + lon[-1] - (region.east - region.west)) / 2 - 180
    turn = float(wrapped(region.west, west)) - region.west
    return region._replace(west=region.west + turn, east=region.east + turn)


def _is_point(trace: Part) -> bool:
    return trace.get("mode") in ("markers", "text") and "name" in trace


def _marks(x: Array, group: Marks) -> Part:
    shape, colour, size = group.symbol
    about: Part = {"text": group.names, "hovertemplate": f"%{{text}}\n{group.label}", "meta": {"csv": False}}
    trace = base.points(x, group.lat, group.label, colour, shape, size, **about)
    trace["marker"]["line"]["color"] = "#ffffff"
    return trace


def _names(x: Array, names: Sequence[marks.Name]) -> Part:
    text: Part = {
        "text": [f"  {name.text}  " for name in names],
        "textposition": ["middle left" if name.to_the_left else "middle right" for name in names],
        "textfont": {"size": 11, "color": base.INK, "shadow": "var(--halo)"},
    }
    y = [name.lat for name in names]
    return {
        "type": "scatter",
        "mode": "text",
        "x": x,
        "y": y,
        "name": "Port names",
        **text,
        **base.DECORATION,
    }


def _fine_land(region: Region) -> Part:
    gap = np.full((1, 2), np.nan)
    x, y = np.concatenate([gap, *(part for ring in close_rings(region) for part in (ring, gap))]).T.astype(
        np.float32
    )
    fill: Part = {"fill": "toself", "fillcolor": "var(--land)"}
    return base.line(x, y, "Land", "var(--coast)", width=0.7, **fill, **base.DECORATION)


@lru_cache(maxsize=32)
def _compass(low: float, high: float, first: float, last: float, sides: str, redrawn: bool) -> dict[str, str]:
    """Plotly's tick labels, such as "−82°", and what to show for each: "82°W".

    The axis shows `low` to `high`, and the map is drawn from `first` to `last`.
    A map that is not `redrawn` for each zoom needs every whole degree, wherever the user may go.
    """
    step = 10 ** np.floor(np.log10((high - low) / 12))
    ticks = step * np.arange(np.floor(first / step), last / step + 1)
    return _labels(ticks, sides) if redrawn else _labels(ticks, sides) | _whole_degrees(sides)


@cache
def _whole_degrees(sides: str) -> dict[str, str]:
    return _labels(np.arange(-180, 541) if sides == "WE" else np.arange(-90, 91), sides)


def _labels(ticks: Array, sides: str) -> dict[str, str]:
    return {f"{tick:g}°".replace("-", "−"): degrees(tick, sides) for tick in np.round(ticks, 6) + 0.0}
