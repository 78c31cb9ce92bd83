"""Nodes drawn uniformly at random, from the seed."""

import numpy as np

from csa_core.strategies.base import Plan, Request


def plan(request: Request) -> Plan:
    # A whole permutation, so that a smaller k gives the start of the same order.
    shuffled = np.random.default_rng(request.seed).permutation(np.flatnonzero(request.allowed))
    return Plan(shuffled[: request.k])
