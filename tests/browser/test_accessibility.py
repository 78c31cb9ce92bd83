"""axe-core on every page, in both themes, with its folded parts and its last tabs open."""

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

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
# Only the colours differ between the themes.
RULES = {"light": {}, "dark": {"runOnly": ["color-contrast", "link-in-text-block"]}}
# Streamlit writes this markup, and no argument changes it.
NOT_OURS = {("presentation-role-conflict", "stFileUploaderDropzone")}


def faults(app, options):
    return [
        f"{rule['id']}: {node['html'][:200]} {node['failureSummary']}"
        for rule in Axe()
        .run(app.page, options={"resultTypes": ["violations"], **options})
        .response["violations"]
        for node in rule["nodes"]
        if not any(rule["id"] == name and mark in node["html"] for name, mark in NOT_OURS)
    ]


def assert_axe_finds_nothing(app):
    app.page.locator(UNFOLD).evaluate_all("all => all.forEach((one) => one.click())")
    for theme, options in RULES.items():
        app.page.emulate_media(color_scheme=theme)
        expect(app.page.get_by_test_id("stApp")).to_have_css("color-scheme", theme)
        assert faults(app.settle(), options) == [], (app.page.url, theme)


def test_every_page(app):
    titles = app.open().page.locator(".st-key-navigation a").all_inner_texts()
    assert len(titles) == 10
    for title in titles:
        assert_axe_finds_nothing(app.go(title))


@pytest.mark.parametrize("address", FULLER_STATES)
def test_fuller_states(app, address):
    assert_axe_finds_nothing(app.open(address))
