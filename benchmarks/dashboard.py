"""Waiting times in a real browser, which shares the machine with the server."""

import tempfile
import time
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from statistics import median
from subprocess import check_output
from sys import executable

import psutil
from playwright.sync_api import Playwright, sync_playwright

from benchmarks.common import fastest, header, real_file, row, seconds, write_edge_csv
from tests.browser.driver import CHROMIUM, CSA, QUIET, ROOT, App, dashboard, free_port, launch

BARE_APP = "import streamlit as st; st.plotly_chart({'data': [{'y': [1, 2]}]})"
BARE_CHARTS = """
import numpy as np, plotly.graph_objects as go, streamlit as st
k = st.sidebar.number_input("Nodes to remove (k)", value=761)
x = np.unique(np.linspace(0, k, min(k + 1, 1000)).round()).tolist()
for place, key in zip(st.columns(2), ("alcc", "triangles")):
    curves = np.random.default_rng(k).random((6, len(x))).cumsum(axis=1).tolist()
    figure = go.Figure([go.Scatter(x=x, y=y, mode="lines") for y in curves])
    place.plotly_chart(figure, key=f"{key}-decay")
"""
SERVE_BARE = """
import sys
from streamlit.web import cli
flags = "--server.address=localhost --server.headless=true --browser.gatherUsageStats=false"
cli.main(["run", "bare.py", f"--server.port={sys.argv[3]}", *flags.split()])
"""
ALL_CURVES_END_AT = """k => ['alcc', 'triangles'].every(key => document
    .querySelector(`.st-key-${key}-decay .js-plotly-plot`)?._fullData
    ?.filter(trace => trace.mode === 'lines' && trace.x.at(-1) === k).length === 6)"""
DRAWING_SAYS = """text => document.querySelector('.st-key-residual-drawing .drawing')
    ?.canvasView?.picture?.description.includes(text)"""
PAGE_SAYS = "text => document.querySelector('.csa-headline').textContent.includes(text)"
_VIEW = "document.querySelector('.st-key-residual-drawing .drawing').canvasView"
NODE_OF_RANK = f"""rank => {{ const view = {_VIEW}, node = view.picture.ranks.indexOf(rank);
    return [node, view.geometry.names[node], view.xs[node], view.ys[node]] }}"""
IS_RINGED = f"node => {_VIEW}.picture.chosen === node"
FACTS_NAME = "name => document.querySelector('.csa-facts dd')?.textContent === name"
FIRST_CURVE_ENDS_AT = """k => document.querySelector('.st-key-alcc-decay .js-plotly-plot')
    ?._fullData?.[0].x.at(-1) === k"""
TIMER = """argument => { window.timing = new Promise((done, fail) => {
    const ready = performance.now(), presses = [];
    const finish = () => done((performance.now() - (presses[0] ?? ready)) / 1000);
    for (const kind of ["keydown", "pointerdown"])
        addEventListener(kind, (event) => presses.push(event.timeStamp), true);
    setTimeout(fail, 60000, "timed out");
    (function look() {
        if ((CONDITION)(argument)) setTimeout(finish);
        else requestAnimationFrame(look);
    })();
}) }"""


def timed(app: App, act: Callable[[], object], condition: str, argument: object = None) -> float:
    """Seconds from an action until a condition holds and is painted, by the browser's clock."""
    app.page.evaluate(TIMER.replace("CONDITION", condition), argument)
    act()
    return app.page.evaluate("window.timing")


def report(what: str, *times: float) -> None:
    row(what, f"{median(times):.2f}", f"{max(times):.2f}")


def starts(playwright: Playwright, folder: Path) -> None:
    """With one browser profile and port, as a user has, and an empty cache of compiled code."""
    browser = playwright.chromium.launch_persistent_context(
        folder / "profile", executable_path=CHROMIUM, args=QUIET
    )
    port = free_port()
    caches = {"NUMBA_CACHE_DIR": str(folder / "cache"), "PYTHONDONTWRITEBYTECODE": ""}
    (folder / "bare.py").write_text(BARE_APP)

    def start(command: Sequence[str], cwd: Path) -> tuple[float, float]:
        page = browser.new_page()
        time.sleep(2)  # for the browser's own start-up to end
        started = time.perf_counter()
        with dashboard(command, cwd, port=port, **caches) as server:
            page.goto(server.url)
            page.wait_for_function("document.querySelector('.scatterlayer .js-line')")
            drawn = time.perf_counter()
            page.wait_for_selector(".drawing canvas" if command is CSA else ".main-svg")
            page.wait_for_selector("[data-test-script-state=notRunning]", state="attached")
            whole = time.perf_counter()
        page.close()
        return drawn - started, whole - started

    first_chart, whole_page = start(CSA, ROOT)
    report("From `csa app` to the first chart, first start ever", first_chart)
    report("The same, until the engine is compiled and the page is whole", whole_page)
    runs = [(*start(CSA, ROOT), start((executable, "-c", SERVE_BARE), folder)[0]) for _ in range(9)]
    ours, _, bare = zip(*runs, strict=True)
    report("To the first chart, later starts", *ours)
    report("Peer: the start of a Streamlit app of one Plotly chart", *bare)
    browser.close()
    report("`csa --help`", fastest(partial(check_output, [*CSA, "--help"]), 3))


