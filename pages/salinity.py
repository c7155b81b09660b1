"""/salinity: species over temperature and salinity."""

from functools import partial

from copepod_atlas.components import blocks
from copepod_atlas.components.fields import Choice, Flag, Group
from copepod_atlas.components.figures import salinity as figures
from copepod_atlas.components.figures import year as year_figures
from copepod_atlas.components.page import Content, Page
from copepod_atlas.components.panels import ocean_panel, place, record_panel, species_panel
from copepod_atlas.components.view import SPECIES_KEYS, View, family
from copepod_atlas.model.analysis import salinity
from copepod_atlas.model.analysis.growth import method_for
from copepod_atlas.model.analysis.place import assess
from copepod_atlas.model.analysis.salinity import SURFACES
from copepod_atlas.model.species import Species, from_link, leaves_out, preset, preset_names, to_link
from copepod_atlas.model.species.files import LINK_PREFIX, menu_titles
from copepod_atlas.model.water import Year

NANAIMO, SEINE = "e-affinis-nanaimo", "e-affinis-seine"
TABS, SHOW = Group("tabs"), Group("show", "Figure")
VIEW = Choice(
    "view", "Show", "surface", {"surface": "One species", "compare": "Two compared"}, group=TABS, buttons=True
)
RECONCILED = (
    "Nanaimo's coefficients are reconciled from the paper's tables, and the Seine mortality is provisional."
)
VEILED = "Outside the measured range the surface is extrapolated and drawn paler, and may run off the colour scale."

LAYOUT = [
    blocks.inline(TABS),
    blocks.answer(),
    blocks.chart("plane", "Growth rate λ", VEILED, shape="tall"),
    blocks.chart("months", "Month by month", year_figures.CAPTION, "half"),
    blocks.panel("verdict", "This year of water", "half"),
    *(blocks.chart(f"surface-{name}", label, width="third") for name, (label, _) in SURFACES.items()),
    *(blocks.chart(name, "Growth rate λ", width="third") for name in ("first", "second")),
    blocks.chart(
        "george", "E. herdmani (George 1985)", "For reference: a relative from saltier water.", "third"
    ),
    *record_panel.layout(),
    blocks.panel("coefficients", "Where the two clades depart from the paper"),
    blocks.about(
        "An egg becomes an adult after one gamma-distributed delay, of scale b and shape k, so it matures at the "
        "rate 1/(bk). Each of b, k, fecundity f and mortality μ is a surface over temperature T and salinity S.",
        blocks.equation("R0 = (f/μ) · (1 + μb)^(−k)", "1 = (f/x) · (1 + xb)^(−k),  λ = x − μ"),
        "For a year, months warmer than the measured range are held at its top. There is no verdict where the "
        "salinity leaves that range, or where the holding changes the sign of Λp.",
        "Nanaimo's zero-growth line runs from 11.7 °C at 4 psu to 5 °C at 9.5 psu; the paper draws it from 10 °C "
        "at 4 psu to 5 °C at 7.5 psu. George's salinity term is read as 0.024, not the printed 0.24:",
        blocks.equation("r = −0.609 + 0.059T − 0.002T² + 0.024S − 0.0004S² − 0.0003ST"),
        leaves_out(preset(NANAIMO)),
        blocks.sources("strasser", "george"),
    ),
]


