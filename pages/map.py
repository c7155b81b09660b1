"""/: where in the world's seas a species can persist."""

from dataclasses import replace

from dash import html
from dash.development.base_component import Component

from copepod_atlas.components import blocks
from copepod_atlas.components.fields import Choice, Flag
from copepod_atlas.components.figures import world as figures
from copepod_atlas.components.figures import year as year_figures
from copepod_atlas.components.page import Content, Page
from copepod_atlas.components.panels import (
    list_panel,
    map_exports,
    map_view,
    misses,
    occurrence_panel,
    ocean_panel,
    place,
    species_panel,
)
from copepod_atlas.components.panels.map_exports import Shown
from copepod_atlas.components.panels.map_view import MAP
from copepod_atlas.components.view import View
from copepod_atlas.model.analysis.place import Assessment, assess, slow_warning, stands_in
from copepod_atlas.model.errors import InputError
from copepod_atlas.model.exports.maps import Atlas, marks
from copepod_atlas.model.exports.maps.layers import COLUMNS, offered_layers
from copepod_atlas.model.ocean.regions import sea_named
from copepod_atlas.model.ocean.thinning import thinned
from copepod_atlas.model.ocean.warming import Warming, warmed
from copepod_atlas.model.ocean.waters import Adjustments, year_for
from copepod_atlas.model.service.tasks import sweeps
from copepod_atlas.model.species import Species, caveats, leaves_out, without_resting_eggs
from copepod_atlas.model.text import phrases
from copepod_atlas.model.text.maps import exact_share, extent_words, map_sentence
from copepod_atlas.model.water import Ocean, is_harbour

SITES = Flag("sites", "Known sites", True, group=MAP)

_RECORDS = replace(occurrence_panel.RECORDS, folded=True)
_FILE = replace(
    occurrence_panel.FILE,
    group=_RECORDS,
    help="A table with latitude and longitude, such as a GBIF or OBIS download. The map marks each record as found "
    "or missed by the model.",
)
_DRAWN_OVER = ("verdict", "shelf")
"""The page draws these over the other layers, so they need none of their own."""
_SLIDING_CELLS = 90 * 180
_ANY_COPEPOD = (
    "A copepod is a crustacean about a millimetre long, and ships carry many in their ballast water."
)
_STAKES = "Where it settles, it may displace the plankton that young fish eat."
_OFFER = "What could live in my port?"
_CLOSE_CAPTION = (
    "The sentence speaks of the dashed box. Squares are its ports, each judged on our estimate of its harbour; "
    "colours are the open sea's cells. Click either for its year, or double-click to zoom out."
)

LAYOUT = [
    blocks.panel("welcome", plain=True),
    blocks.answer(),
    blocks.chart(
        "map",
        "World map",
        "Click the sea to see that cell's year. Drag over a sea to zoom in on its coasts and ports.",
        shape="world",
    ),
    blocks.chart("year", "The year here", year_figures.CAPTION, "half"),
    blocks.panel("cell", width="half"),
    blocks.panel("notes", plain=True),
    blocks.about(
        "Each cell's twelve monthly temperatures give twelve growth rates λ. The species can persist where its "
        "growth over the whole year, Λp, is above 0. By the method “mean”, Λp is the mean of the twelve:",
        blocks.equation("Λp = Σ λ(Tⱼ)·Δtⱼ / 365 days"),
        "The other methods add the cost of the stage structure having to readjust each month. Resting eggs need the "
        "exact one, which follows every stage through the year.",
        "The 2012 paper drew its map from R0 at the annual mean, which is blind to the seasons; choose that layer "
        "and the 2012 species to redraw it. Shares are weighted by the area of each cell. Hatching marks cells whose "
        "year lies outside the temperatures that the rates were fitted over. The sites' positions are "
        "approximate and their statuses model-labelled.",
        blocks.sources("2012", "2017"),
    ),
]


