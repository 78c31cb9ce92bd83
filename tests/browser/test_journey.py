"""A whole study as a new user makes it, and the buttons that download public data."""

import gzip
import io

import networkx as nx
import openpyxl
from playwright.sync_api import expect

from tests.browser.driver import App, dashboard
from tests.browser.test_takeaway import download
from tests.datasets.test_downloads import site  # noqa: F401

PICTURE = """() => { const { picture } = document.querySelector(".on-canvas").canvasView;
    const isThere = (_, i) => !picture.markStyles[picture.marks[i]].gone;
    return [picture.description, [...picture.marks], [...picture.failed],
        ...["shades", "degrees", "lcc"].map((name) => [...picture[name]].filter(isThere))] }"""
DRAWING = """() => {
    const { nodes, edges, description } = document.querySelector(".drawing").drawing.data;
    return [description, nodes.map(({ fill, shape, gone }) => [fill, shape, gone]), edges] }"""


def test_from_the_flights_to_their_critical_routes_a_check_a_remedy_and_the_workbook(app):
    def fits():
        return app.main.evaluate("main => main.scrollHeight") <= 2 * 900

    app.page.set_viewport_size({"width": 1440, "height": 900})
    app.open().choose("Network", "US flights").click("Edges", role="radio")
    app.choose("Clustering", "Weighted (Onnela)").go("Critical edges")
    expect(app.headline).to_contain_text("28 of 2,834 edges lowers weighted clustering")
    assert fits()
    expect(app.go("How sure?").main).to_contain_text("Small-worldness is")
    assert fits()
    app.go("Protect").click("Repair afterwards", role="radio").click(
        "Switch to unweighted clustering"
    )
    expect(app.headline).to_contain_text("After the loss of 28 edges")
    assert fits()
    book = openpyxl.load_workbook(io.BytesIO(download(app, "Excel workbook").read_bytes()))
    assert {"Settings", "Edges that repair"} <= set(book.sheetnames)


def test_the_browsers_own_step_of_a_replay_is_the_servers(app):
    for question, shown in (
        ("flights&k=9", PICTURE),
        ("flights&fails=edges", PICTURE),
        ("karate&k=5", DRAWING),
    ):
        app.open(f"critical_nodes?network={question}&step=2")
        expected = app.page.evaluate(shown)
        app.open(f"critical_nodes?network={question}&step=4")
        app.page.evaluate(
            "() => { WebSocket.prototype.send = () => {} }"
        )  # the server hears nothing
        for _ in range(2):
            app.main.get_by_role("slider").press("ArrowLeft")
        app.page.locator("[data-ahead^='Step 2:']").wait_for()
        assert app.page.evaluate(shown) == expected


def test_the_download_buttons_fetch_once_and_say_when_they_cannot(browser, site, tmp_path):  # noqa: F811
    graph = nx.cycle_graph(5_242)  # as large as ca-GrQc
    graph.add_edges_from([(u, u + step) for step in (2, 3) for u in range(4_621)])
    body = gzip.compress("\n".join(nx.generate_edgelist(graph, data=False)).encode())
    base = f"http://127.0.0.1:{site.server_port}"
    (tmp_path / "sitecustomize.py").write_text(
        f"from csa_core.datasets import downloads\ndownloads.BASE_URL = {base!r}"
    )
    with dashboard(PYTHONPATH=str(tmp_path)) as server:
        app, site.answer = App(browser, server.url), (404, b"", None)
        app.open("network").click("Public data", exact=False).click("ca-HepTh", exact=False)
        expect(app.main.get_by_role("alert")).to_contain_text("error 404")
        site.answer = (200, body, None)
        app.open("paper").expand("Add the paper's real networks").click("Download ca-GrQc")
        expect(app.main).to_contain_text("Its edge count is the paper's")
        app.start_afresh()
        app.open("network").click("Public data", exact=False).click("ca-GrQc", exact=False)
        expect(app.headline).to_contain_text("ca-GrQc has 5,242 nodes, 14,484 edges")
        assert (site.paths, app.outside_requests) == (["/ca-HepTh.txt.gz", "/ca-GrQc.txt.gz"], [])
    app.context.close()
