from xml.etree import ElementTree

import pytest
from axe_playwright_python.sync_playwright import Axe

from copepod_atlas.app import PAGES
from tests.serving import is_draw

STICKS_OUT = """() => [...document.querySelectorAll('.bar, main, main .block')]
    .filter(part => part.scrollWidth > part.clientWidth + 1 || part.getBoundingClientRect().right > innerWidth + 1)
    .map(part => part.id || part.className)"""

WATCH_THE_ANSWER = """() => {
    const answer = document.getElementById("answer");
    window.answers = [];
    new MutationObserver(() => answers.push(answer.textContent)).observe(answer, {childList: true, subtree: true});
}"""


@pytest.mark.parametrize(("width", "theme"), [(1440, "light"), (390, "dark")])
def test_every_page_opens_on_an_answer_fits_and_is_accessible(visit, server, width, theme):
    atlas = visit(server, width=width).open("", {"theme": theme})
    for page in PAGES.values():
        if width < 600:
            atlas.page.get_by_role("button", name="Pages").click()
        with atlas.redrawing():
            atlas.page.get_by_role("navigation", name="Pages").get_by_role("link", name=page.title).click()
        assert atlas.page.title().startswith(page.title)
        assert atlas.page.locator("#problem").is_hidden(), page.title
        assert atlas.page.locator(".headline").first.is_visible(), page.title
        assert atlas.page.evaluate(STICKS_OUT) == [], page.title
        for chart in atlas.page.locator(".chart:visible").all():
            assert chart.locator("h2").inner_text() and chart.locator("[data-save]").count() == 3, page.title
        found = Axe().run(atlas.page, {"exclude": [".main-svg"]}).response["violations"]
        serious = [
            (fault["id"], fault["nodes"][0]["html"][:200])
            for fault in found
            if fault["impact"] in ("serious", "critical")
        ]
        assert serious == [], page.title
    assert atlas.page.evaluate("document.documentElement.dataset.theme") == theme


def test_back_forward_and_a_copied_link_restore_the_view(visit, server):
    atlas = visit(server).open("curves")
    atlas.choose("species", "P. marinus · 2012")
    atlas.type("k", 1)
    atlas.press("Seasons")
    assert atlas.query == {"species": "p-marinus-2012", "k": "1"}
    for step, peak, k in [("go_back", "9.55", "1"), ("go_back", "8.32", "3"), ("go_forward", "9.55", "1")]:
        with atlas.redrawing():
            getattr(atlas.page, step)()
        assert f"R0 peaks at {peak}" in atlas.text()
        assert atlas.control("k").locator("input").first.input_value() == k

    with atlas.redrawing():
        atlas.page.get_by_role("button", name="Projector mode").click()
    atlas.page.get_by_role("button", name="Copy link").click()
    colleague = visit(atlas.page.evaluate("navigator.clipboard.readText()")).open()
    assert "R0 peaks at 9.55" in colleague.text()
    assert colleague.layout("r0", "font.size") > 16


def test_a_mangled_link_gives_a_message_and_a_way_out(atlas):
    atlas.open("curves", {"k": "NaN", "at": "1e999"})
    assert "The default is shown instead" in atlas.text("problem")
    assert "11.4 to 22.7" in atlas.text()

    atlas.open("curves", {"species": "v1.eNp<b>"})
    assert "cut short or damaged" in atlas.text("problem")
    atlas.press("Start this page afresh")
    assert "11.4 to 22.7" in atlas.text()


def test_a_copied_link_names_its_dataset(atlas):
    atlas.open("seasons", {"place": "Rotterdam", "water": "place"})
    atlas.page.get_by_role("button", name="Copy link").click()
    assert "sst=oisst-shipped" in atlas.page.evaluate("navigator.clipboard.readText()")


def test_a_late_reply_never_reaches_the_next_page_and_a_lost_one_is_asked_for_again(atlas):
    held_up = []

    def hold_the_first(route):
        if is_draw(route.request) and not held_up:
            held_up.append(route)
        else:
            route.continue_()

    atlas.open("curves").page.route("**/_dash-update-component*", hold_the_first)
    with atlas.page.expect_request(is_draw):
        atlas.control("k").get_by_role("slider").press("ArrowLeft")
    with atlas.redrawing():
        atlas.page.get_by_role("link", name="Seasons").click()
        atlas.page.locator("#page-seasons").wait_for()
        atlas.page.evaluate(WATCH_THE_ANSWER)
        held_up[0].continue_()
    answer = atlas.text()
    assert "Λp" in answer and not any("R0 peaks" in text for text in atlas.page.evaluate("answers"))
    held_up.clear()

    with atlas.redrawing():
        with atlas.page.expect_request(is_draw):
            atlas.control("k").get_by_role("slider").press("ArrowRight")
        atlas.page.wait_for_timeout(50)
        held_up[0].abort()
    assert atlas.query["k"] == "3" and atlas.text() != answer
    assert "not answering" in atlas.text("toast")
    atlas.faults.clear()  # the browser and Dash both report the lost request


def test_the_bar_leads_to_a_page_before_dash_has_started(atlas):
    atlas.page.route("**/_dash-layout*", lambda route: None, times=1)
    atlas.page.goto(f"{atlas.url}?theme=dark")
    atlas.page.get_by_role("link", name="Curves").click()
    atlas.page.locator("#page-curves").wait_for()
    assert "R0 peaks" in atlas.settle().text() and atlas.query == {"theme": "dark"}
    atlas.faults.clear()  # Dash reports the layout that never came


def test_a_saved_image_says_what_where_and_when(atlas):
    atlas.open("ports", {"place": "Rotterdam", "climate": "ssp585", "climate.period": "2081-2100"})
    svg = ElementTree.fromstring(atlas.download("#year [data-save=svg]"))
    heading = " ".join(text.text for text in svg.findall("{*}text")[:3])
    assert all(words in heading for words in ("marinus", "Rotterdam", "1991–2020", "SSP5-8.5", "2081–2100"))
    assert atlas.download("#year [data-save=png]").startswith(b"\x89PNG")
