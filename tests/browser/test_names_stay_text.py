"""Names that look like markup appear literally everywhere. The `app` fixture also fails the
test on any request to another host."""

import csv
import shutil
from itertools import combinations

import pytest
from playwright.sync_api import expect

from tests.browser.test_importing import unfold
from tests.browser.test_takeaway import download

NAMES = [
    "<script>window.ran=1</script>",
    "<img src=x onerror=window.ran=1>",
    '<a href="http://link.invalid">a</a>',
    "![x](http://image.invalid/x.png)",
    "$x$ **b** :smile: %{y}",
    'O\'Neil "Q" &amp; `c`',
    "شبكة",
    "网络 🙂",
    "=1+1",
]
FILE_NAME = "<b>$x$ ![x](y) *&amp;.csv"
MARKUP = "a[href*=invalid], img[src=x], img[src=y], img[src*=invalid], .katex, .MathJax_SVG"


def assert_inert(page):
    assert page.evaluate("window.ran") is None
    expect(page.locator(MARKUP)).to_have_count(0)


@pytest.fixture
def loaded(app, tmp_path):
    """Each name is the centre of its own triangles, so an attack removes exactly these."""
    edges = [
        edge
        for number, name in enumerate(NAMES)
        for blade in "ab"
        for edge in combinations([name, f"{number}{blade}1", f"{number}{blade}2"], 2)
    ]
    with open(tmp_path / FILE_NAME, "w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows([("source", "target"), *edges])
    return app.open().upload(tmp_path / FILE_NAME).go("Home").set_k(len(NAMES)).go("Network")


def test_names_are_literal_on_every_page_and_in_the_report(loaded, tmp_path):
    app, main = loaded, loaded.main
    expect(app.headline).to_contain_text(FILE_NAME)
    unfold(app)
    expect(main.locator("td", has_text=NAMES[0]).first).to_be_attached()
    assert_inert(app.page)

    app.go("Home")
    for name in (FILE_NAME, *NAMES[:8]):
        expect(main).to_contain_text(name)
    assert_inert(app.page)

    app.go("Compare")
    chart = main.locator(".st-key-alcc-decay .js-plotly-plot")
    for step, name in enumerate(NAMES, 1):
        hover = "(chart, i) => Plotly.Fx.hover(chart, [{curveNumber: 0, pointNumber: i}])"
        chart.evaluate(hover, step)
        expect(chart.locator(".hovertext")).to_contain_text(f"removes {name}")
    app.click("Your own list", role="radio")
    app.paste_nodes("own_list", "\n".join([*NAMES, f"not {NAMES[3]}"]))
    expect(app.page.get_by_role("alert")).to_contain_text(f"not {NAMES[3]}")
    for name in NAMES:
        expect(main.get_by_role("listbox", name="Your list")).to_contain_text(name)
    assert_inert(app.page)

    app.page.keyboard.press("Escape")
    shutil.copy(download(app, "Report"), tmp_path / "report.html")
    report = app.context.new_page()
    report.goto((tmp_path / "report.html").as_uri())
    for name in (FILE_NAME, *NAMES):
        expect(report.locator("body")).to_contain_text(name, use_inner_text=True)
    assert_inert(report)
    report.close()

    app.go("Critical nodes").click("Intact", role="radio")
    nodes = app.drawing("critical-drawing")["nodes"]
    for name in NAMES:
        app.point_at_node("critical-drawing", next(n["id"] for n in nodes if name in n["tip"]))
        expect(main.locator(".drawing-tip div").first).to_have_text(name)
        expect(main.locator("td", has_text=name)).to_be_attached()
    assert_inert(app.page)

    app.go("Protect")
    expect(main).to_contain_text(NAMES[0])
    assert_inert(app.page)

    app.go("Learn").page.get_by_role("radio", name="Random failure").click()
    expect(app.settle().main).to_contain_text(FILE_NAME)
    assert_inert(app.page)

    assert_inert(app.go("Spread").click("Attacks", role="radio").page)
    app.click("Shared neighbours", role="radio").main.get_by_role("slider").press("ArrowLeft")
    expect(main).to_contain_text(FILE_NAME)
    assert_inert(app.page)
    assert_inert(app.go("Paper").page)
