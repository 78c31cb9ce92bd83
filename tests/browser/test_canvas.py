"""The canvas of the whole network: pointer, keyboard, labels, themes, PNG, and users' text."""

import json
import shutil
from itertools import combinations

import networkx as nx
import numpy as np
from PIL import Image
from playwright.sync_api import expect

from tests.browser.test_names_stay_text import NAMES, assert_inert
from tests.browser.test_takeaway import download

LARGE = "network=holme_kim&network_n=3000&k=40&strategies=fast_greedy"


def of_view(app, key, expression):
    host = app.page.locator(f".st-key-{key}-drawing .drawing")
    app.page.wait_for_function("host => host.canvasView?.still", arg=host.element_handle())
    return host.evaluate(f"({{ canvasView: view }}) => {expression}")


def point_at(app, key, node):
    x, y = of_view(app, key, f"[view.xs[{node}], view.ys[{node}]]")
    app.page.locator(f".st-key-{key}-drawing canvas").hover(position={"x": x, "y": y})


def test_names_clicks_keys_themes_and_the_png(app, tmp_path):
    app.open(f"critical_nodes?{LARGE}&stage=Both")
    labels = of_view(app, "critical", "view.labels")
    assert [label["text"].split(":")[0] for label in labels] == [f"#{n}" for n in range(1, 13)]
    for a, b in combinations([label["box"] for label in labels], 2):
        assert a[1] <= b[0] or b[1] <= a[0] or a[3] <= b[2] or b[3] <= a[2]

    point_at(app, "critical", first := labels[0]["node"])
    expect(app.main.locator(".drawing-tip").first).to_contain_text("Removed at step 1")
    app.page.mouse.down()
    app.page.mouse.up()
    expect(app.main).to_contain_text("If it alone fails")
    assert of_view(app.settle(), "residual", "view.picture.chosen") == first

    place = f"[view.xs[{first}], view.ys[{first}]]"
    start = of_view(app, "critical", place)
    app.main.locator(".st-key-residual-drawing canvas").press("ArrowLeft")
    app.page.wait_for_function(
        "[...canvasStage.views].every(view => view.stillCamera === canvasStage.camera)"
    )
    for key in ("critical", "residual"):
        assert np.allclose(of_view(app, key, place), np.add(start, (40, 0)), atol=1)

    before = of_view(app, "critical", place)
    app.main.locator(".st-key-residual-drawing canvas").press("+")
    app.page.wait_for_function("[...canvasStage.views].every(view => view.stillCamera.zoom > 1)")
    assert np.allclose(of_view(app, "critical", place), before, atol=1)  # around the chosen node

    app.page.emulate_media(color_scheme="dark")
    app.page.wait_for_function("[...canvasStage.views].every(view => view.theme?.paper[0] < 60)")
    with app.page.expect_download() as saved:
        app.click("Save as PNG")
    saved.value.save_as(tmp_path / "drawing.png")
    pixels = np.array(Image.open(tmp_path / "drawing.png").convert("L"))
    frame_ends = 2 * (of_view(app, "critical", "view.frame.clientHeight") + 15)
    assert pixels[0, 0] < 60
    assert min(pixels[:frame_ends].max(), pixels[frame_ends:].max()) > 200  # names, and the legend

    app.click("Full screen")
    assert of_view(app, "critical", "view.frame.clientWidth") > 1200


def test_play_shows_every_step_and_pause_holds_it(app):
    app.open("critical_nodes?network=karate&k=20&strategies=max_degree")
    app.main.locator(".st-key-residual-drawing [role=img]").evaluate("""surface => {
      const note = () => window.steps.add(Number(surface.ariaLabel.match(/\\d+/)));
      window.steps = new Set();
      new MutationObserver(note).observe(surface, { attributeFilter: ["aria-label"] });
    }""")
    app.main.get_by_role("button", name="Play").click()
    app.page.wait_for_function("steps.has(2)")
    app.main.get_by_role("button", name="Pause").click()
    expect(app.main.get_by_role("button", name="Play")).to_be_visible()
    shown = app.settle().page.evaluate("[...steps].filter(step => step < 20)")
    assert shown == list(range(len(shown)))
    app.page.wait_for_timeout(1200)
    expect(app.main.get_by_role("slider")).to_have_value(str(shown[-1]))

    app.open("critical_nodes?network=karate&k=3&step=1")
    app.main.get_by_role("button", name="Play").click()
    expect(app.main).to_contain_text("Removing 3 of")
    expect(app.main.get_by_role("button", name="Play")).to_be_visible()


