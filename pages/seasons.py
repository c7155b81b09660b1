"""/seasons: what a wider swing of temperature costs."""

import numpy as np
from dash.development.base_component import Component

from copepod_atlas.components import blocks
from copepod_atlas.components.fields import Flag, Group, Whole
from copepod_atlas.components.figures import seasons as figures
from copepod_atlas.components.figures import world
from copepod_atlas.components.figures import year as year_figures
from copepod_atlas.components.figures.base import Part
from copepod_atlas.components.page import Content, Page
from copepod_atlas.components.panels import misses, ocean_panel, place, record_panel, species_panel
from copepod_atlas.components.view import View
from copepod_atlas.model.aliases import Array
from copepod_atlas.model.analysis import seasonal
from copepod_atlas.model.analysis.growth import METHODS, lambda_p
from copepod_atlas.model.analysis.place import Assessment, assess
from copepod_atlas.model.analysis.uncertainty import solved_exactly
from copepod_atlas.model.analysis.verdict import Verdict
from copepod_atlas.model.maths.sinusoid import fit_sinusoid
from copepod_atlas.model.ocean.warming import warmed
from copepod_atlas.model.service.tasks import sweeps
from copepod_atlas.model.species import Species
from copepod_atlas.model.text import phrases

TWO = Group("two", "Two seasons")
WARM_DAYS = Whole("warm_days", "Warm season", 120, 10, 355, "days", 5, group=TWO)
HEATMAP = Group("heatmap", "Heatmap")
BAND = Flag(
    "band",
    "Show the range of the draws",
    False,
    group=HEATMAP,
    help="Every draw is solved, so it takes a while.",
)

LAYOUT = [
    blocks.answer(),
    blocks.chart("rate", "Growth over the year, Λp", "Click to pick a year.", "half", "tall"),
    blocks.chart(
        "plain",
        "Without resting eggs",
        "The same years and colours, with no egg laid dormant.",
        "half",
        "tall",
    ),
    blocks.chart("jensen", "Why amplitude costs growth", width="half", shape="tall"),
    blocks.chart(
        "ratio",
        "Offspring over the seasons, Rp",
        "Rp is to a year what R0 is to constant water.",
        "half",
        "tall",
    ),
    blocks.chart("chord", "Two seasons of unequal length", width="half", shape="tall"),
    blocks.chart("year", "The year, month by month", year_figures.CAPTION, "half"),
    blocks.panel("methods", "Ways to Λp", "half"),
    *record_panel.layout(),
    blocks.about(
        "A sinusoidal year is twelve calendar months at constant temperatures, warmest in August. Amplitude is half "
        "the range. A is the matrix of the life cycle, l its size, v its dominant eigenvector, and Pⱼ month j's share "
        "of the year's steps through the life cycle, each lasting gp on average.",
        blocks.equation(
            "Tⱼ = mean + amplitude · cos(2π(j − 8)/12)",
            "Mean:  Λp = Σ λⱼΔtⱼ / year",
            "With V:  Λp = Σ λⱼΔtⱼ / year + Σ ln(vⱼ₋₁·vⱼ) / year",
            "From Rp:  Rp = (Σ Pⱼ·R0ⱼ^(1/l))^(l),  Λp = (Rp^(1/l) − 1)/gp",
            "Exact:  Λp = ln ρ(exp(A₁₂Δt₁₂) ⋯ exp(A₁Δt₁)) / year",
        ),
        "Only the exact method holds with a bank of resting eggs.",
        "The sites of P. marinus are drawn at the temperatures that the 2017 paper gives them.",
        blocks.sources("2017"),
    ),
]


def draw(view: View) -> Content:
    species = species_panel.species(view)
    year = place.year(view, species, "sinusoid")
    method, warming, warm_days = (
        ocean_panel.method(view, species),
        ocean_panel.warming(view, year),
        view.get(WARM_DAYS),
    )
    plain = species_panel.without_eggs(view, species, HEATMAP)
    banded = bool(species.draws) and (not solved_exactly(species, method) or view.get(BAND))
    if year is None:
        return {"answer": place.awaiting_record()}

    result = assess(species, warmed(year, warming), method)
    content: Content = record_panel.content(view, species, method) | {
        "year": lambda: year_figures.year_figure(
            result, assess(species, year, method) if warming.active else None
        ),
    }
    content["answer"] = place.answer(result, result.year.name)
    content["methods"] = lambda: place.summary(result, result.beside)
    if result.verdict == Verdict.NO_DATA:
        return content

    temperature, salinity = result.year.temperature, seasonal.typical_salinity(species, result.year)
    mean, amplitude = map(float, fit_sinusoid(temperature)[:2])
    is_edited = not species.editable.keys().isdisjoint(view.query)  # or else the full grid may be ready
    coarse = view.sliding and is_edited
    if coarse:
        view.later()
    grid = sweeps.season_grid(species, method, salinity, coarse)
    marks = [
        *figures.extrapolated(species),
        *figures.known_sites(species),
        world.chosen_point(mean, amplitude, year.name),
    ]
    lines: list[Part] = []
    if banded:
        lines += figures.threshold_band(*sweeps.chance_grid(species, method, salinity))
    comparison = None
    if plain:
        plain_grid = sweeps.season_grid(plain, method, salinity, coarse)
        lines.append(figures.without_eggs_line(plain_grid))
        content["plain"] = figures.season_heatmap(plain_grid, marks, like=grid)
        rate = float(lambda_p(plain, temperature, method=method))
        comparison = f"Without resting eggs Λp = {phrases.rate(rate)} a day, so it {phrases.pace(rate)}."
    if np.isfinite(grid.lambda_p).any():
        content["rate"] = figures.season_heatmap(grid, [*lines, *marks])
    if species.is_papers_chain:
        content["ratio"] = lambda: figures.ratio_heatmap(seasonal.ratio_grid(species), marks)
    if result.invasible is None:
        return content
    caution = misses.home_waters(species) or species_panel.caution(species)
    return content | {
        "answer": place.answer(result, result.year.name, _limit(grid), comparison, caution),
        "jensen": _months(species, salinity, temperature),
        "chord": lambda: _two_seasons(species, salinity, mean, amplitude, warm_days),
        "methods": lambda: [_methods(result), *place.summary(result, result.beside)],
    }


