import gzip
import socket
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest

from csa_core import InputError
from csa_core.datasets import downloads
from csa_core.datasets.downloads import DataSet, cached, download, is_cached
from csa_core.work.progress import Cancelled, watch
from tests.reading.samples import NUMBERED, rows

GOOD = gzip.compress(rows("{} {}", NUMBERED).encode())


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        self.server.paths.append(self.path)
        status, body, length = self.server.answer
        self.send_response(status)
        self.send_header("Content-Length", str(length or len(body)))
        self.end_headers()
        self.wfile.write(body)

    def log_message(self, *_):
        pass


@pytest.fixture
def site(monkeypatch, tmp_path):
    """A loopback stand-in for SNAP, with one tiny data set and an empty cache."""
    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        server.paths, server.answer = [], (200, GOOD, None)
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        monkeypatch.setenv("no_proxy", "127.0.0.1")
        monkeypatch.setenv("CSA_CACHE_DIR", str(tmp_path / "cache"))
        monkeypatch.setattr(downloads, "BASE_URL", f"http://127.0.0.1:{server.server_port}")
        monkeypatch.setitem(downloads.DATA_SETS, "tiny", DataSet("tiny", "", 4, 4, "Authors"))
        yield server
        server.shutdown()


def test_a_download_is_checked_credited_and_cached(site):
    assert cached("tiny") is None
    network = download("tiny")
    assert (network.origin.name, network.n_edges) == ("tiny", 4)
    assert network.origin.credit.startswith("Authors")
    assert download("tiny").digest == cached("tiny").digest == network.digest
    assert site.paths == ["/tiny.txt.gz"]


def test_a_damaged_cache_is_replaced(site, tmp_path):
    download("tiny")
    (tmp_path / "cache" / "tiny.txt.gz").write_bytes(GOOD[:-9])
    assert download("tiny").n_edges == cached("tiny").n_edges == 4
    assert len(site.paths) == 2


def test_a_cache_that_cannot_be_written_does_no_harm(site, tmp_path):
    (tmp_path / "cache").write_text("a file in the folder's place")
    assert download("tiny").n_edges == 4


@pytest.mark.parametrize(
    ("answer", "message"),
    [
        ((404, b"", None), "error 404"),
        ((200, b"<html>Log in to the wifi</html>", None), "not the expected file"),
        ((200, gzip.compress(b"1 2\n"), None), "should have 4 and 4"),
        ((200, GOOD[:9], len(GOOD)), "broke off"),
        ((200, b"0" * 10**5, 10**10), "far larger"),
    ],
)
def test_a_bad_answer_is_explained_and_not_cached(site, answer, message):
    site.answer = answer
    with pytest.raises(InputError, match=f"{message}.*tiny.txt.gz on any computer"):
        download("tiny")
    assert not is_cached("tiny")


def test_a_silent_server_counts_as_offline_and_can_be_cancelled(site, monkeypatch):
    calls = []

    def cancel_while_waiting(*report):
        calls.append(report)
        if len(calls) == 3:
            raise Cancelled

    with socket.create_server(("127.0.0.1", 0)) as silent:
        monkeypatch.setattr(downloads, "BASE_URL", f"http://127.0.0.1:{silent.getsockname()[1]}")
        with pytest.raises(Cancelled), watch(cancel_while_waiting):
            download("tiny")
        monkeypatch.setattr(downloads, "CONNECT_SECONDS", 0.1)
        with pytest.raises(InputError, match="offline"):
            download("tiny")


@pytest.mark.parametrize("name", ["ca-GrQc", "facebook_combined", "email-Enron"])
def test_the_real_files_pass_their_checks(site, data_dir, name):
    site.answer = 200, gzip.compress((data_dir / f"{name}.txt").read_bytes(), 1), None
    assert "SNAP" in download(name).origin.credit


def test_an_unknown_name_lists_the_choices():
    with pytest.raises(InputError, match="ca-HepTh"):
        cached("../other")
