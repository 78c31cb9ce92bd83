"""Start the dashboard and drive it in Chromium. The benchmarks use this too."""

import os
import shutil
import socket
import subprocess
import sys
import time
from contextlib import contextmanager
from copy import copy
from pathlib import Path
from tempfile import TemporaryDirectory

from playwright.sync_api import expect

ROOT = Path(__file__).parents[2]
CSA = (sys.executable, "-m", "csa_core.cli")
CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
QUIET = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-quic",
    "--disable-sync",
    "--no-first-run",
    "--disable-gpu",
    # Chromium would render two hidden pages for each window's address bar. This replaces
    # Playwright's own list, so the features that use the network are named again.
    "--disable-features=WebUIOmniboxPopup,WebUIOmniboxAimPopup,SpareRendererForSitePerProcess,"
    "AimEnabled,HttpsUpgrades,MediaRouter,NetworkTimeServiceQuerying,OptimizationHints,"
    "PaintHolding,PreconnectToSearch",
    # A request that should not be made is recorded, and goes nowhere.
    "--no-proxy-server",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE localhost",
]
PATIENCE_MS = 120_000
expect.set_options(timeout=PATIENCE_MS)

# A busy server may be slow to say that it has started, so note that an answer is owed.
WATCH_THE_SERVER = """{
  const send = WebSocket.prototype.send, RERUN_REQUEST = 0x5a;  // the message's first byte
  const answered = () => { window.isOwed = false; window.busyAt = performance.now(); };
  WebSocket.prototype.send = function (message) {
    if (message[0] === RERUN_REQUEST) window.isOwed = true;
    window.socket = this;
    this.addEventListener("message", answered);
    send.call(this, message);
  };
}"""
# Idle turns are counted as well as timed, because a starved tab lets time pass and does nothing.
SETTLE = """(patience) => new Promise((resolve, reject) => {
  const start = (window.busyAt = performance.now());
  let idleTurns = 0;
  (function look() {
    const now = performance.now();
    const state = document.querySelector("[data-testid=stApp]")?.dataset.testScriptState;
    const isLoading = document.querySelector("[data-testid=stSkeleton]");
    if (state !== "notRunning" || isLoading || window.isOwed) [window.busyAt, idleTurns] = [now, 0];
    if (++idleTurns > 5 && now - window.busyAt > 300) resolve();
    else if (now - start > patience) reject(new Error(`the page did not settle: ${state}`));
    else setTimeout(look, 50);
  })();
})"""
GROWN = "summary => Promise.allSettled(summary.parentNode.getAnimations().map(a => a.finished))"


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


@contextmanager
def dashboard(command=CSA, cwd=ROOT, log=None, port=None, **environment):
    """Run `csa app`; yields the process, with its address as `.url`.

    Its data folder is a temporary one, unless XDG_DATA_HOME is given.
    """
    port, data_home = port or free_port(), TemporaryDirectory()
    process = subprocess.Popen(
        [*command, "app", "--port", str(port), "--no-browser"],
        cwd=cwd,
        env=os.environ | {"XDG_DATA_HOME": data_home.name} | environment,
        stdout=log or subprocess.DEVNULL,
        stderr=subprocess.STDOUT,
    )
    try:
        _wait_for_port(process, port)
        process.url = f"http://localhost:{port}"
        yield process
    finally:
        process.kill()
        process.wait()
        data_home.cleanup()


@contextmanager
def logged_dashboard(folder, **environment):
    """A dashboard that keeps its cache in `folder`, and there too its output, as `.log`."""
    with (
        open(folder / "log", "w") as log,
        dashboard(log=log, XDG_CACHE_HOME=str(folder), **environment) as process,
    ):
        process.log = folder / "log"
        yield process


def _wait_for_port(process, port):
    deadline = time.monotonic() + PATIENCE_MS / 1000
    while process.poll() is None and time.monotonic() < deadline:
        try:
            socket.create_connection(("localhost", port)).close()
            return
        except OSError:
            time.sleep(0.05)
    raise RuntimeError("the dashboard did not start")


def launch(playwright):
    return playwright.chromium.launch(executable_path=CHROMIUM, args=QUIET)


