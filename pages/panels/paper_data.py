"""The real networks that a user downloads or supplies for the Paper page.

Each is a network of the workspace, and a note there says which data set it stands for.
"""

from collections.abc import Callable
from functools import partial

import streamlit as st

from csa_core.datasets.downloads import download
from csa_core.datasets.recipe import Recipe
from csa_core.errors import InputError
from csa_core.experiments.datasets import DATASETS
from csa_core.network import Network
from csa_core.reading.corrections import Request
from csa_core.reading.document import File
from csa_core.reading.options import Options
from csa_core.reading.pipeline import read_file
from csa_core.workspace.sources import recipe_of
from csa_core.workspace.study import Study
from pages.shell import jobs, state
from pages.shell.visitor import workspace
from pages.widgets.text import caption, notice, say
from pages.widgets.uploads import take_files

Loader = Callable[[], Study]


def real_networks() -> dict[str, Network]:
    """A box for each data set; returns the networks that are loaded."""
    networks = {}
    for column, key in zip(st.columns(len(DATASETS), border=True), DATASETS, strict=True):
        with column:
            st.markdown(f"**{DATASETS[key].title}**")
            if network := real_network(key):
                networks[key] = network
    return networks


def real_network(key: str) -> Network | None:
    """Show the ways to give a data set, or what has been given; returns it once it is loaded."""
    dataset, id = DATASETS[key], workspace().notes.get(f"paper-{key}", "")
    caption(f"In the paper: {dataset.n_nodes:,} nodes, {dataset.n_edges:,} edges.", dataset.advice)
    load, study = _loaders().get(key), None
    if load or id in workspace().entries:
        with st.container():
            work = load or partial(workspace().open, id)
            study = jobs.run((f"load-{key}", load or id), work, f"Loading {dataset.title}", keep=1)
        st.button("Use another", key=f"remove-{key}", on_click=_set, args=(key, None))
    if study and load:
        _keep(key, study)
    with st.container():
        if study:
            _describe(key, study.network)
        else:
            _offer(key)
    return study.network if study else None


def _keep(key: str, study: Study) -> None:
    try:
        kept = study if study.id in workspace().entries else workspace().put(study, always=True)
        workspace().set_note(f"paper-{key}", kept.id)
    except InputError as error:
        notice(str(error), "warning")
    else:
        del _loaders()[key]


def _describe(key: str, network: Network) -> None:
    say(f"{network.origin.name}: {network.n_nodes:,} nodes, {network.n_edges:,} edges.")
    if DATASETS[key].is_same(network):
        notice("Its edge count is the paper's, so it counts towards the verdicts.", "success")
    else:
        notice("A stand-in: it is run and shown, but decides no verdict.")
    caption(*network.origin.notes, network.origin.credit)


def _offer(key: str) -> None:
    def read(file: File) -> Study:
        return Study.begin(read_file(file, Options()), recipe_of(Request(file)))

    def fetch() -> Study:
        return mine.open(known) if known else Study.begin(download(recipe.name), recipe)

    mine, recipe, current = (
        workspace(),
        Recipe("download", DATASETS[key].download),
        state.current_study(),
    )
    known = mine.id_of(recipe)
    st.button(f"Download {recipe.name}", on_click=_set, args=(key, fetch))
    label = f"Or a file for {DATASETS[key].title}"
    take_files(
        label, f"upload-{key}", lambda files: _set(key, partial(read, files[0])), several=False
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
    workspace().set_note(f"paper-{key}", "")