def change_k(app: App, k: int) -> float:
    field = app.sidebar.get_by_label("Nodes to remove (k)")
    field.fill(str(k))
    time = timed(app, partial(field.press, "Enter"), ALL_CURVES_END_AT, k)
    app.settle()
    return time


def changes_of_k(app: App, name: str) -> None:
    """In turns with the peer, as the machine's speed drifts."""
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "bare.py").write_text(BARE_CHARTS)
        with dashboard((executable, "-c", SERVE_BARE), Path(folder)) as server:
            (bare := App(app.context.browser, server.url, 1440, 1000)).page.goto(server.url)
            bare.page.wait_for_function(ALL_CURVES_END_AT, arg=761)
            values = (500, 900, 300, 1200, 100, 1500, 700, 400, 1000, 200, 600, 1300, 800, 50, 761)
            ours, peer = zip(*((change_k(app, k), change_k(bare, k)) for k in values), strict=True)
            bare.context.close()
    report(f"{name}: change k, six strategies", *ours)
    report("Peer: two Plotly charts of as many points", *peer)


def redraws(app: App, path: Path) -> None:
    changes_of_k(app.open().upload(path).go("Compare").set_k(761), path.name)
    link = app.page.locator(".st-key-navigation").get_by_role("link", name="Critical nodes")
    report(f"{path.name}: open Critical nodes", timed(app, link.click, DRAWING_SAYS, "761"))
    step_back = partial(app.settle().main.get_by_role("slider").press, "ArrowLeft")
    for what, condition, steps in (
        ("picture", DRAWING_SAYS, range(760, 753, -1)),
        ("words", PAGE_SAYS, range(753, 748, -1)),
    ):
        report(
            f"{path.name}: a step, until the {what}",
            *(timed(app.settle(), step_back, condition, f"{step} ") for step in steps),
        )
    canvas, times = app.page.locator(".st-key-residual-drawing canvas"), []
    for rank in range(1, 11):
        node, name, x, y = app.settle().page.evaluate(NODE_OF_RANK, rank)
        box = canvas.bounding_box()
        click = partial(app.page.mouse.click, box["x"] + x, box["y"] + y)
        times.append(timed(app, click, *((IS_RINGED, node) if rank % 2 else (FACTS_NAME, name))))
    report(f"{path.name}: a click on a node, until its ring", *times[::2])
    report(f"{path.name}: the same, until its figures", *times[1::2])
    app.go("Compare")
    for switch in ("Edges", "Nodes"):  # the first visit computes and compiles
        app.click(switch, role="radio")
    times = []
    for switch, k in (("Edges", 313), ("Nodes", 761)) * 3:
        click = app.settle().sidebar.get_by_role("radio", name=switch, exact=True).click
        times.append(timed(app, click, FIRST_CURVE_ENDS_AT, k))
    report(f"{path.name}: switch what fails, once both are known", *times)


def uploads(app: App, path: Path) -> None:
    figures, pictures = [], []
    peer = [seconds(partial(check_output, [*CSA, "info", path])) for _ in range(3)]
    for number in range(3):
        path = path.rename(path.with_stem(f"million-{number}"))
        field = app.open("network").main.locator(".st-key-sources input[type=file]")
        figures.append(timed(app, partial(field.set_input_files, path), PAGE_SAYS, path.name))
        pictures.append(figures[-1] + seconds(app.settle))
    report("A million edges: from upload to their figures", *figures)
    report("The same, until it is drawn and stored", *pictures)
    report("Peer: `csa info` on that file", *peer)


def million_edges(app: App, server: psutil.Process) -> None:
    def is_idle() -> bool:
        return server.cpu_percent(0.1) < 30

    def start_heavy_work() -> None:
        app.page.get_by_role("button", name="Run", exact=False).first.click()
        app.page.get_by_role("progressbar").wait_for()
        time.sleep(2)
        assert not is_idle()

    def until_idle(act: Callable[[], object]) -> float:
        return seconds(lambda: (act(), list(iter(is_idle, True))))

    with tempfile.TemporaryDirectory() as folder:
        write_edge_csv(path := Path(folder, "million.csv"), 1_000_000)
        uploads(app, path)
    for title in ("Home", "Compare", "Critical nodes", "Protect", "Learn", "Spread", "Paper"):
        report(f"A million edges: {title}, until all work ends", seconds(partial(app.go, title)))
    app.go("Compare").add_score("Betweenness", every=1)
    start_heavy_work()
    cancel = app.page.get_by_role("button", name="Cancel")
    report("From Cancel until the server is idle", until_idle(cancel.click))
    start_heavy_work()
    report("From closing the tab until the server is idle", until_idle(app.context.close))


def run() -> None:
    nethept = real_file("hep.txt")
    header("Wait", "Median, s", "Slowest, s")
    with sync_playwright() as playwright:
        with tempfile.TemporaryDirectory() as folder:
            starts(playwright, Path(folder))
        browser = launch(playwright)
        with dashboard() as server:
            if nethept:
                redraws(app := App(browser, server.url, 1440, 1000), nethept)
                app.context.close()
            million_edges(App(browser, server.url), psutil.Process(server.pid))
