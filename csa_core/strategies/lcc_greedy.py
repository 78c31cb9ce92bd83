"""The node with the highest LCC, updated after every removal."""

from csa_core.strategies.base import Plan, Request
from csa_core.strategies.highest_first import LCC, remove_highest


def plan(request: Request) -> Plan:
    return remove_highest(request, LCC)
