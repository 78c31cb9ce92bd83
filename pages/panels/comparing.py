"""The controls that say what the Side by side page compares."""

import re
from contextlib import suppress
from functools import partial

import streamlit as st

from csa_core.analysis.cut_offs import at_cut_offs, suggested_cut_offs
from csa_core.datasets.recipe import Recipe
from csa_core.errors import InputError
from csa_core.network.weights import count_pairs
from csa_core.words import shortened
from csa_core.work.progress import part
from csa_core.workspace.study import Study
from csa_core.workspace.workspace import Workspace
from pages.shell import jobs
from pages.shell.navigation import page_link
from pages.shell.sidebar import network_choices
from pages.shell.visitor import workspace
from pages.widgets.binding import bound
from pages.widgets.choices import choose, linked
from pages.widgets.text import notice

MOST_CUT_OFFS = 20
_WEIGHTS, _DENSITIES = "weight", "density"
_WAYS = {_WEIGHTS: "Minimum weights", _DENSITIES: "Densities in percent"}
Wanted = Recipe | str
"""A ready-made network's recipe, or the id of one of the user's."""


def choose_networks(study: Study) -> dict[str, Study]:
    """The chosen networks by name; none while they are being opened."""
    choices, entries = network_choices(study), workspace().entries
    recipes = {id: entry.recipe for id, entry in entries.items()} | {study.id: study.recipe}
    made_by = {
        name: wanted if isinstance(wanted, Recipe) else recipes[wanted]
        for name, wanted in choices.items()
    }
    examples = [name for name in choices if made_by[name].kind == "example"]
    own = [name for name in choices if choices[name] in recipes and name not in examples]
    usual = own if len(own) > 1 else own + examples
    # Only departures from the usual are kept, so that a network added later joins in.
    added, dropped = _in_address("with"), _in_address("without")
    # An address holds no name of a user's file.
    tags = {n: n if made_by[n].is_self_contained else str(choices[n]) for n in choices}

    def take(names: list[str]) -> None:
        now, before = {tags[name] for name in names}, {tags[name] for name in chosen}
        new, gone = now - before, before - now
        added[:], dropped[:] = sorted(set(added) - gone | new), sorted(set(dropped) - new | gone)

    chosen = [n for n in choices if tags[n] in added or (n in usual and tags[n] not in dropped)]
    st.multiselect("Networks", list(choices), select_all=False, **bound("networks", chosen, take))
    if len(own) < 2:
        page_link("network", "Add your own networks")
    if not chosen:
        notice("Choose at least one network.")
    held = st.session_state.get("compared", {})
    ready = {
        wanted: study
        if wanted == study.id
        else held.get(wanted)
        if isinstance(wanted, Recipe)
        else workspace().unpacked(wanted)
        for wanted in map(choices.__getitem__, chosen)
    }
    if missing := tuple(wanted for wanted, one in ready.items() if one is None):
        work = partial(_fetch, workspace(), missing)
        if (fetched := jobs.run(("compared", missing), work, "Opening the networks")) is None:
            return {}
        jobs.forget("compared")
        ready |= fetched
    st.session_state.compared = ready  # the workspace keeps only a few unpacked by itself
    for name in chosen:
        if ready[choices[name]] is None:
            notice(f"{name} cannot be opened. The Network page says why.", "warning")
    return {name: one for name in chosen if (one := ready[choices[name]])}


def compare_only(ids: list[str]) -> None:
    """Have the page open on these of the user's networks."""
    others = [id for id, one in workspace().entries.items() if id not in ids]
    st.session_state.side_by_side_with, st.session_state.side_by_side_without = [], others
    choose("across", "networks")


def _in_address(name: str) -> list[str]:
    """A list that lasts across pages, and through a reload as a query parameter."""
    now = st.query_params.get_all(name)
    kept: list[str] = st.session_state.setdefault(f"side_by_side_{name}", now)
    if kept and kept != now:
        st.query_params[name] = kept
    elif not kept:
        st.query_params.pop(name, None)
    return kept