def draw(view: View) -> Content:
    shown = _read(view)
    species, ocean, method, region = shown.species, shown.ocean, shown.method, shown.region
    show_sites = bool(species.facts.sites) and view.get(SITES)
    where = _place(view, shown)
    map_exports.controls(view, shown)

    atlas = _atlas(view, shown)
    world = atlas.world
    values = sweeps.probability_map(world) if shown.layer == "probability" else atlas.values(shown.layer)
    harbours = marks.port_marks(species, ocean, method, shown.warming, region) if region else []
    content, result = _cell(view, shown, where)
    view.dataset, view.place = world.ocean.label, result.year.name if result else extent_words(world, region)
    slow = slow_warning(species, world.ocean.sea_temperature, method)
    figure = figures.layer_map(
        world,
        shown.layer,
        values,
        shown.centre,
        show_sites,
        result.year.position if result else None,
        region=region,
        points=[*harbours, *shown.records],
        without_eggs=atlas.without_eggs,
        narrow=view.narrow,
        click=map_view.CLICK,
        reveals="year",
        zoom=map_view.ZOOM.key,
    )
    caution = species_panel.caution(species)
    notes = [*atlas.notes, *species.notes]
    if result is None:
        unsaid = caveats(species)[1:] if caution else caveats(species)
        notes = [*unsaid, leaves_out(species), *notes]
    if world.judged.any():
        notes.append(exact_share(world))
    if region is None:
        content["welcome"] = _welcome(species)
    return content | {
        "answer": blocks.says(
            map_sentence(world, shown.layer, values, region),
            atlas.change_sentence(region),
            *(_place_lines(result) if result else [content.get("cell")]),
            caution or misses.home_waters(species, ocean),
            blocks.caution(slow) if slow else None,
            _next_steps(view, result) if region else None,
        ),
        "map": figure
        | {
            "title": f"{COLUMNS[shown.layer].title}: {extent_words(world, region)}",
            "caption": _CLOSE_CAPTION if harbours else None,
        },
        "notes": blocks.notes(notes),
    }


def _read(view: View) -> Shown:
    species, ocean = species_panel.species(view), ocean_panel.ocean(view)
    method, warming = ocean_panel.method(view, species), ocean_panel.warming(view, ocean)
    view.show(map_view.PLACE)
    layer = _layer(view, species, ocean, warming)
    centre = map_view.centre(view, species, ocean)
    return Shown(
        species=species,
        ocean=ocean,
        method=method,
        warming=warming,
        layer=layer,
        centre=centre,
        region=map_view.region(view, centre),
        records=_records(view, species, ocean, method, warming),
    )


def _layer(view: View, species: Species, ocean: Ocean, warming: Warming) -> str:
    """A comparison that is asked for comes first. A layer that the new species or dataset lacks gives way."""
    names = [name for name in offered_layers(species, ocean, warming.active) if name not in _DRAWN_OVER]
    default = "change" if "change" in names else names[0]
    if "resting" in names and species_panel.without_eggs(view, species, MAP):
        default = "resting"
    field = Choice("layer", "Layer", default, {name: COLUMNS[name].title for name in names}, group=MAP)
    lacking = view.query.get("layer") in set(COLUMNS) - set(names)
    return view.drop(field) if lacking else view.get(field)


def _records(view: View, species: Species, ocean: Ocean, method: str, warming: Warming) -> list[marks.Marks]:
    if not (upload := view.get(_FILE)):
        return []
    found = list_panel.read(view, upload, _RECORDS, _FILE.key, "occurrences")[1].occurrences[""]
    adjustments = Adjustments(place.harbour(view, MAP), warming)
    records = marks.record_marks(species, ocean, method, adjustments, found.lat, found.lon)
    if found.absences:
        records.insert(0, marks.absence_marks(found.absences.lat, found.absences.lon))
    return records


