"""The node with the most triangles, updated after every removal."""

from csa_core.strategies.base import Plan, Request
from csa_core.strategies.highest_first import TRIANGLES, remove_highest


def plan(request: Request) -> Plan:
    return remove_highest(request, TRIANGLES)
