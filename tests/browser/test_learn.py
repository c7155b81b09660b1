import pytest


def test_a_student_predicts_tries_reads_why_and_opens_the_full_page(atlas):
    atlas.open("learn")
    atlas.press("It rises")
    atlas.type("try", 19.5)
    atlas.slide("try", 1)
    assert atlas.trace("second", "Your setting")["x"] == pytest.approx([20])
    offspring = atlas.trace("second", "Your setting")["y"][0]
    assert f"R0 is {offspring:.2f}" in atlas.text("try")
    atlas.press("Explain it")
    assert "Not as you predicted" in atlas.text("explain")
    atlas.press("Open the full page")
    assert f"At 20.0 °C, R0 is {offspring:.2f}" in atlas.text("elasticity")


def test_the_band_moves_north_as_it_plays_and_a_symbol_opens_the_glossary(atlas):
    def northern_edge():
        band = atlas.trace("band", "λ (per day)")
        return band["y"][(band["z"] > 0).any(axis=1)].max()

    atlas.open("learn", {"lesson": "animation", "month": 5})
    may = northern_edge()
    atlas.page.get_by_role("button", name="Play").click()
    atlas.page.wait_for_url("**month=7")
    atlas.page.get_by_role("button", name="Pause").click()
    atlas.settle()
    assert northern_edge() > may + 3
    with atlas.redrawing():
        atlas.page.locator("#band a.term").first.click()
    assert atlas.page.locator(".sought").inner_text().startswith("λ · Growth rate")