def _atlas(view: View, shown: Shown) -> Atlas:
    species, method, ocean = shown.species, shown.method, _drawn_ocean(view, shown)
    compares_eggs = shown.layer == "resting" or view.query.get("resting") == "without"
    world = sweeps.world_map(species, warmed(ocean, shown.warming), method)
    without_eggs = None
    if compares_eggs and species.has_bank:
        without_eggs = sweeps.world_map(without_resting_eggs(species), world.ocean, method)
    before = sweeps.world_map(species, ocean, method) if shown.warming.active else None
    return Atlas(
        world=world, ocean=shown.ocean, warming=shown.warming, before=before, without_eggs=without_eggs
    )


def _drawn_ocean(view: View, shown: Shown) -> Ocean:
    """An exact map of the whole world is coarser while a slider is in hand. The draws' map is a job either way."""
    if view.sliding and shown.method == "exact" and shown.region is None and shown.layer != "probability":
        view.later()
        return thinned(shown.ocean, _SLIDING_CELLS)
    return thinned(shown.ocean)


def _place(view: View, shown: Shown) -> str:
    """The port or position chosen, if any. A click on a port's mark chooses that port, and its harbour."""
    text = view.get(map_view.PLACE)
    if not text or sea_named(text):
        return ""
    if port := map_view.clicked_port(text, shown.region):
        view.rewrite({"place": port.label, "harbour": "1"})
        view.query = {**view.query, "place": port.label, "harbour": "1"}
        return port.label
    return text


def _cell(view: View, shown: Shown, where: str) -> tuple[Content, Assessment | None]:
    """The chosen place's year and verdict."""
    if not where:
        return {}, None
    species, method, warming = shown.species, shown.method, shown.warming
    try:
        year = year_for(shown.ocean, where, place.harbour(view, MAP))
    except InputError as error:
        return {"cell": blocks.caution(str(error))}, None
    result = assess(species, warmed(year, warming), method)
    before = assess(species, year, method) if warming.active else None
    pages = {"seasons": "See its seasons", "cohort": "Release a cohort", "ports": "Get a report"}
    if not species.has_stages:
        del pages["cohort"]
    links = [
        blocks.link(text, page, {"water": "place", "place": where}, kind="button")
        for page, text in pages.items()
    ]
    source = result.year.source
    return {
        "year": year_figures.year_figure(result, before) | {"title": f"The year at {year.name}"},
        "cell": [
            *place.answer(result, "", source),
            *place.summary(result, result.beside),
            blocks.row(*links),
        ],
    }, result


def _place_lines(result: Assessment) -> list[Component | None]:
    """The place's verdict again, where it stays in view with the map."""
    water = "harbour" if is_harbour(result.year) else "open sea"
    verdict = html.P([html.Strong(f"{result.year.name} ({water}). "), result.headline])
    return [verdict, place.rivals(result.year), *map(blocks.caution, result.beside)]


def _next_steps(view: View, result: Assessment | None) -> Component:
    """Links under the answer for a region. Their class also makes the map taller."""
    steps = [blocks.link("Get the brief for this place" if result else _OFFER, "ports", {"tab": "brief"})]
    if result and stands_in(result.year):
        steps.append(blocks.action("Judge its harbour instead", {"harbour": "1"}, "as-link"))
    if view.query.get("zoom") or view.changes.get("zoom"):
        steps.append(blocks.action("Show the whole map", {"zoom": None, **map_view.TAKEN_UP}, "as-link"))
    return html.P(steps, className="detail regional")


def _welcome(species: Species) -> Component:
    facts = species.facts
    what: list[str | Component] = [_ANY_COPEPOD]
    if facts.animal and facts.line:
        tag = " (a provisional model)" if species.provisional else ""
        what = [html.I(facts.animal), f"{tag}: {phrases.lowered(facts.line)}"]
    brief = blocks.link(_OFFER, "ports", {"tab": "brief"}, kind="button primary")
    return html.Div([html.P([*what, f" {_STAKES}"]), brief], className="welcome")


PAGE = Page(
    "",
    "Map",
    "Where in the world could it live?",
    LAYOUT,
    draw,
    (MAP, *species_panel.GROUPS, ocean_panel.WARMING, ocean_panel.OCEAN, _RECORDS, map_exports.EXPORT),
    map_exports.downloads(_read),
)
