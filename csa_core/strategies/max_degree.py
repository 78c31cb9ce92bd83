"""The node with the highest degree, updated after every removal."""

from csa_core.strategies.base import Plan, Request
from csa_core.strategies.highest_first import DEGREE, remove_highest


def plan(request: Request) -> Plan:
    return remove_highest(request, DEGREE)
