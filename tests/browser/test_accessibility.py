"""axe-core on every page, in both themes, with its folded parts and its last tabs open."""

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from tests.browser.driver import ROOT

PAGES = ["", *sorted(path.stem for path in (ROOT / "pages").glob("[!_]*.py"))]
FULLER_STATES = [
    "protect?network=karate&k=2&protected=0",
    "learn?lesson=friends&friends-view=All+nodes&friends-guess=Higher",
    "learn?lesson=rise&rise-graph=Your+own+edges&rise-clicks=3",
    "learn?lesson=chance&chance-guess=past&chance-draws=1.5",
    "learn?lesson=greedy&greedy-view=The+greedy,+step+by+step",
    "learn?lesson=build&build-guess=C",
    "learn?lesson=hard&hard-removed=solve",
]
UNFOLD = "details:not([open]) > summary, [role=tab]:last-of-type"
# Streamlit writes this markup, and no argument changes it.
NOT_OURS = {("presentation-role-conflict", "stFileUploaderDropzone")}


def faults(app):
    return [
        f"{rule['id']}: {node['html'][:200]} {node['failureSummary']}"
        for rule in Axe().run(app.page).response["violations"]
        for node in rule["nodes"]
        if not any(rule["id"] == name and mark in node["html"] for name, mark in NOT_OURS)
    ]


@pytest.mark.parametrize("address", [*PAGES, *FULLER_STATES])
def test_axe_finds_nothing(app, address):
    app.open(address).page.locator(UNFOLD).evaluate_all("all => all.forEach((one) => one.click())")
    found = {}
    for theme in ("light", "dark"):
        app.page.emulate_media(color_scheme=theme)
        expect(app.page.get_by_test_id("stApp")).to_have_css("color-scheme", theme)
        found[theme] = faults(app.settle())
    assert found == {"light": [], "dark": []}
