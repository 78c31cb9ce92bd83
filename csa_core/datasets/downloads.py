"""Public networks from SNAP: downloaded on request, checked, cached and credited."""

import os
import tempfile
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path

from platformdirs import user_cache_path

from csa_core.errors import InputError
from csa_core.network import Network
from csa_core.reading.document import File
from csa_core.reading.options import Options
from csa_core.reading.pipeline import read_file
from csa_core.work.progress import stage
from csa_core.work.waiting import patiently

BASE_URL = "https://snap.stanford.edu/data"
MAX_DOWNLOAD_BYTES = 20_000_000
CONNECT_SECONDS = 4
SILENCE_SECONDS = 15


@dataclass(frozen=True)
class DataSet:
    name: str
    summary: str
    n_nodes: int
    n_edges: int
    """Of the simple undirected network, so without self-loops."""
    authors: str

    @property
    def file_name(self) -> str:
        return f"{self.name}.txt.gz"

    @property
    def url(self) -> str:
        return f"{BASE_URL}/{self.file_name}"

    @property
    def credit(self) -> str:
        return f"{self.authors}; from the Stanford Large Network Dataset Collection (SNAP)."


_ARXIV_AUTHORS = "J. Leskovec, J. Kleinberg and C. Faloutsos, 2007"
_ENTRIES = (
    DataSet(
        "ca-GrQc",
        "Who wrote with whom in arXiv's general relativity section",
        5_242,
        14_484,
        _ARXIV_AUTHORS,
    ),
    DataSet(
        "ca-HepTh",
        "Who wrote with whom in arXiv's high-energy theory section",
        9_877,
        25_973,
        _ARXIV_AUTHORS,
    ),
    DataSet(
        "facebook_combined",
        "The friendships around ten Facebook users, anonymised",
        4_039,
        88_234,
        "J. McAuley and J. Leskovec, 2012",
    ),
    DataSet(
        "email-Enron",
        "Which addresses exchanged mail in the Enron archive",
        36_692,
        183_831,
        "B. Klimt and Y. Yang, 2004; J. Leskovec, K. Lang, A. Dasgupta and M. Mahoney, 2009",
    ),
)
DATA_SETS = {entry.name: entry for entry in _ENTRIES}


def download(name: str) -> Network:
    """The data set of this name, from the cache or else from SNAP."""
    if (network := cached(name)) is not None:
        return network
    data_set = DATA_SETS[name]
    with stage(0.0, 0.8, f"Downloading {data_set.file_name}"):
        data = _fetch(data_set)
    with stage(0.8, 1.0):
        try:
            network = _checked(data_set, data)
        except InputError as error:
            raise _failure(data_set, f"What arrived is not the expected file. {error}") from None
    _store(data_set, data)
    return network


def cached(name: str) -> Network | None:
    """The data set if a sound copy is in the cache. This never touches the internet."""
    path = _cache_path(name)
    try:
        return _checked(DATA_SETS[name], path.read_bytes())
    except (OSError, InputError):
        return None


def is_cached(name: str) -> bool:
    """Whether a copy is in the cache, without reading it."""
    return os.path.isfile(_cache_path(name))


def _cache_path(name: str) -> Path:
    if name not in DATA_SETS:
        raise InputError(f"There is no data set {name!r}. Choose from: {', '.join(DATA_SETS)}.")
    folder = os.environ.get("CSA_CACHE_DIR") or user_cache_path("csa-dashboard", appauthor=False)
    return Path(folder) / DATA_SETS[name].file_name


def _checked(data_set: DataSet, data: bytes) -> Network:
    network = read_file(File(data_set.file_name, data), Options())
    if (network.n_nodes, network.n_edges) != (data_set.n_nodes, data_set.n_edges):
        raise InputError(
            f"It has {network.n_nodes:,} nodes and {network.n_edges:,} edges, "
            f"and should have {data_set.n_nodes:,} and {data_set.n_edges:,}."
        )
    facts = (("Source", data_set.url), *network.origin.facts)
    origin = replace(network.origin, name=data_set.name, facts=facts, credit=data_set.credit)
    return replace(network, origin=origin)


def _fetch(data_set: DataSet) -> bytes:
    import requests

    data, timeout = bytearray(), (CONNECT_SECONDS, SILENCE_SECONDS)
    try:
        # The library's timeout covers neither a name look-up nor several addresses in turn.
        response = patiently(
            lambda: requests.get(data_set.url, stream=True, timeout=timeout), 2 * CONNECT_SECONDS
        )
    except (requests.RequestException, TimeoutError):
        raise _failure(data_set, "SNAP cannot be reached; you may be offline.") from None
    with response:
        if not response.ok:
            raise _failure(data_set, f"SNAP answered with error {response.status_code}.")
        stated = response.headers.get("Content-Length", "")
        size = int(stated) if stated.isdecimal() else 0
        blocks = response.iter_content(1 << 15)
        try:
            while block := patiently(lambda: next(blocks, b""), done=len(data) / (size or 2e6)):
                data += block
                if max(size, len(data)) > MAX_DOWNLOAD_BYTES:
                    raise _failure(data_set, "The download is far larger than the data set.")
        except requests.RequestException:
            raise _failure(data_set, "The download broke off.") from None
    return bytes(data)


def _failure(data_set: DataSet, cause: str) -> InputError:
    return InputError(
        f"{cause} Try again later, or fetch {data_set.url} on any computer "
        "and open that file here as it is."
    )


def _store(data_set: DataSet, data: bytes) -> None:
    """Keep a copy if the folder allows, and never a partial one under the real name."""
    path = _cache_path(data_set.name)
    with suppress(OSError):
        path.parent.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=path.parent) as scratch:
            partial = Path(scratch) / path.name
            partial.write_bytes(data)
            partial.replace(path)
