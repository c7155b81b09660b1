"""Maps and planes while a slider is in hand."""

import pytest

from copepod_atlas.app import PAGES
from copepod_atlas.components.view import View


def cells_drawn(query, sliding):
    view = View(query, sliding=sliding)
    heatmap = next(trace for trace in PAGES[""].draw(view)["map"]["data"] if trace["type"] == "heatmap")
    assert not view.pending and not view.problems
    return heatmap["z"].shape, view.unfinished


def test_an_exact_map_is_coarser_until_the_pause_and_never_a_job():
    query = {"species": "a-tonsa", "mortality.c0": "-3.3", "resting": "without"}
    assert cells_drawn(query, sliding=True) == ((90, 180), True)
    assert cells_drawn(query, sliding=False) == ((180, 360), False)


@pytest.mark.parametrize("query", [{}, {"species": "a-tonsa", "place": "Baltic Sea"}], ids=str)
def test_a_quick_method_or_a_close_view_keeps_every_cell(query):
    assert cells_drawn(query, sliding=True) == (cells_drawn(query, sliding=False)[0], False)


@pytest.mark.parametrize(
    ("page", "block", "query", "sides"),
    [
        ("seasons", "rate", {"species": "a-tonsa", "k": "2", "resting": "without"}, (100, 200)),
        ("salinity", "plane", {"view": "compare"}, (121, 241)),
    ],
)
def test_a_plane_is_coarser_until_the_pause_and_spans_the_same_range(page, block, query, sides):
    ends = []
    for sliding, side in zip((True, False), sides, strict=True):
        view = View(query, sliding=sliding)
        heatmap = PAGES[page].draw(view)[block]["data"][0]
        assert heatmap["z"].shape == (len(heatmap["y"]), len(heatmap["x"])) == (side, side)
        assert view.unfinished == sliding
        ends.append([*heatmap["x"][[0, -1]], *heatmap["y"][[0, -1]]])
    assert ends[0] == ends[1]


def test_a_preset_keeps_its_full_heatmap_while_the_year_moves():
    view = View({"amplitude": "4"}, sliding=True)
    assert PAGES["seasons"].draw(view)["rate"]["data"][0]["z"].shape == (200, 200)
    assert not view.unfinished
