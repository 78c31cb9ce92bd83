"""Protect: three defences, one at a time."""

import streamlit as st

from csa_core.analysis.defences import compare_defences
from pages.panels.protecting import show_protection
from pages.panels.remedies import show_reinforcement, show_repair
from pages.shell import results
from pages.shell.frame import page
from pages.widgets.choices import show_part
from pages.widgets.text import notice

DEFENCES = {
    "Protect nodes": show_protection,
    "Reinforce beforehand": show_reinforcement,
    "Repair afterwards": show_repair,
}

with page("Protect", ["network", "question", "k", "protected"]) as study:
    if results.has_triangles(study):
        show_part(study, "defence", DEFENCES)
        if sentence := compare_defences(study.scenario):
            with st.container():
                notice(sentence)