def draw(view: View) -> Content:
    comparing = view.get(VIEW) == "compare"
    species = _species(view)
    second = _second(view, species) if comparing else None
    offered = {name: SURFACES[name][0] for name in salinity.surfaces_for(species)}
    name = "growth" if comparing else view.get(Choice("surface", "Surface", "growth", offered, group=SHOW))
    wanted = view.get(Flag("year", "Draw a year of water on it", "record" in view.query, group=SHOW))
    year = place.year(view, species, "record") if wanted else None

    content = _comparison(view, species, second, year) if comparing else _surfaces(species, name, year)
    lines = [
        salinity.comparison_sentence(species, second)
        if comparing
        else salinity.surface_sentence(species, name)
    ]
    shown = [one for one in (species, second) if one]
    if year is not None:
        results, view.method = [assess(one, year) for one in shown], method_for(species)
        lines[:0] = [f"{one.species.short_title} in this water. {one.sentence}" for one in results]
        content |= {"months": year_figures.year_figure(results[0]), "verdict": place.summary(results[0])}
        content |= record_panel.content(view, species, view.method)
    if any(one.name in (NANAIMO, SEINE) for one in shown):
        lines.append(RECONCILED)
        clades = map(preset, (NANAIMO, SEINE))
        content["coefficients"] = blocks.notes(f"{one.short_title}: {' '.join(one.notes)}" for one in clades)
    content["answer"] = blocks.says(*lines, species_panel.caution(species))
    if wanted and (year is None or year.salinity is None):
        lack = (
            "Upload a record with dates, temperatures and salinities" if year is None else "Give a salinity"
        )
        content["answer"].append(blocks.caution(f"{lack} to draw the year as a loop."))
    if not species.uses_salinity:
        switch = blocks.action("Show E. affinis instead", {"species": NANAIMO}, clears=SPECIES_KEYS)
        content["answer"] += [blocks.caution(_ignores_salinity(species)), switch]
    return content


def _ignores_salinity(species: Species) -> str:
    said, limits = f"The rates of {species.short_title} ignore salinity.", species.facts.salinity
    if limits is None:
        return said
    sides = {"below": limits.low, "above": limits.high}
    beyond = " or ".join(f"{side} {psu:g}" for side, psu in sides.items() if psu is not None)
    if beyond:
        said += (
            f" The animal is not known to last {beyond} psu, which gives a warning and changes no verdict."
        )
    if limits.marginal is not None:
        said += f" Up to {limits.marginal:g} psu it is marginal."
    return said


def _species(view: View) -> Species:
    """The shared species. Until one is chosen, the Nanaimo clade stands in on this page alone."""
    if any(family(key) in ("species", *SPECIES_KEYS) for key in view.query):
        return species_panel.species(view)
    view.show(species_panel.menu(NANAIMO))
    view.add(species_panel.SPECIES, "adopt", blocks.action("Edit its coefficients", {"species": NANAIMO}))
    view.species = preset(NANAIMO)
    return view.species


def _second(view: View, first: Species) -> Species | None:
    """A preset, a species carried in the link, or None for George's surface."""
    options = menu_titles() | {"george": "E. herdmani · George 1985"}
    if (word := view.query.get("other", "")).startswith(LINK_PREFIX):
        with view.blaming("other"):
            options[word] = f"Kept: {from_link(word).short_title}"
    choice = view.get(
        Choice("other", "Compare with", NANAIMO if first.name == SEINE else SEINE, options, group=SHOW)
    )
    if first.name not in preset_names() or first != preset(first.name):
        view.add(SHOW, "keep", blocks.action("Keep this one to compare with", {"other": to_link(first)}))
    return None if choice == "george" else from_link(choice)


def _surfaces(species: Species, chosen: str, year: Year | None) -> Content:
    measured = salinity.measured_box(species)
    box = salinity.view_box(measured)
    others = [name for name in salinity.surfaces_for(species) if name != chosen]
    plane = figures.surface(species, chosen, salinity.view_box(measured, year), year=year)
    return {
        "plane": plane | {"title": SURFACES[chosen][0], "caption": VEILED},
        **{f"surface-{name}": partial(figures.surface, species, name, box, figures.SMALL) for name in others},
    }


def _comparison(view: View, first: Species, second: Species | None, year: Year | None) -> Content:
    if view.sliding:
        view.later()
    growths = {block: partial(_growth, one) for block, one in (("first", first), ("second", second)) if one}
    plane = figures.regions(
        first,
        second,
        salinity.view_box(salinity.comparison_box(first, second), year),
        year,
        coarse=view.sliding,
    )
    return {
        "plane": plane | {"title": "Which grows where"},
        "george": lambda: figures.george(salinity.view_box(salinity.GEORGE_BOX)),
        **growths,
    }


def _growth(species: Species) -> Content:
    box = salinity.view_box(salinity.measured_box(species))
    return figures.surface(species, "growth", box, figures.SMALL) | {"title": species.short_title}


PAGE = Page(
    "salinity", "Salinity", "How do temperature and salinity act together?", LAYOUT, draw,
    (species_panel.SPECIES, SHOW, place.WATER, species_panel.RATES, ocean_panel.OCEAN),
)  # fmt: skip
