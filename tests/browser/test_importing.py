from playwright.sync_api import expect

from tests.reading.samples import rows


def give(app, name, content, nth=0):
    data = content.encode() if isinstance(content, str) else content
    panel = app.main.get_by_role("tabpanel").filter(visible=True).first
    panel.locator("input[type=file]").nth(nth).set_input_files(
        {"name": name, "mimeType": "application/octet-stream", "buffer": data}
    )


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
    app.choose("To column", "via")
    shows(app, "6 nodes, 4 edges")
    app.click("Guess again")
    shows(app, "6 nodes, 5 edges")

    app.expand("Add a node table, or filter")
    give(app, "people.csv", "id,name\nAnn,Dr Lee\nFay,Fay Roe\n", nth=1)
    expect(app.main).to_contain_text("Left out 1 node")
    app.settle().main.get_by_text("Include the node table's nodes").click()
    shows(app, "7 nodes, 5 edges")
    app.click("By weight", role="radio").type("Minimum weight", 2)
    shows(app, "7 nodes, 4 edges")
    app.main.get_by_text("Keep only the largest component").click()
    shows(app, "4 nodes, 3 edges")

    app.go("Compare").go("Network")
    app.expand("Add a node table, or filter")
    app.main.get_by_text("Keep only the largest component").click()
    shows(app, "7 nodes, 4 edges")
