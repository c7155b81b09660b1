import re


def test_a_port_gets_its_brief_and_each_row_leads_on(atlas):
    visitor = atlas.open("ports", {"tab": "brief", "climate": "ssp585"})
    visitor.type("place", "Baltimore")
    assert visitor.text().startswith("Baltimore, United States.")
    visitor.page.get_by_role("option").first.wait_for(state="hidden")
    rows = visitor.page.locator(".watchlist li")
    assert (
        rows.count() == 5 and "…" not in visitor.text("watchlist") and "SSP5-8.5" in visitor.text("watchlist")
    )
    assert not re.search("[λΛμ]", visitor.text() + visitor.text("watchlist"))
    assert "Dunkerque" in visitor.text("sources")

    visitor.type("salinity", "9")
    assert "Can persist" in rows.nth(3).inner_text() and rows.nth(3).locator(".season .on").count()
    share = rows.nth(1).locator(".cell small").first.inner_text()
    with visitor.redrawing():
        rows.nth(1).click(position={"x": 500, "y": 20})
    assert visitor.query["species"] == "a-tonsa" and f"{share} of draws" in visitor.text()


def test_on_a_phone_every_answer_is_in_reach(visit, server):
    visitor = visit(server, width=390).open("ports", {"tab": "brief"})
    boxes = [cell.bounding_box() for cell in visitor.page.locator(".watchlist .cell").all()]
    assert len(boxes) == 15 and all(box["x"] >= 0 and box["x"] + box["width"] <= 390 for box in boxes)
