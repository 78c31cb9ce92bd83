from playwright.sync_api import expect

from tests.pages.driver import CORRECT
from tests.reading.samples import rows


def give(app, name, content, to="sources"):
    """Drop a file on the panel, or ``to`` the uploader among the "corrections"."""
    data = content.encode() if isinstance(content, str) else content
    app.main.locator(f".st-key-{to} input[type=file]").set_input_files(
        {"name": name, "mimeType": "application/octet-stream", "buffer": data}
    )


def unfold(app):
    app.main.get_by_text(CORRECT).click()
    return app.settle()


def shows(app, text):
    expect(app.headline).to_contain_text(text)
    app.settle()


def test_an_upload_loads_at_once_and_can_be_corrected_joined_and_filtered(app):
    app.open("network")
    give(app, "earlier.txt", "1 2\n2 3\n")  # none of its settings may carry over
    shows(app, "earlier.txt")
    give(app, "calls.csv", "from;to;via;weight\n" + rows("{};{};hub;{n},5") + "Eve;;\nX;Y;Z;9\n")
    shows(app, "calls.csv has 6 nodes, 5 edges")
    expect(app.main).to_contain_text("missing an endpoint (line 6)")
    unfold(app).choose("To column", "via")
    shows(app, "6 nodes, 4 edges")
    app.click("Guess again")
    shows(app, "6 nodes, 5 edges")

    give(app, "people.csv", "id,name\nAnn,Dr Lee\nFay,Fay Roe\n", to="corrections")
    expect(app.main).to_contain_text("Left out 1 node")
    app.settle().main.get_by_text("Include the node table's nodes").click()
    shows(app, "7 nodes, 5 edges")
    app.click("Cut-off", role="tab").click("By weight", role="radio").type("Minimum weight", 2)
    shows(app, "7 nodes, 4 edges")
    app.main.get_by_text("Keep only the largest component").click()
    shows(app, "4 nodes, 3 edges")

    app.go("Compare").go("Network")
    unfold(app)
    app.main.get_by_text("Keep only the largest component").click()
    shows(app, "7 nodes, 4 edges")
