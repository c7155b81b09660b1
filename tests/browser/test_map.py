import numpy as np
import pytest

from copepod_atlas.model.analysis.growth import lambda_p
from copepod_atlas.model.ocean.datasets import load_ocean
from copepod_atlas.model.ocean.ports import find_port
from copepod_atlas.model.ocean.waters import year_at
from copepod_atlas.model.species import edited, preset


def cell(atlas, lat, lon):
    drawn = atlas.trace("map")
    return drawn["z"][drawn["y"] == lat, drawn["x"] == lon].item()


def expected(lat, lon, **changes):
    species = edited(preset(), {name.replace("_", "."): value for name, value in changes.items()})
    return pytest.approx(lambda_p(species, year_at(load_ocean(), lat, lon).temperature), abs=1e-5)


def test_the_ocean_follows_a_fast_drag_to_its_last_value(atlas):
    atlas.open()
    assert "1991–2020" in atlas.text("context-body")
    assert "published coefficients fail" in atlas.text()
    assert cell(atlas, 41.5, -125.5) == expected(41.5, -125.5)

    replies, fetched = atlas.record_replies(), []
    atlas.page.on("request", lambda request: fetched.append(request.url))
    track = atlas.control("mortality.c0").get_by_role("slider").bounding_box()
    with atlas.redrawing():
        atlas.page.mouse.move(track["x"] + track["width"] / 2, track["y"] + 8)
        atlas.page.mouse.down()
        atlas.page.mouse.move(track["x"] + 400, track["y"] + 8, steps=30)
        atlas.page.mouse.up()
    atlas.page.wait_for_url("**/?mortality.c0=0.588")
    assert cell(atlas.settle(), 41.5, -125.5) == expected(41.5, -125.5, mortality_c0=0.588)

    last = replies[-1]
    assert last.headers["content-encoding"] in ("zstd", "br", "gzip")
    patch = last.json()["response"]['{"chart":"map"}']["figure"]["operations"]
    changed = {tuple(operation["location"][:2]) for operation in patch}
    assert ("data", 0) in changed and changed <= {("data", 0), ("data", 1)}, (
        "only the colours and the zero line"
    )
    assert not [url for url in fetched if "/land/" in url]


def test_a_click_shows_the_cell_and_its_links_carry_the_species(atlas):
    atlas.open("", {"k": 2, "centre": "pacific"})
    drawn = atlas.trace("map")
    assert (np.diff(drawn["x"]) == 1).all()
    assert np.isfinite(drawn["z"][drawn["y"] == 40.5][0, (drawn["x"] > 170) & (drawn["x"] < 190)]).all()

    box = atlas.page.locator("#map .js-plotly-plot").bounding_box()
    with atlas.redrawing():
        atlas.page.mouse.move(box["x"] + 0.5 * box["width"], box["y"] + 0.25 * box["height"])
        atlas.page.mouse.down()
        atlas.page.mouse.move(box["x"] + 0.7 * box["width"], box["y"] + 0.5 * box["height"], steps=3)
        atlas.page.mouse.up()
    zoomed = atlas.layout("map", "xaxis.range")
    assert np.ptp(zoomed) < 180 and "of the sea in view" in atlas.text()
    assert [float(end) for end in atlas.query["zoom"].split(",")[:2]] == pytest.approx(zoomed, abs=0.01)
    atlas.page.wait_for_timeout(400)  # any sooner, and the click would count as a double click
    atlas.click_at("map", 190.5, 30.5)
    assert atlas.layout("map", "xaxis.range") == pytest.approx(zoomed)
    assert "30.5°N 169.5°W" in atlas.text("cell")
    assert atlas.trace("year", "Temperature")["y"] == pytest.approx(
        year_at(load_ocean(), 30.5, -169.5).temperature
    )
    rate = atlas.trace("year", 2)["y"][0]
    assert rate == expected(30.5, -169.5, k=2)

    atlas.press("See its seasons")
    assert atlas.trace("year", 2)["y"][0] == rate
    with atlas.redrawing():
        atlas.page.go_back()
    atlas.press("Release a cohort")
    assert "30.5°N 169.5°W" in atlas.text()
    assert atlas.query["k"] == "2"


def test_a_search_moves_the_map_and_a_click_on_a_port_chooses_its_harbour(atlas):
    atlas.open().type("place", "Chesapeake Bay")
    west, east = atlas.settle().layout("map", "xaxis.range")
    assert -82 < west < -77 and -75 < east < -70
    ticks = atlas.page.locator("#map .xtick, #map .ytick").all_text_contents()
    assert len(ticks) > 6 and all(tick.endswith(("°W", "°N")) for tick in ticks)

    baltimore = find_port("Baltimore")
    atlas.click_at("map", baltimore.lon, baltimore.lat)
    assert "Baltimore, United States (harbour)" in atlas.settle().text()
    assert (atlas.query["place"], atlas.query["harbour"]) == (baltimore.label, "1")
    atlas.press("Show the whole map")
    assert atlas.layout("map", "xaxis.range") == pytest.approx([-180, 180])


def test_the_key_stays_above_the_map_when_the_layer_changes(atlas):
    atlas.open("", {"species": "a-tonsa", "place": "Baltic Sea", "zoom": "baltic-sea"}).choose(
        "climate", "SSP2"
    )
    key, sea = (atlas.page.locator(f"#map {part}").first.bounding_box() for part in (".legend", ".nsewdrag"))
    assert key["y"] + key["height"] <= sea["y"] + 1


def test_slow_work_shows_progress_and_can_be_cancelled(atlas):
    atlas.open("", {"k": 10, "exponent": 0.9})
    atlas.control("method").locator("input").first.click()
    atlas.page.get_by_role("option", name="Exact").click()
    atlas.page.locator("#progress").wait_for()
    atlas.press("Cancel")
    assert "method" not in atlas.query
    assert atlas.page.locator("#progress").is_hidden()
