"""Twenty networks of NetHEPT's size side by side, once they are read. The target is 5 s."""

import tempfile
from functools import partial
from pathlib import Path

import numpy as np
import psutil
from playwright.sync_api import expect, sync_playwright

import csa_core as csa
from benchmarks.common import header, real_file, row, seconds
from tests.browser.driver import App, dashboard, launch

N_NETWORKS, K = 20, "5%"
ALL_LINES = f"""() => document.querySelector(".st-key-side-by-side .js-plotly-plot")
    ?.data?.length === {N_NETWORKS}"""


def write_variants(source: Path, folder: Path) -> list[Path]:
    """Each lacks another 2% of the edges, so that no result serves two of them."""
    edges, rng = csa.read_network(source).edge_array(), np.random.default_rng(0)
    paths = [folder / f"{2000 + number}.csv" for number in range(N_NETWORKS)]
    for path in paths:
        kept = edges[rng.random(len(edges)) > 0.02]
        np.savetxt(path, kept, "%d", ",", header="source,target", comments="")
    return paths


def measure(title: str, pid: int | None, work: partial[object]) -> None:
    process = psutil.Process(pid)
    before, wall = sum(process.cpu_times()[:2]), seconds(work)
    row(title, f"{wall:.2f}", f"{sum(process.cpu_times()[:2]) - before:.2f}")


def open_the_page(app: App) -> None:
    app.page.locator(".st-key-navigation").get_by_role("link", name="Side by side").click()
    app.page.wait_for_function(ALL_LINES)


def in_the_dashboard(paths: list[Path], data_home: str) -> None:
    with sync_playwright() as playwright:
        app = App(launch(playwright), "")
        with dashboard(XDG_DATA_HOME=data_home) as server:
            app.url = server.url
            app.open().set_k(K).go("Network")
            app.main.locator("input[type=file]").first.set_input_files(paths)
            expect(app.headline).to_contain_text(paths[-1].name)
            app.settle()
            measure("The page, from click to chart", server.pid, partial(open_the_page, app))
            app.settle()
        with dashboard(XDG_DATA_HOME=data_home) as server:
            app.url = server.url
            app.open()
            measure("The same after a restart", server.pid, partial(open_the_page, app))


def run() -> None:
    if not (source := real_file("hep.txt")):
        return
    header(f"{N_NETWORKS} networks, k = {K}", "Seconds", "CPU seconds, without the browser")
    with tempfile.TemporaryDirectory() as folder:
        paths = write_variants(source, Path(folder))
        csa.side_by_side({"warm-up": csa.read_network(source)}, K)
        networks = {path.name: csa.read_network(path) for path in paths}
        measure("`csa.side_by_side`", None, partial(csa.side_by_side, networks, K))
        in_the_dashboard(paths, folder)
