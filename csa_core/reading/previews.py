"""Show what each answer to a question would give, by trying it."""

import time
from collections.abc import Callable
from dataclasses import replace

from csa_core.errors import InputError
from csa_core.network import Network
from csa_core.reading.options import Options, Question
from csa_core.words import counted, shortened
from csa_core.work.progress import pause

MOST_BYTES = 20_000_000
"""A larger file is not read again just for a preview."""
_PATIENCE_SECONDS = 5.0


def with_previews(
    question: Question, options: Options, read: Callable[[Options], Network]
) -> Question:
    """The question with a preview of each answer, as far as a few seconds allow."""
    previews, deadline = {}, time.thread_time() + _PATIENCE_SECONDS
    for text, answer in question.answers.items():
        if time.thread_time() > deadline:
            break
        try:
            with pause("Trying each answer", at=0.9):
                previews[text] = _outline(read(replace(options, **answer)))
        except Question:
            previews[text] = "leads to another question"
        except InputError as error:
            previews[text] = f"fails: {shortened(str(error).partition('. ')[0], 120).rstrip('.')}"
    return Question(question.question, question.answers, previews)


def _outline(network: Network) -> str:
    first = range(min(network.n_nodes, 3))
    names = ", ".join(shortened(" ".join(network.name_of(node).split()), 30) for node in first)
    return (
        f"{counted(network.n_nodes, 'node')} ({names}{', …' * (network.n_nodes > 3)}) "
        f"and {counted(network.n_edges, 'edge')}"
    )