def _fetch(workspace: Workspace, missing: tuple[Wanted, ...]) -> dict[Wanted, Study]:
    found: dict[Wanted, Study] = {}
    for done, wanted in enumerate(missing):
        with part(done, len(missing)), suppress(InputError):
            found[wanted] = (
                workspace.open(wanted)
                if isinstance(wanted, str)
                else Study.begin(wanted.make(), wanted)
            )
    return found


def choose_cut_offs(study: Study) -> dict[str, Study]:
    """The current network at each chosen cut-off; none while they are being made."""
    network = study.network
    choice = linked("cut_by", list(_WAYS), _WEIGHTS)
    by = st.selectbox("Cut by", list(_WAYS), format_func=_WAYS.__getitem__, **choice)
    text = _typed_cut_offs(study, by)
    try:
        values = _numbers(text, by)
    except InputError as error:
        notice(str(error), "warning")
        return {}
    weights, densities = (values, ()) if by == _WEIGHTS else ((), [v / 100 for v in values])

    def cut() -> dict[str, Study]:
        cuts = at_cut_offs(network, weights, densities, network.cut_off.absolute)
        return {name: study.following(made, study.recipe)[0] for name, made in cuts.items()}

    key = ("cut-offs", network, study.problem.fails, study.problem.protected, by, values)
    return jobs.run(key, cut, "Applying the cut-offs", keep=1) or {}


def _typed_cut_offs(study: Study, by: str) -> str:
    """Each network keeps what was typed for it, and the address keeps what is on show."""
    scope, linked_text = (study.id, by), st.query_params.get("cut_offs")
    typed = st.session_state.setdefault("cut_offs", {scope: linked_text} if linked_text else {})
    if scope not in typed:
        usual = suggested_cut_offs(study.network) if by == _WEIGHTS else _usual_densities(study)
        typed[scope] = ", ".join(f"{value:.15g}" for value in usual)
    if typed[scope] != linked_text:
        st.query_params["cut_offs"] = typed[scope]
    return st.text_input(
        _WAYS[by],
        help="Pairs of at least this weight are edges; or the strongest pairs are, up to "
        "this share of all pairs of nodes. All nodes stay.",
        **bound("cut_offs_text", typed[scope], lambda text: typed.update({scope: text})),
    )


def _usual_densities(study: Study) -> list[float]:
    """Up to the density of all weighted pairs, so that they suit a sparse network too."""
    network = study.network.unfiltered
    n_pairs = len(network.weights.values) if network.weights else 0
    highest = min(100 * n_pairs / max(count_pairs(network.n_nodes), 1), 40)
    return [float(f"{highest * share:.2g}") for share in (0.25, 0.5, 0.75, 1)]


def _numbers(text: str, by: str) -> tuple[float, ...]:
    values = []
    # In "0,5" or "1,5 2,5" a comma may be a decimal one, so it is not taken to part two numbers.
    is_decimal = re.search(r"(?<![\d.,])0,\d+(?![\d,.])|\d,\d+[; ]+\d+,\d", text)
    parted = text.replace(", " if is_decimal else ",", " ")
    for word in re.findall(r"[^\s;]+", parted.replace("−", "-")):
        try:
            values.append(float(word.rstrip("%,")))
        except ValueError:
            raise InputError(
                f"“{shortened(word, 30)}” is not a number. Write numbers with a decimal point and "
                "commas or spaces between them, such as 0.2, 0.35, 0.5."
            ) from None
    if not 0 < len(values) <= MOST_CUT_OFFS:
        raise InputError(f"Give from 1 to {MOST_CUT_OFFS} cut-offs.")
    if by == _DENSITIES and not all(0 <= value <= 100 for value in values):
        raise InputError("A density is a share of all pairs of nodes, from 0 to 100 percent.")
    return tuple(values)
