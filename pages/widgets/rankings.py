"""Controls for what harm is judged by, and for a strategy made of a score and a rhythm."""

from dataclasses import replace

import streamlit as st

from csa_core.measures.registry import ALCC, MEASURES
from csa_core.network.attributes import can_rank
from csa_core.strategies.registry import ranked_by
from csa_core.strategies.scores import ATTRIBUTE, SCORES, Ranking
from csa_core.workspace.study import Study
from pages.widgets.binding import bound

_DIRECTIONS = ("Highest first", "Lowest first")


def choose_measure(study: Study) -> None:
    st.selectbox(
        "Judge by",
        list(MEASURES),
        format_func=lambda name: (
            f"Judge by: {'ALCC' if name == ALCC.name else MEASURES[name].title}"
        ),
        label_visibility="collapsed",
        **bound("measure", study.settings["measure"], lambda name: study.change(measure=name)),
    )


def add_ranking(study: Study) -> None:
    network, fails, setting = study.network, study.problem.fails, study.key("strategies")
    rankings = [
        Ranking(score)
        for score in SCORES.values()
        if fails in score.fails and (network.weights or not score.needs_weights)
    ]
    if not study.problem.of_edges:
        rankings += [
            Ranking(ATTRIBUTE, attribute=n) for n in network.attributes if can_rank(network, n)
        ]
    by_name = {one.name: one for one in rankings}

    def title(name: str) -> str:
        noun = by_name[name].noun(fails)
        return f"{noun} (attribute)" if by_name[name].attribute else noun[0].upper() + noun[1:]

    def add() -> None:
        ranking, state = by_name[st.session_state[f"score-{fails}"]], st.session_state
        is_fixed = ranking.attribute or (fails == "edges" and ranking.score.needs_weights)
        every, ascending = (
            0 if is_fixed else state.rank_every or 0,
            state.rank_way == _DIRECTIONS[1],
        )
        study.add(
            setting, [ranked_by(replace(ranking, every=every, ascending=ascending), fails).name]
        )

    with st.form("ranking", border=False):
        st.selectbox("Remove by a score", list(by_name), format_func=title, key=f"score-{fails}")
        st.selectbox("Direction", _DIRECTIONS, key="rank_way", label_visibility="collapsed")
        meaning = "With 0, the intact network's ranking is kept. An attribute never changes."
        st.number_input("Recompute after every", 0, 10**6, 0, key="rank_every", help=meaning)
        st.form_submit_button("Add this strategy", on_click=add)
