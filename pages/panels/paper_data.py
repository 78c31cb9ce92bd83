"""The real networks that a user downloads or supplies for the Paper page."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from csa_core.datasets.downloads import download
from csa_core.experiments.datasets import DATASETS
from csa_core.network import Network
from csa_core.reading.document import File
from csa_core.reading.options import Options
from csa_core.reading.pipeline import read_file
from pages.shell import jobs, state
from pages.widgets.text import caption, notice, say

Loader = Callable[[], Network]


def real_networks() -> dict[str, Network]:
    """A card for each data set; returns the networks that are loaded."""
    networks = {}
    for column, key in zip(st.columns(len(DATASETS), border=True), DATASETS, strict=True):
        with column:
            st.markdown(f"**{DATASETS[key].title}**")
            if network := real_network(key):
                networks[key] = network
    return networks


def real_network(key: str) -> Network | None:
    """Show the ways to give a data set, or what has been given; returns it once it is loaded."""
    dataset, load = DATASETS[key], _loaders().get(key)
    caption(f"In the paper: {dataset.n_nodes:,} nodes, {dataset.n_edges:,} edges.", dataset.advice)
    with st.container():
        label = f"Loading {dataset.title}"
        network = jobs.run((f"load-{key}", load), load, label, keep=1) if load else None
    with st.container():
        if network:
            _describe(key, network)
        else:
            _offer(key)
    if load:
        st.button("Remove", key=f"remove-{key}", on_click=_set, args=(key, None))
    return network


def _describe(key: str, network: Network) -> None:
    say(f"{network.origin.name}: {network.n_nodes:,} nodes, {network.n_edges:,} edges.")
    if DATASETS[key].is_same(network):
        notice("Its edge count is the paper's, so it counts towards the verdicts.", "success")
    else:
        notice("A stand-in: it is run and shown, but decides no verdict.")
    caption(*network.origin.notes, network.origin.credit)


def _offer(key: str) -> None:
    def use_upload() -> None:
        if upload := st.session_state[f"upload-{key}"]:
            _set(key, partial(read_file, File(upload.name, upload.getvalue()), Options()))

    name, current = DATASETS[key].download, state.current_study().network
    st.button(f"Download {name}", on_click=_set, args=(key, partial(download, name)))
    st.file_uploader(
        f"Or a file for {DATASETS[key].title}", key=f"upload-{key}", on_change=use_upload
    )
    st.button(
        "Use the current network",
        key=f"current-{key}",
        help="Load a file on the Network page first if you need to correct how it is read.",
        on_click=_set,
        args=(key, lambda: current),
    )


def _loaders() -> dict[str, Loader | None]:
    return st.session_state.setdefault("paper_loaders", {})


def _set(key: str, load: Loader | None) -> None:
    if earlier := _loaders().get(key):
        jobs.forget(earlier)
    _loaders()[key] = load
