"""Choose which of a file's numbers are the edges' weights, and merge them pair by pair."""

import numpy as np

from csa_core.errors import InputError
from csa_core.kernels.jit import Array
from csa_core.network import Network
from csa_core.network.weights import UNWEIGHTED_NOTE, Weights, count_pairs, merge_weights
from csa_core.reading.document import Document, quoted
from csa_core.reading.draft import Draft
from csa_core.reading.options import COMBINE, Options, Question
from csa_core.reading.tables.header import find_column
from csa_core.reading.tables.vocabulary import WEIGHTS, key
from csa_core.words import counted, listed

_MOST_ANSWERS = 8


def weigh(draft: Draft, ways: Array | None, document: Document) -> Weights | None:
    """The draft's weights, if it has any. The log says which they are and how they merged."""
    options, log, in_use = document.options, document.log, document.interpretation.in_use
    document.interpretation.choices["weight_column"] = list(draft.weights)
    in_use["weight_column"] = None
    name = in_use["weight_column"] = _weight_name(draft, options)
    if not options.cut_off.is_set and options.combine != "count":
        _ask_about_zeros(draft, [name] if name else list(draft.weights))
    if others := [quoted(other) for other in draft.weights if other != name]:
        log.notes.append(
            f"Ignored the edges' other numbers ({listed(others)}). "
            "Any of them can be chosen as the weights."
        )
    if name:
        weights = merge_weights(draft.edges, draft.weights[name](), name, options.combine, ways)
    elif options.combine in ("count", "sum"):  # with no weights, each row counts as 1
        weights = merge_weights(draft.edges, np.ones(len(draft.edges)), "rows", "count", ways)
    elif options.cut_off.is_set:
        raise InputError(
            "No weights were found for the edges. Leave out the cut-off, "
            "or combine repeated rows by their count."
        )
    else:
        return None
    log.facts["Weights"] = quoted(name) if name else "how often each pair is listed"
    if name and len(weights.pairs) < np.count_nonzero(draft.edges[:, 0] != draft.edges[:, 1]):
        merged = f"{COMBINE[options.combine]} ({options.combine})"
        log.facts["Weights"] += f"; a pair listed more than once gets {merged}"
    log.notes += [UNWEIGHTED_NOTE, *weights.sign_notes()]
    return weights


def zero_weight_question(network: Network) -> Question | None:
    """Whether the edges of weight 0 are meant as edges, unless a cut-off has settled that."""
    weights = network.weights
    if weights is None or weights.cut_off.is_set or not (cut_off := weights.without_zeros()):
        return None
    answers = {"No, 0 means no edge": cut_off.arguments}
    if np.isfinite(lowest := weights.values.min()):  # a blank weight would pass no cut-off
        answers["Yes, all are edges"] = {"min_weight": float(lowest)}
    pairs = counted(int(np.sum(weights.values == 0)), "pair")
    return Question(f"{quoted(weights.name)} is 0 for {pairs} of nodes. Are they linked?", answers)


def _weight_name(draft: Draft, options: Options) -> str | None:
    names, chosen = list(draft.weights), options.weight_column
    if not names or options.combine == "count":
        return None
    if chosen is not None:
        known = names if chosen in names else draft.columns or names
        name = known[find_column(chosen, known)]
        if name not in names:
            raise InputError(f"{quoted(name)} holds no weights. Choose from: {listed(names)}.")
        return name
    if not (names := [name for name in names if name not in draft.clocks]):
        if options.cut_off.is_set and options.combine != "sum":
            raise Question(
                f"{quoted(draft.clocks[0])} looks like a time. What should the cut-off judge?",
                {"How often each pair is listed": {"combine": "count"}}
                | {name: {"weight_column": name} for name in draft.clocks},
            )
        return None
    likely = [name for word in WEIGHTS for name in names if key(name) == word]
    if likely or len(names) == 1 or names[0] == "Column 3":
        return (likely or names)[0]
    if options.cut_off.is_set or options.combine != Options.combine:
        raise Question(
            "Which numbers are the edges' weights?",
            {name: {"weight_column": name} for name in names[:_MOST_ANSWERS]},
        )
    return None


def _ask_about_zeros(draft: Draft, names: list[str]) -> None:
    """A list of every pair is a matrix written out, in which 0 most likely means no edge."""
    if not names or not _lists_every_pair(draft):
        return
    columns = ((name, draft.weights[name]()) for name in names)
    least = {name: float(w[w > 0].min()) for name, w in columns if _has_gaps(w)}
    if len(names) == len(least) == 1:
        raise Question(
            f"The file lists every pair of nodes, some with a {quoted(names[0])} of 0. "
            "Are those pairs linked?",
            {
                "No, 0 means no edge": {"min_weight": least[names[0]]},
                "Yes, all are edges": {"min_weight": 0.0},
            },
        )
    if least:
        answers = {
            f"Those whose {quoted(name)} is above 0": {"weight_column": name, "min_weight": weight}
            for name, weight in list(least.items())[:_MOST_ANSWERS]
        }
        raise Question(
            "The file lists every pair of nodes, with several numbers. Which pairs are linked?",
            answers | {"All of them": {"weight_column": next(iter(least)), "min_weight": 0.0}},
        )


def _has_gaps(weights: Array) -> bool:
    return bool(np.any(weights == 0) and np.any(weights > 0) and not np.any(weights < 0))


def _lists_every_pair(draft: Draft) -> bool:
    size = len(draft.nodes)
    if size < 4 or len(draft.edges) < count_pairs(size):
        return False
    is_listed = np.eye(size, dtype=bool)
    is_listed[tuple(draft.edges.T)] = True
    return bool(np.all(is_listed | is_listed.T))
