"""The slider that replays an attack, and Play, which moves it."""

from uuid import uuid4

import streamlit as st

from csa_core.attacks import AttackResult
from pages.widgets.binding import is_new_page
from pages.widgets.choices import choose, linked

MOST_FRAMES = 30
FRAME_MS = 500

# The browser asks for each frame. Sent unasked, they would pile up in a slow one, ahead of Pause.
_timer = st.components.v2.component(
    "frame_timer",
    js="""export default function ({ data, parentElement: host, setTriggerValue }) {
  clearTimeout(host.timer);
  host.timer = setTimeout(() => setTriggerValue("due", data.step), data.wait);
  return () => clearTimeout(host.timer);
}""",
    isolate_styles=False,
)


def choose_step(result: AttackResult) -> int:
    """Call ``play_on`` once the page is drawn."""
    st.session_state.pop("next_frame", None)
    if not (last := len(result.order)):
        return 0
    scope = (result.network, result.problem.fails, result.strategy, last)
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
        st.session_state.next_frame = (step, following, scope)
    else:
        st.session_state.playing = None
    with st.container(horizontal=True, vertical_alignment="center"):
        label, icon = ("Pause", "pause") if is_playing else ("Play", "play_arrow")
        st.button(label, key="play", icon=f":material/{icon}:", on_click=toggle, width=96)
        label = "Step: drag to replay the attack"
        return st.slider(label, 0, last, format="step %d", label_visibility="collapsed", **choice)


def play_on() -> None:
    """While playing, let the browser ask for the next step once it has shown this one."""
    if not (frame := st.session_state.pop("next_frame", None)):
        return
    step, following, scope = frame
    playing = hash(scope)

    def advance() -> None:
        if st.session_state.playing == playing and st.session_state["frame-timer"]["due"] == step:
            choose("step", following, scope)

    data = {"step": step, "wait": FRAME_MS, "run": uuid4().hex}  # new data starts the timer anew
    _timer(key="frame-timer", data=data, on_due_change=advance)