class App:
    """One user's tab. `page` is the Playwright page."""

    def __init__(self, browser, url, width=1366, height=768, theme="light", has_touch=False):
        self.url = url
        self.context = browser.new_context(
            viewport={"width": width, "height": height},
            color_scheme=theme,
            reduced_motion="reduce",
            has_touch=has_touch,
        )
        self.context.add_init_script(WATCH_THE_SERVER)
        self.context.set_default_timeout(PATIENCE_MS)
        self.outside_requests, self.script_errors = [], []
        self.context.on("request", self._note_request)
        self._add_page()

    def new_tab(self):
        """Another tab of the same browser."""
        tab = copy(self)
        tab._add_page()
        return tab

    def start_afresh(self):
        """Become a new user, but keep the browser's cache, which halves the time to load a page."""
        for page in self.context.pages:
            page.close()
        self.context.clear_cookies()
        self.context.set_offline(False)
        self.outside_requests[:], self.script_errors[:] = [], []
        self._add_page()

    def _add_page(self):
        self.page = self.context.new_page()
        self.page.on("pageerror", lambda error: self.script_errors.append(str(error)))
        self.main = self.page.get_by_test_id("stMain")
        self.sidebar = self.page.get_by_test_id("stSidebar")
        self.headline = self.main.locator(".csa-headline").first

    def _note_request(self, request):
        if not request.url.startswith((self.url, "blob:", "data:", "file:")):
            self.outside_requests.append(request.url)

    def open(self, path=""):
        self.page.goto(f"{self.url}/{path}")
        self.main.locator("h1").wait_for()
        return self.settle()

    def reload(self):
        return self.open(self.page.url.removeprefix(f"{self.url}/"))

    def settle(self):
        """Wait until the page has been idle for a moment."""
        self.page.evaluate(SETTLE, PATIENCE_MS)
        return self

    def go(self, title):
        """Change page by the top bar."""
        self.page.locator(".st-key-navigation").get_by_role("link", name=title).click()
        return self.settle()

    def click(self, name, role="button", exact=True):
        self.page.get_by_role(role, name=name, exact=exact).first.click()
        return self.settle()

    def expand(self, label):
        """Open an expander. Until it has stopped growing, a click inside it may miss."""
        summary = self.page.locator("summary", has_text=label)
        summary.click()
        self.settle()
        summary.evaluate(GROWN)
        return self

    def choose(self, label, option):
        """Pick an option of a select box or a multiselect."""
        box = self.page.get_by_role("combobox", name=label).first
        box.click()
        box.fill(option)
        self.page.get_by_role("option", name=option).first.click()
        self.page.keyboard.press("Escape")
        return self.settle()

    def type(self, label, text):
        field = self.page.get_by_label(label, exact=True).first
        field.fill(str(text))
        field.press("Enter")
        return self.settle()

    def appear(self, label, option):
        """Choose how the picture looks."""
        self.click("Appearance", exact=False).choose(label, option).page.keyboard.press("Escape")
        return self.settle()

    def pick_node(self, name):
        """Search the list beside the picture, and click the node's row."""
        self.type("Search the nodes", name)
        self.page.get_by_role("listbox", name="Nodes").get_by_role("option").first.click()
        return self.settle()

    def paste_nodes(self, name, text):
        """Add nodes to the list "protected" or "own_list"."""
        self.page.locator(f".st-key-{name}-add button").first.click()
        self.page.locator(f".st-key-{name}-pasted textarea").fill(text)
        return self.click("Add these nodes")

    def set_k(self, k):
        self.click("%" if str(k).endswith("%") else "nodes", role="radio")
        return self.type("Nodes to remove (k)", str(k).rstrip("%"))

    def toggle_strategy(self, title):
        pill = self.sidebar.get_by_role("button", name=title, exact=True)
        if not pill.is_visible():
            self.expand("More strategies")
        pill.click()
        return self.settle()

    def add_score(self, score, every=0):
        self.expand("More strategies").choose("Remove by a score", score)
        self.page.get_by_label("Recompute after every", exact=True).fill(str(every))
        self.sidebar.get_by_role("button", name="Add this strategy").click()
        return self.settle()

    def upload(self, path):
        """Load a network file on the Network page."""
        if "/network" not in self.page.url:
            self.go("Network")
        self.main.locator(".st-key-sources input[type=file]").set_input_files(path)
        expect(self.headline).to_contain_text(Path(path).name)
        return self.settle()

    def traces(self, key):
        """The data of the chart with this key."""
        chart = self.page.locator(f".st-key-{key} .js-plotly-plot")
        chart.locator(".main-svg").first.wait_for()
        return chart.evaluate("chart => chart.data")

    def drawing(self, key):
        """The data of the drawing with this key."""
        self.page.locator(f".st-key-{key} canvas").wait_for()
        return self.page.locator(f".st-key-{key} .drawing").evaluate("host => host.drawing.data")

    def point_at_node(self, key, index):
        """Move the mouse onto a node of a drawing, and return where that is."""
        canvas = self.page.locator(f".st-key-{key} canvas")
        canvas.scroll_into_view_if_needed()
        point = self.page.locator(f".st-key-{key} .drawing").evaluate(
            "(host, i) => host.drawing.network.canvasToDOM(host.drawing.data.nodes[i])", index
        )
        if (hidden := 150 - canvas.bounding_box()["y"] - point["y"]) > 0:  # under the top bar
            self.main.evaluate("(main, by) => main.scrollBy(0, -by)", hidden)
        box = canvas.bounding_box()
        position = box["x"] + point["x"], box["y"] + point["y"]
        self.page.mouse.move(*position)
        return position

    def screenshot(self, path):
        """The whole page, which scrolls inside the window."""
        size = self.page.viewport_size
        height = self.main.evaluate("main => main.scrollHeight")
        self.page.set_viewport_size({**size, "height": max(height, size["height"])})
        self.settle().page.screenshot(path=path)
        self.page.set_viewport_size(size)
