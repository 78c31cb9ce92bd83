"""Find the nodes whose failure destroys a network's clustering.

Only the names in ``__all__`` are public. They load on first use, so that ``csa --help``
does not wait for NumPy and Numba.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from csa_core.errors import InputError
from csa_core.version import __version__ as __version__

if TYPE_CHECKING:
    from csa_core.analysis.attack_each import side_by_side
    from csa_core.analysis.confidence.null_model import null_model
    from csa_core.analysis.confidence.stability import stability
    from csa_core.analysis.lower_bound import lower_bound
    from csa_core.analysis.protection import Protection, protect
    from csa_core.analysis.reinforcement import reinforce
    from csa_core.analysis.repair import repair
    from csa_core.analysis.target import fewest_removals
    from csa_core.attacks import AttackResult, attack, attack_edges
    from csa_core.exports.saved_work import load, save
    from csa_core.influence.simulate import Estimate, spread
    from csa_core.network import Network
    from csa_core.reading.options import Question
    from csa_core.reading.pipeline import read_network, read_networks

__all__ = [
    "AttackResult",
    "Estimate",
    "InputError",
    "Network",
    "Protection",
    "Question",
    "attack",
    "attack_edges",
    "fewest_removals",
    "load",
    "lower_bound",
    "null_model",
    "protect",
    "read_network",
    "read_networks",
    "reinforce",
    "repair",
    "save",
    "side_by_side",
    "spread",
    "stability",
]

_HOMES = {
    "AttackResult": "attacks",
    "Estimate": "influence.simulate",
    "Network": "network",
    "Protection": "analysis.protection",
    "Question": "reading.options",
    "attack": "attacks",
    "attack_edges": "attacks",
    "fewest_removals": "analysis.target",
    "load": "exports.saved_work",
    "lower_bound": "analysis.lower_bound",
    "null_model": "analysis.confidence.null_model",
    "protect": "analysis.protection",
    "read_network": "reading.pipeline",
    "read_networks": "reading.pipeline",
    "reinforce": "analysis.reinforcement",
    "repair": "analysis.repair",
    "save": "exports.saved_work",
    "side_by_side": "analysis.attack_each",
    "spread": "influence.simulate",
    "stability": "analysis.confidence.stability",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'csa_core' has no attribute {name!r}")
    return getattr(import_module(f"csa_core.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
