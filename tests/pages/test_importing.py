import gzip

from tests.reading.samples import CSV, EDGES, workbook


def test_a_bad_file_keeps_the_network_and_a_coin_toss_is_asked(app):
    before = app.open("network").headline
    assert "cut short" in app.upload("cut.gml", "graph [ node [ id 1").alerts[0]
    assert app.headline == before

    app.upload("book.xlsx", workbook(**{"May": EDGES, "<b>June": EDGES[:3]}))
    assert "Which sheet" in app.alerts[0]
    assert "<b>June" in app.text
    assert "book.xlsx has 3 nodes" in app.click("Choose", nth=-1).headline


def test_a_public_data_set_that_is_cached_loads_with_its_credit(
    app, data_dir, tmp_path, monkeypatch
):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))
    cache = tmp_path / "csa-dashboard"
    cache.mkdir()
    (cache / "ca-GrQc.txt.gz").write_bytes(gzip.compress((data_dir / "ca-GrQc.txt").read_bytes()))
    # The tick proves that the page sees the copy, so the click reaches for no other host.
    assert app.open("network").widget("ca-GrQc").proto.icon == ":material/check:"
    assert "ca-GrQc has 5,242 nodes" in app.click("ca-GrQc").headline
    assert "Leskovec" in app.text


def test_pasted_edges_load(app):
    app.open("network").fill("Paste edges", CSV).click("Load these edges")
    assert "Pasted network has 4 nodes, 4 edges" in app.headline
