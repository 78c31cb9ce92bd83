"""The Network page's panels for examples and generated networks."""

from typing import Any

import streamlit as st

from csa_core.datasets.examples import EXAMPLES
from csa_core.datasets.generators import GENERATORS, PRESETS, Parameter, check
from csa_core.datasets.recipe import READY_MADE, Recipe
from csa_core.errors import InputError
from csa_core.workspace import links
from pages.shell import state
from pages.widgets.text import notice


def examples_panel() -> None:
    for column, example in zip(st.columns(len(EXAMPLES)), EXAMPLES.values(), strict=True):
        with column:
            _ready_made_button(example.title)
            st.caption(example.summary)


def generator_panel() -> None:
    st.markdown("The paper's four settings:")
    with st.container(horizontal=True):
        for preset in PRESETS.values():
            _ready_made_button(preset.title)
    name = st.selectbox(
        "Or set up a model",
        list(GENERATORS),
        format_func=lambda name: GENERATORS[name].title,
        key="generator",
        persist_state="session",
        width=320,
    )
    generator = GENERATORS[name]
    with st.form(f"generate-{name}", border=False):
        st.caption(generator.summary)
        with st.container(horizontal=True, vertical_alignment="bottom"):
            values = {one.name: _parameter_input(name, one) for one in generator.parameters}
            seed = st.number_input(
                "Network seed", 0, links.MOST_SEED, key="network_seed", width=170
            )
            submitted = st.form_submit_button("Generate", type="primary")
    if submitted:
        try:
            arguments = {**check(name, **values), "seed": seed}
        except InputError as error:
            notice(str(error), "error")
        else:
            state.request_network(Recipe("generator", name, arguments))
            st.rerun()


def _ready_made_button(title: str) -> None:
    recipe = READY_MADE[title]
    st.button(
        title,
        type="primary" if recipe == state.current_study().recipe else "secondary",
        on_click=state.request_network,
        args=(recipe,),
    )


def _parameter_input(generator: str, parameter: Parameter) -> Any:
    # No bounds here: the generator's own check explains a refusal better.
    is_whole = isinstance(parameter.default, int)
    return st.number_input(
        parameter.title,
        value=parameter.default,
        step=1 if is_whole else 0.01,
        format=None if is_whole else "%g",
        help=parameter.help,
        key=f"generator-{generator}-{parameter.name}",
        persist_state="session",
        width=170,
    )
