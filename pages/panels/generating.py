"""The networks that need no file: examples, generated ones, and public data sets."""

from functools import partial
from typing import Any

import streamlit as st

from csa_core.datasets.downloads import DATA_SETS, download, is_cached
from csa_core.datasets.examples import EXAMPLES
from csa_core.datasets.generators import GENERATORS, PRESETS, Parameter, check
from csa_core.datasets.recipe import READY_MADE, Recipe
from csa_core.errors import InputError
from csa_core.workspace import links
from pages.shell import jobs, state
from pages.shell.visitor import workspace
from pages.widgets.popovers import close_popovers
from pages.widgets.text import notice

_WIDTH, _FIELD_WIDTH = 520, 160


def examples_panel() -> None:
    for example in EXAMPLES.values():
        _choice(example.title, READY_MADE[example.title], example.summary)


def generator_panel() -> None:
    """The form starts from the current network's settings, if that was generated."""
    recipe = state.current_study().recipe
    is_generated = recipe.kind == "generator"
    # Other keys for each generated network, or the fields would keep what they showed before.
    scope = state.current_study().id if is_generated else ""
    name = st.selectbox(
        "Model",
        list(GENERATORS),
        list(GENERATORS).index(recipe.name) if is_generated else 0,
        lambda name: GENERATORS[name].title,
        f"generator-{scope}",
        persist_state="session",
        width=_WIDTH,
    )
    given = recipe.arguments if is_generated and recipe.name == name else {}
    with st.form(f"generate-{name}", border=False, width=_WIDTH):
        st.caption(GENERATORS[name].summary)
        with st.container(horizontal=True, vertical_alignment="bottom"):
            values = {
                one.name: _parameter_input(one, given.get(one.name, one.default), name + scope)
                for one in GENERATORS[name].parameters
            }
            seed = st.number_input(
                "Network seed",
                0,
                max(links.MOST_SEED, given.get("seed", 0)),
                given.get("seed", 0),
                key=f"network_seed-{name}{scope}",
                width=_FIELD_WIDTH,
            )
            submitted = st.form_submit_button("Generate", type="primary")
    if submitted:
        try:
            _request(Recipe("generator", name, {**check(name, **values), "seed": seed}))
        except InputError as error:
            notice(str(error), "error")
        else:
            st.rerun()
    st.caption("Or take one of the paper's four settings:")
    with st.container(horizontal=True, gap="xsmall", width=_WIDTH):
        for preset in PRESETS.values():
            _button(preset.title, READY_MADE[preset.title])


def download_panel() -> None:
    for name, data_set in DATA_SETS.items():
        _choice(
            name,
            Recipe("download", name),
            f"{data_set.summary}: {data_set.n_nodes:,} nodes, {data_set.n_edges:,} edges.",
            icon=":material/check:" if is_cached(name) else ":material/download:",
        )
    st.caption(
        "From the Stanford Large Network Dataset Collection (SNAP). "
        "A click downloads the file once; a tick means that it is here, and works offline.",
        width=_WIDTH,
    )


def fetch_download() -> None:
    """Load the public data set that the user has asked for, if any."""
    if not (name := st.session_state.get("download")):
        return
    recipe = Recipe("download", name)
    if known := workspace().id_of(recipe):
        state.request_network(known)
    elif network := jobs.run(("download", name), partial(download, name), "Fetching data", keep=1):
        state.load_network(network, recipe)
    else:
        return
    jobs.forget("download")
    del st.session_state.download
    st.rerun()


def _request(recipe: Recipe) -> None:
    close_popovers()
    if recipe.kind == "download":
        jobs.forget("download")
        st.session_state.download = recipe.name
    else:
        state.request_network(recipe)


def _choice(title: str, recipe: Recipe, summary: str, **options: Any) -> None:
    with st.container(horizontal=True, vertical_alignment="center", width=_WIDTH):
        _button(title, recipe, width=180, **options)
        st.caption(summary)


def _button(title: str, recipe: Recipe, **options: Any) -> None:
    kind: Any = "primary" if recipe == state.current_study().recipe else "secondary"
    st.button(title, type=kind, on_click=_request, args=(recipe,), **options)


def _parameter_input(parameter: Parameter, value: float, scope: str) -> Any:
    # No bounds here: the generator's own check explains a refusal better.
    is_whole = isinstance(parameter.default, int)
    return st.number_input(
        parameter.title,
        value=int(value) if is_whole else float(value),
        step=1 if is_whole else 0.01,
        format=None if is_whole else "%g",
        help=parameter.help,
        key=f"generator-{scope}-{parameter.name}",
        persist_state="session",
        width=_FIELD_WIDTH,
    )
