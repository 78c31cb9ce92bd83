"""The lessons, driven as a class would: by the mouse on the canvas, and by the keyboard."""

import re

from playwright.sync_api import expect

from tests.browser.driver import App

A, B, C, D, E, F, G = range(7)


def verdict(app):
    return app.main.locator(".csa-verdict")


def click_nodes(app, key, *nodes):
    """Real clicks, with no pause for the page to answer."""
    for position in [app.point_at_node(key, node) for node in nodes]:
        app.page.mouse.click(*position)


def trace(app):
    return next(line["text"] for line in app.traces("rise-trace") if line["name"] == "ALCC")


def gone(app, key):
    return [node["id"] for node in app.drawing(key)["nodes"] if node["gone"]]


def test_a_click_on_the_canvas_raises_alcc(app):
    app.open("learn?lesson=rise")
    places = [(node["x"], node["y"]) for node in app.drawing("rise-board")["nodes"]]
    click_nodes(app, "rise-board", D)
    expect(verdict(app)).to_contain_text("Removing D raises ALCC from 5/7 ≈ 0.714 to 1")
    app.settle()
    assert trace(app) == ["5/7", "1"]
    assert [(node["x"], node["y"]) for node in app.drawing("rise-board")["nodes"]] == places
    for part in (app.headline, app.main.locator("canvas"), app.main.locator(".csa-table")):
        expect(part).to_be_in_viewport(ratio=1)

    assert gone(app.click("Undo"), "rise-board") == []
    app.main.get_by_text("Show each node's effect").click()
    assert "▲ +0.286" in app.settle().drawing("rise-board")["nodes"][D]["text"]


def test_quick_and_repeated_clicks_all_count(app):
    app.open("learn?lesson=rise")
    click_nodes(app, "rise-board", A, A, A, F, D, D, B)
    expect(verdict(app)).to_contain_text("Removing B")
    assert len(trace(app.settle())) == 8
    assert gone(app, "rise-board") == [A, B, F]
    assert gone(app.click("Reset"), "rise-board") == []


def test_the_keyboard_does_the_same(app):
    app.open("learn?lesson=rise&rise-graph=Down+to+0")
    app.main.get_by_role("button", name="C", exact=True).focus()
    app.page.keyboard.press("Tab")
    app.page.keyboard.press("Enter")
    expect(verdict(app)).to_contain_text("Removing D lowers ALCC from 31/35 ≈ 0.886 to 0")
    app.settle().page.keyboard.press("Space")
    expect(verdict(app)).to_contain_text("Restoring D")


def test_own_edges_stay_text_and_outlive_a_mistake(app):
    name = "<img/src=//example.org/x>"
    app.open("learn?lesson=rise").click("Your own edges", role="radio")
    app.main.get_by_role("textbox", name="Edges").fill(f"a-b b-c c-a c-{name}")
    app.click("Draw these edges")
    click_nodes(app, "rise-board", D)
    expect(verdict(app)).to_contain_text(f"Removing {name} raises ALCC from 7/12")
    app.main.get_by_role("textbox", name="Edges").fill("a-b\noops")
    app.click("Draw these edges")
    expect(app.main.get_by_role("alert")).to_contain_text("Line 2")
    assert gone(app, "rise-board") == [D]


def test_lines_and_empty_places_take_clicks(app):
    app.open("learn?lesson=build&build-graph=A10.10_B90.10_C10.45_AB_AC")
    (x, top), (right, _), (_, bottom) = (app.point_at_node("build-board", n) for n in (A, B, C))
    app.page.mouse.click((x + right) / 2, top)
    app.page.mouse.click(right, bottom)
    click_nodes(app, "build-board", B, C)
    expect(app.page).to_have_url(re.compile("=A10.10_B90.10_C10.45_D90.45_AC_BC$"))


def test_clicks_on_the_gadget_spell_a_solution(app):
    app.open("learn?lesson=hard").type("Formula", "not p")
    click_nodes(app, "hard-board", 1, 2, 3)
    expect(verdict(app)).to_contain_text("They spell a solution: p = false.")


def test_on_a_phone_each_tap_counts_and_its_verdict_is_in_sight(browser, server):
    phone = App(browser, server.url, 390, 700, has_touch=True)
    with phone.context:
        phone.open("learn?friends-guess=skipped")
        for lesson, key, nodes, words in (
            ("1 · Friends", "friends-board", (2, 3), "2 of 6"),
            ("2 · One failure", "rise-board", (D,), "Solved!"),
            ("4 · Beat the greedy", "greedy-board", (C, D), "you beat the greedy"),
            ("5 · Build", "build-board", (F,), "is right"),
            ("6 · Why it is hard", "hard-board", (0,), "1 removed"),
        ):
            phone.main.get_by_role("radio", name=lesson).tap()
            phone.settle().drawing(key)
            for node in nodes:
                phone.page.touchscreen.tap(*phone.point_at_node(key, node))
            expect(verdict(phone)).to_contain_text(words)
            expect(verdict(phone)).to_be_in_viewport(ratio=0.99)
            assert phone.main.evaluate("main => main.scrollWidth <= main.clientWidth")


def test_on_a_phone_a_chart_scrolls_and_the_next_lesson_starts_at_its_top(browser, server):
    phone = App(browser, server.url, 390, 700, has_touch=True)
    with phone.context:
        plot = phone.open("learn?lesson=chance&chance-guess=past").main.locator(".nsewdrag")
        box, finger = plot.bounding_box(), phone.context.new_cdp_session(phone.page)
        for step, kind in enumerate(["touchStart", *["touchMove"] * 10, "touchEnd"]):
            point = {"x": box["x"] + 100, "y": box["y"] + 150 - 10 * step}
            finger.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": [point]})
        assert phone.settle().main.evaluate("main => main.scrollTop") > 50

        for title in ("Beat the greedy", "Build"):
            phone.click(f"Next lesson: {title}")
            expect(phone.main.locator("h1")).to_be_focused()
            expect(phone.headline).to_be_in_viewport(ratio=0.99)


def test_the_first_tap_on_solve_takes_the_formula_that_was_just_typed(browser, server):
    phone = App(browser, server.url, 390, 700, has_touch=True)
    with phone.context:
        phone.open("learn?lesson=hard").main.get_by_label("Formula", exact=True).fill("p and not p")
        phone.main.get_by_role("button", name="Solve").tap()
        expect(verdict(phone).filter(has_text="No assignment exists")).to_be_visible()


def test_a_reload_keeps_undo_and_the_other_challenges_and_a_key_keeps_the_focus(app):
    def n_nodes():
        return len(app.settle().drawing("build-board")["nodes"])

    app.open("learn?lesson=build&build-challenge=Hold+steady")
    at_first = n_nodes()
    app.click("Add a node").click("Trap the greedy", role="radio")
    in_trap = n_nodes()
    app.click("Add a node").click("Add a node").reload()
    app.main.get_by_role("button", name="Undo").press("Enter")
    assert n_nodes() == in_trap + 1
    expect(app.main.get_by_role("button", name="Undo")).to_be_focused()
    app.click("Hold steady", role="radio")
    assert n_nodes() == at_first + 1