def test_keys_move_both_close_ups(app):
    app.open("critical_nodes?network=karate&stage=Both")
    hosts = app.main.locator(".drawing")
    cameras = """all => all.map(({ drawing: { network } }) =>
        [network.getViewPosition().x, network.getScale()])"""
    (x, scale), _ = hosts.evaluate_all(cameras)
    for key in ("ArrowRight", "+"):
        hosts.first.locator(".vis-network").press(key)
    assert np.allclose(hosts.evaluate_all(cameras), (x + 40 / scale, 1.6 * scale), atol=1e-3)


def test_names_and_attributes_stay_text_on_the_canvas_and_around_it(app, tmp_path):
    title, graph = NAMES[1] + NAMES[3], nx.wheel_graph(len(NAMES))
    nodes = [
        {"id": name, title: NAMES[place % 4], "x": place % 3, "y": place // 3}
        for place, name in enumerate(NAMES)
    ]
    links = [{"source": NAMES[u], "target": NAMES[v]} for u, v in graph.edges]
    (tmp_path / "names.json").write_text(json.dumps({"nodes": nodes, "links": links}))
    app.open("network").upload(tmp_path / "names.json").appear("Colour", title)
    for place, name in enumerate(NAMES):
        point_at(app, "network", place)
        lines = app.main.locator(".drawing-tip div")
        expect(lines.first).to_have_text(name)
        expect(lines.last).to_contain_text(NAMES[place % 4])
    expect(app.main.locator(".drawing-legend")).to_contain_text(NAMES[1][:20])

    app.click("Nodes", role="tab").pick_node(NAMES[1]).click("Fail")
    for text in ("Removing 1 of", f"{title}{NAMES[1]}"):
        expect(app.main).to_contain_text(text)
    assert_inert(app.page)

    app.go("Critical nodes").appear("Size", title)
    expect(app.main.locator("th", has_text=title)).to_be_attached()
    app.click("Who is hit", role="tab").click("Protect the group")
    expect(app.main.locator(".drawing-legend").first).to_contain_text(title[:20])
    assert_inert(app.page)
    assert_inert(app.choose("Draw", "Top critical nodes").page)
    shutil.copy(download(app, "Report"), tmp_path / "report.html")
    assert_inert(app.go("Home").page)

    app.page.goto((tmp_path / "report.html").as_uri())
    host = app.page.locator("#critical")
    host.locator("canvas").hover(
        position=host.evaluate("({ canvasView: { xs, ys } }) => ({ x: xs[1], y: ys[1] })")
    )
    expect(host.locator(".drawing-tip div").first).to_have_text(NAMES[1])
    expect(host.locator(".drawing-tip")).to_contain_text(title[:20])
    assert_inert(app.page)


def test_a_critical_route_is_named_on_the_map_and_can_be_protected_there(app):
    app.open("critical_nodes?network=flights&fails=edges&k=3")
    first = of_view(app, "residual", "view.labels")[0]
    assert first["text"] == "#1: DFW – IAH"
    ends = of_view(
        app, "residual", "view.picture.lines.at(-1).ends.map(i => [view.xs[i], view.ys[i]])"
    )
    canvas, tip = (app.main.locator(one) for one in (".drawing canvas", ".drawing-tip"))
    for share in np.linspace(0.3, 0.7, 9):  # an airport may lie on the line
        x, y = np.average(ends, axis=0, weights=(share, 1 - share))
        canvas.hover(position={"x": x, "y": y})
        if "Removed at step 1" in tip.inner_text():
            break
    app.page.mouse.down()
    app.page.mouse.up()
    app.settle().click("Protect")
    expect(app.main.locator(".listing")).not_to_contain_text("DFW – IAH")
    expect(app.main).to_contain_text("The attack spares your 1 protected edge")
