import pytest


def test_a_year_is_picked_by_typing_or_by_a_click(atlas):
    atlas.open("seasons")
    assert "above 8.1 °C" in atlas.text()
    assert "all 7 native sites" in atlas.text()
    assert atlas.trace("rate")["z"].shape == atlas.trace("ratio")["z"].shape == (200, 200)

    atlas.type("amplitude", 8)
    assert atlas.trace("jensen", 5)["y"] == pytest.approx(0.0004162517295, rel=1e-8)
    for value in ("+0.000461", "+0.000416", "+0.000390", "−0.001924"):
        assert value in atlas.text("methods")

    before = atlas.trace("chord", "Seasons")["x"]
    atlas.slide("warm_days", 1)
    assert atlas.trace("chord", "Seasons")["x"] == pytest.approx(before - 16 * 5 / 365)

    atlas.click_at("rate", 6, 7)
    assert [float(atlas.query[key]) for key in ("mean", "amplitude")] == pytest.approx([6, 7], abs=0.2)
    assert "cannot persist" in atlas.text()
