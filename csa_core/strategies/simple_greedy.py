"""Rank by loss before any removal, and keep that order."""

from csa_core.measures.highest import rank_once
from csa_core.measures.loss import intact_losses
from csa_core.strategies.base import Plan, Request


def plan(request: Request) -> Plan:
    network = request.network
    losses = intact_losses(network.indptr, network.indices, network.degrees, network.triangles)
    return Plan(rank_once(losses, request.allowed, request.k))
