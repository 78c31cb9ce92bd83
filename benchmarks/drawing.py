"""The whole-network drawing in a real browser with no graphics card, beside the server."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from statistics import median, quantiles

from playwright.sync_api import Browser, Locator, sync_playwright

import csa_core as csa
from benchmarks.common import fastest, header, real_file, row
from benchmarks.dashboard import timed
from csa_core.views.placing import laid_out
from tests.browser.driver import App, dashboard, launch

TARGETS = {
    "hep.txt": "drawing 2 s, Fail 0.5 s",
    "facebook_combined.txt": "drawing 2 s",
    "email-Enron.txt": "drawing 4 s",
}
REPEATS = 3
IS_PAINTED = """([key, nodes]) => {
  const view = document.querySelector(`.st-key-${key}-drawing .drawing`)?.canvasView;
  return view?.still && view.xs.length === nodes;
}"""
SAYS = """text => [...document.querySelectorAll(".csa-notice")]
  .some(notice => notice.textContent.includes(text))"""
# One key a frame, which moves the drawing. Gives the gaps between frames.
MOVE = """async (canvas) => {
  const keys = ["+", "ArrowLeft", "ArrowUp", "-", "ArrowRight", "ArrowDown"], times = [];
  for (let frame = 0; frame < 120; frame++) {
    canvas.dispatchEvent(new KeyboardEvent("keydown", { key: keys[frame % keys.length] }));
    await new Promise(requestAnimationFrame);
    times.push(performance.now());
  }
  return times.slice(1).map((time, frame) => time - times[frame]);
}"""


def click_on(app: App, target: Locator) -> Callable[[], None]:
    """A click that is aimed beforehand, as Playwright's search would hold up the page."""
    target.hover()
    app.settle().page.mouse.down()
    return app.page.mouse.up


def failures(app: App) -> float:
    """The median wait from Fail until the new ALCC and the greedy's stand on the page."""
    times = []
    for count in range(1, 6):
        app.click("Nodes", role="tab").pick_node(100 * count)
        button = app.main.get_by_role("button", name="Fail", exact=True)
        times.append(timed(app, click_on(app, button), SAYS, f"With {count} removal"))
        app.settle()
    return median(times)


def visit(browser: Browser, url: str, path: Path, n_nodes: int) -> list[float]:
    """A new user's waits. No layout is kept from an earlier visit."""
    app = App(browser, url).open("network")
    upload = partial(app.main.locator("input[type=file]").first.set_input_files, path)
    waits = [timed(app, upload, IS_PAINTED, ["network", n_nodes]), failures(app.settle())]
    link = app.page.locator(".st-key-navigation").get_by_role("link", name="Critical nodes")
    waits.append(timed(app, click_on(app, link), IS_PAINTED, ["residual", n_nodes]))
    canvas = app.settle().main.locator(".st-key-residual-drawing canvas")
    canvas.scroll_into_view_if_needed()
    gaps = canvas.evaluate(MOVE)
    waits += [median(gaps), quantiles(gaps, n=20)[-1]]
    app.context.close()
    return waits


def run() -> None:
    paths = [path for name in TARGETS if (path := real_file(name))]
    header(
        "Network",
        "Edges",
        "Layout alone, s",
        "Upload to drawing, s",
        "Fail to new ALCC, s",
        "Then open Critical nodes, s",
        "Frame while moving, ms",
        "95th percentile, ms",
        "Target",
    )
    with sync_playwright() as playwright, dashboard() as server:
        browser = launch(playwright)
        for path in paths:
            network = csa.read_network(path)
            layout = fastest(partial(laid_out, network), REPEATS)
            # The first visit loads the compiled code, and is not counted.
            _, *runs = (
                visit(browser, server.url, path, network.n_nodes) for _ in range(1 + REPEATS)
            )
            *waits, frame, slow_frame = map(median, zip(*runs, strict=True))
            times = (f"{wait:.2f}" for wait in (layout, *waits))
            frames = f"{frame:.0f}", f"{slow_frame:.0f}"
            row(path.name, f"{network.n_edges:,}", *times, *frames, TARGETS[path.name])
