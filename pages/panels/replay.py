"""The slider that replays an attack, and Play, which moves it."""

import time

import streamlit as st

from csa_core.attacks import AttackResult
from pages.shell.state import is_new_page
from pages.widgets.choices import choose, linked

MOST_FRAMES = 30
FRAME_SECONDS = 0.7


def choose_step(result: AttackResult) -> int:
    """Call ``play_on`` once the page is drawn."""
    st.session_state.pop("next_frame", None)
    if not (last := len(result.order)):
        return 0
    scope = (result.network, result.strategy, last)
    choice = linked("step", range(last + 1), last, scope=scope)
    step = st.session_state[choice["key"]]
    is_playing = (
        st.session_state.get("playing") == hash(scope) and step < last and not is_new_page()
    )

    def toggle() -> None:
        st.session_state.playing = None if is_playing else hash(scope)
        if not is_playing and step == last:
            choose("step", 0, scope)

    if is_playing:
        following = min(step + -(-last // MOST_FRAMES), last)
        st.session_state.next_frame = (time.monotonic() + FRAME_SECONDS, following, scope)
    else:
        st.session_state.playing = None
    with st.container(horizontal=True, vertical_alignment="center"):
        label, icon = ("Pause", "pause") if is_playing else ("Play", "play_arrow")
        st.button(label, key="play", icon=f":material/{icon}:", on_click=toggle, width=96)
        return st.slider("Step: drag to replay the attack", 0, last, **choice)


def play_on() -> None:
    """While playing, show this step for its time, and then run the page for the next."""
    if frame := st.session_state.pop("next_frame", None):
        due, step, scope = frame
        time.sleep(max(due - time.monotonic(), 0.2))
        st.empty()  # lets a click on Pause end this run before the step moves
        choose("step", step, scope)
        st.rerun()
