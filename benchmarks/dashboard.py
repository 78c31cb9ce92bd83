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
from playwright.sync_api import Browser, Playwright, sync_playwright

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


def timed(app: App, act: Callable[[], object], condition: str, argument: object = None) -> float:
    """Seconds from an action until a condition holds and the browser has painted."""
    started = time.perf_counter()
    act()
    app.page.wait_for_function(condition, arg=argument)
    app.page.evaluate("new Promise(done => requestAnimationFrame(() => setTimeout(done)))")
    return time.perf_counter() - started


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
            opened = time.perf_counter()
            page.goto(server.url)
            page.wait_for_function("document.querySelector('.scatterlayer .js-line')")
            drawn = time.perf_counter()
            page.wait_for_selector("[data-test-script-state=notRunning]", state="attached")
        page.close()
        return drawn - started, drawn - opened

    report("From `csa app` to the first chart, first start ever", start(CSA, ROOT)[0])
    runs = [(*start(CSA, ROOT), start((executable, "-c", SERVE_BARE), folder)[0]) for _ in range(9)]
    ours, once_open, bare = zip(*runs, strict=True)
    report("The same, later starts", *ours)
    report("The same, counted from opening the page", *once_open)
    report("Peer: the start of a Streamlit app of one Plotly chart", *bare)
    browser.close()
    report("`csa --help`", fastest(partial(check_output, [*CSA, "--help"]), 3))


def changes_of_k(app: App) -> list[float]:
    field, times = app.sidebar.get_by_label("Nodes to remove (k)"), []
    for k in (500, 900, 300, 1200, 100, 1500, 700, 400, 761):
        field.fill(str(k))
        times.append(timed(app, partial(field.press, "Enter"), ALL_CURVES_END_AT, k))
        app.settle()
    return times


def bare_redraws(browser: Browser) -> None:
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "bare.py").write_text(BARE_CHARTS)
        with dashboard((executable, "-c", SERVE_BARE), Path(folder)) as server:
            (app := App(browser, server.url)).page.goto(server.url)
            app.page.wait_for_function(ALL_CURVES_END_AT, arg=761)
            report("Peer: two Plotly charts of as many points", *changes_of_k(app.settle()))
            app.context.close()


def redraws(app: App, path: Path) -> None:
    app.open().upload(path).go("Compare").set_k(761)
    report(f"{path.name}: change k, six strategies", *changes_of_k(app))
    link = app.page.locator(".st-key-navigation").get_by_role("link", name="Critical nodes")
    report(f"{path.name}: open Critical nodes", timed(app, link.click, DRAWING_SAYS, "761"))
    step_back, times = partial(app.settle().main.get_by_role("slider").press, "ArrowLeft"), []
    for step in range(760, 755, -1):
        times.append(timed(app, step_back, DRAWING_SAYS, str(step)))
        app.settle()
    report(f"{path.name}: change step", *times)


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
        app.open("network")
        report("A million edges: upload", seconds(partial(app.upload, path)))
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
        bare_redraws(browser)
        with dashboard() as server:
            if nethept:
                redraws(app := App(browser, server.url), nethept)
                app.context.close()
            million_edges(App(browser, server.url), psutil.Process(server.pid))
