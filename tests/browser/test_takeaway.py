"""Files really download from the pages, and the report really opens."""

import io
import re
from pathlib import Path

from PIL import Image
from playwright.sync_api import expect

from csa_core.analysis.sentences import answer
from csa_core.exports.report import report_html
from csa_core.network import Origin
from csa_core.workspace.saved.opening import open_saved
from tests.exports.studies import NAMES, finished, named_network

SAMPLE = Path(__file__).parents[1] / "workspace" / "version-1.csa"


def settings_of(study):
    problem = study.problem
    return study.k_text, study.strategies, study.own_list, problem.protected, problem.seed


def saved_by(app, button):
    with app.page.expect_download() as download:
        button.click()
    return download.value


def download(app, label):
    if not app.page.locator(".st-key-export-menu").is_visible():
        app.page.get_by_role("button", name="Export").click()
    button = app.page.get_by_role("button", name=re.compile(f"^(download )?{label}$"))
    return saved_by(app, button.locator("visible=true").first).path()


def open_analysis(app, path):
    app.main.locator(".st-key-sources input[type=file]").set_input_files(path)


def test_a_saved_analysis_comes_back_with_its_results_and_can_be_saved_again(app, tmp_path):
    stored = open_saved(SAMPLE.read_bytes())
    (tmp_path / "cut.csa").write_bytes(SAMPLE.read_bytes()[:-30])
    open_analysis(app.open("network"), tmp_path / "cut.csa")
    expect(app.main.get_by_role("alert")).to_contain_text("damaged")
    expect(app.headline).to_contain_text("Les Misérables")

    open_analysis(app, SAMPLE)
    expect(app.headline).to_contain_text("ties.csv has 34 nodes")
    app.go("Compare")
    expect(app.headline).to_have_text(answer(stored.scenario.known_outcomes()[2]))
    again = open_saved(download(app, "Saved analysis").read_bytes())
    assert settings_of(again) == settings_of(stored)
    # A strategy that had run again would have another running time.
    assert [one.result.seconds for one in again.scenario.known_outcomes()] == [
        one.result.seconds for one in stored.scenario.known_outcomes()
    ]


def test_charts_save_as_png_or_svg_on_any_page_and_are_legible_from_the_dark_theme(app):
    def picture():
        chart = app.page.locator(".st-key-alcc-decay .js-plotly-plot")
        chart.hover()
        return saved_by(app, chart.locator(".modebar-btn").first)

    app.page.emulate_media(color_scheme="dark")
    app.open("compare")
    image = Image.open(io.BytesIO(picture().path().read_bytes()))
    darkest, lightest = image.convert("L").getextrema()
    assert (image.format, image.convert("RGBA").getchannel("A").getextrema()) == ("PNG", (255, 255))
    assert darkest < 40 < 200 < lightest
    assert (image.convert("L").getpixel((0, 0)), round(image.width / 300 * 25.4)) == (
        255,
        170,
    )  # mm

    app.page.get_by_role("button", name="Export").click()
    app.click("SVG", role="radio").go("Home")
    svg = picture()
    assert svg.suggested_filename == "alcc-decay.svg"
    assert "Nodes removed" in svg.path().read_text("utf-8")
    assert "ALCC decay" not in svg.path().read_text("utf-8")
    app.go("Compare").page.get_by_role("button", name="Export").click()
    expect(app.page.get_by_role("radio", name="SVG")).to_be_checked()


def test_the_report_opens_offline_shows_names_literally_and_prints(app, tmp_path):
    markup = "".join(name for name in NAMES if "<" in name)
    network = named_network(origin=Origin(markup, ((markup, markup),), (markup,), markup))
    own_list = tuple(range(len(NAMES)))[::-1]
    study = finished(network, k="100%", strategies=("max_degree",), own_list=own_list)
    found = study.scenario.known_outcomes()
    (tmp_path / "report.html").write_bytes(report_html(study, chosen=found[-1]))

    page, requests, messages = app.page, [], []
    page.on("request", lambda request: requests.append(request.url))
    page.on("console", lambda message: messages.append(message.text))
    app.context.set_offline(True)
    page.goto((tmp_path / "report.html").as_uri())
    assert page.locator("h1").text_content() == markup
    assert page.locator("section:last-of-type td.text").all_text_contents() == NAMES[::-1]
    assert (page.locator("canvas").count(), page.locator(".js-plotly-plot").count()) == (2, 3)

    for step, node in enumerate(own_list[:6], 1):
        name = NAMES[node]
        page.evaluate(
            """step => {
              const chart = document.getElementById("alcc-decay");
              const curveNumber = chart.data.findIndex((trace) => trace.name === "Your list");
              Plotly.Fx.hover(chart, [{ curveNumber, pointNumber: step }]);
            }""",
            step,
        )
        expect(page.locator("#alcc-decay .hovertext")).to_contain_text(f"removes {name}")
        page.locator("#critical").scroll_into_view_if_needed()
        point = page.locator("#critical").evaluate(
            "(host, i) => host.drawing.network.canvasToDOM(host.drawing.data.nodes[i])", node
        )
        page.locator("#critical canvas").hover(position=point)
        expect(page.locator("#critical .drawing-tip div").first).to_have_text(name)

    assert page.evaluate("window.ran") is None
    assert page.locator("main a, main img, header img").count() == 0
    assert (requests, messages) == ([page.url], [])
    assert 2 <= len(re.findall(rb"/Type /Page\b", page.pdf(format="A4"))) <= 8