def _months(species: Species, salinity: float | None, temperature: Array) -> Content:
    picture = seasonal.jensen(species, temperature, salinity)
    figure = figures.jensen_figure(species, picture, salinity)
    if species.shares_mortality:
        return figure | {"title": "Why amplitude costs growth", "caption": _cost(picture)}
    return figure | {
        "title": "The months do not add up to the year",
        "caption": _no_average(species, picture),
    }


def _no_average(species: Species, picture: seasonal.Jensen) -> str:
    reason = "the stages die at different rates, so it matters which of them meet each season"
    if species.has_bank:
        reason = "it credits the bank's slow decay to animals that are not in the bank"
    return (
        f"The average of λ (the cross) is {phrases.rate(picture.average)} a day, but Λp is "
        f"{phrases.rate(picture.lambda_p)}. Jensen's picture does not give Λp here: {reason}."
    )


def _limit(grid: seasonal.SeasonGrid) -> str | None:
    limit = grid.amplitude_limit
    return f"No mean temperature survives an amplitude above {limit:.1f} °C." if np.isfinite(limit) else None


def _cost(picture: seasonal.Jensen) -> str:
    effect = "cost" if picture.cost >= 0 else "add"
    reason = (
        "bends down, so the months' average hangs below it"
        if picture.cost >= 0
        else "bends up here, so the months' average lies above it"
    )
    return (
        f"The seasons {effect} {abs(picture.cost):.4f} a day against constant water at "
        f"{phrases.fixed(picture.mean)} °C: the curve {reason} (Jensen's inequality)."
    )


def _two_seasons(
    species: Species, salinity: float | None, mean: float, amplitude: float, warm_days: int
) -> Content:
    temperature, days = seasonal.two_seasons(mean, amplitude, warm_days)
    cold, warm = (
        f"{length:.0f} days at {phrases.fixed(t)} °C" for t, length in zip(temperature, days, strict=True)
    )
    picture = seasonal.jensen(species, temperature, salinity, days)
    chord = "Λp lies on the chord, nearer the longer season."
    if not species.shares_mortality:
        chord = "Λp is solved exactly, and lies off the chord that joins the seasons."
    caption = f"The same mean and range, as {cold} and {warm}. {chord}"
    if species.is_papers_chain:
        terms = seasonal.season_terms(species, temperature, days)
        caption += " By Rp the seasons contribute {} and {}, so it {} persist.".format(
            *map(phrases.rate, terms), "can" if terms.sum() > 0 else "cannot"
        )
    return figures.jensen_figure(species, picture, salinity, ("Cold season", "Warm season")) | {
        "caption": caption
    }


def _methods(result: Assessment) -> Component:
    if not result.species.has_stages:
        return blocks.paragraph(
            "Only the mean of the monthly rates applies: the other three need a matrix of separate stages."
        )
    if result.species.has_bank:
        return blocks.paragraph(
            "Only the exact method holds with a bank. The mean of the months comes out too high, and V and Rp "
            "are defined only for one chain of stages with one mortality."
        )
    rates = seasonal.by_method(result.species, result.year)
    rows = [
        (
            METHODS[name],
            phrases.fixed(rate, 6, sign=True),
            phrases.fixed(rate - rates["exact"], 6, sign=True) if name != "exact" else "",
            phrases.pace(rate),
        )
        for name, rate in rates.items()
    ]
    return blocks.table(("Method", "Λp (per day)", "Error", "Pace"), rows, numeric=(1, 2))


PAGE = Page(
    "seasons",
    "Seasons",
    "What do the seasons cost?",
    LAYOUT,
    draw,
    (place.WATER, HEATMAP, TWO, *species_panel.GROUPS, ocean_panel.WARMING, ocean_panel.OCEAN),
)
