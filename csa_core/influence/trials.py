"""The kernel that plays out trials of every model."""

import numpy as np

from csa_core.influence.models import BY_DEGREE, Contagion
from csa_core.kernels.jit import SLICE_WORK, Array, kernel
from csa_core.kernels.random_numbers import below, new_states, uniform
from csa_core.network import Network
from csa_core.work.threads import map_slices

_CASCADE, _CASCADE_BY_DEGREE, _THRESHOLD, _COMPLEX = range(4)
_ACTIVE = 1 << 30  # more exposures than any node has neighbours
_PILOT_WORK = SLICE_WORK // 10


def run_trials(net: Network, contagion: Contagion, seeds: Array, trials: int, seed: int) -> Array:
    """The nodes reached in each trial; with no ``seeds``, each trial draws one.

    Every trial has its own random stream, so how they are shared out changes nothing.
    """
    rule = {"ic": _CASCADE, "lt": _THRESHOLD, "complex": _COMPLEX}[contagion.model]
    if rule == _CASCADE and contagion.probability == BY_DEGREE:
        rule = _CASCADE_BY_DEGREE
    setting = float(contagion.probability if rule == _CASCADE else contagion.r)
    states, reached = new_states(seed, trials), np.empty(trials, np.int32)

    def play(part: slice, most_work: int = 2**62) -> tuple[int, int]:
        marks, queue = np.zeros(net.n_nodes, np.int64), np.empty(net.n_nodes, np.uint32)
        return _play(
            net.indptr.view(np.uint64),
            net.indices.view(np.uint32),
            net.degrees,
            rule,
            setting,
            seeds.view(np.uint32),
            bool(contagion.with_neighbours),
            states[part],
            marks,
            queue,
            reached[part],
            most_work,
        )

    # A trial may reach one node or all of them, so a pilot finds how many fill a slice.
    done, work = play(slice(0, trials), _PILOT_WORK)
    size = max(1, done * (SLICE_WORK // 3) // work)
    for _ in map_slices(play, [slice(at, at + size) for at in range(done, trials, size)]):
        pass
    return reached


@kernel
def _play(
    indptr: Array,
    indices: Array,
    degrees: Array,
    rule: int,
    setting: float,
    seeds: Array,
    with_neighbours: bool,
    states: Array,
    marks: Array,
    queue: Array,
    reached: Array,
    most_work: int,
) -> tuple[int, int]:
    trial, work = 0, 0
    while trial < len(states) and work < most_work:
        # Marks count exposures from a floor that rises with each trial, so none is ever reset.
        floor = trial * (_ACTIVE + 1) + 1
        active, state, tail = floor + _ACTIVE, states[trial], max(1, len(seeds))
        if len(seeds) == 0:
            state, queue[0] = below(state, len(degrees))
        for at in range(len(seeds)):
            queue[at] = seeds[at]
        for at in range(tail):
            marks[queue[at]] = active
        for at in range(tail if with_neighbours else 0):
            u = queue[at]
            for v in indices[indptr[u] : indptr[u + 1]]:
                if marks[v] != active:
                    marks[v], queue[tail] = active, v
                    tail += 1

        if rule == _CASCADE:
            tail = _cascade(indptr, indices, setting, state, marks, active, queue, tail)
        else:
            tail = _expose(
                indptr, indices, degrees, rule, setting, state, marks, floor, queue, tail
            )
        for u in queue[:tail]:
            work += degrees[u] + 10
        reached[trial] = tail
        trial += 1
    return trial, work


@kernel
def _cascade(
    indptr: Array,
    indices: Array,
    chance: float,
    state: np.uint64,
    marks: Array,
    active: int,
    queue: Array,
    tail: int,
) -> int:
    """With one chance for all tries, draw how many fail in a row and jump over them."""
    if chance == 0:
        return tail
    scale = 1 / np.log1p(-max(chance, 1e-300))
    state, failures = _failures(state, scale)
    head = 0
    while head < tail:
        u = np.int64(queue[head])
        head += 1
        entry, stop = indptr[u] + failures, indptr[u + 1]
        while entry < stop:
            v = indices[entry]
            if marks[v] != active:
                marks[v], queue[tail] = active, v
                tail += 1
            state, failures = _failures(state, scale)
            entry += failures + np.uint64(1)
        failures = entry - stop
    return tail


@kernel
def _failures(state: np.uint64, scale: float) -> tuple[np.uint64, np.uint64]:
    state, draw = uniform(state)
    return state, np.uint64(min(np.log(1 - draw) * scale, 1e18))


@kernel
def _expose(
    indptr: Array,
    indices: Array,
    degrees: Array,
    rule: int,
    needed: float,
    state: np.uint64,
    marks: Array,
    floor: int,
    queue: Array,
    tail: int,
) -> int:
    """Let each active node count towards every neighbour, which gives way by the ``rule``."""
    head, active = 0, floor + _ACTIVE
    while head < tail:
        u = np.int64(queue[head])
        head += 1
        for entry in range(indptr[u], indptr[u + 1]):
            v = indices[entry]
            if marks[v] == active:
                continue
            withstood = max(marks[v] - floor, 0)
            marks[v] = floor + withstood + 1
            if rule == _COMPLEX:
                caught = withstood + 1 == needed
            else:
                # A uniform threshold that withstood j of d neighbours gives way to the next
                # one with chance 1 / (d - j).
                state, draw = uniform(state)
                caught = draw * (degrees[v] - withstood * (rule == _THRESHOLD)) < 1
            if caught:
                marks[v], queue[tail] = active, v
                tail += 1
    return tail
