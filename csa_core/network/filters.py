"""What to keep of a network. ``reading.filtering`` applies it."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from typing import Any

from csa_core.checks import true_or_false
from csa_core.network.weights import CutOff


@dataclass(frozen=True)
class Filters:
    """Each field after the cut-off is a switch, named as its option of ``read_network``."""

    cut_off: CutOff = field(default_factory=CutOff)
    largest_component: bool = False
    mutual_only: bool = False
    drop_isolated: bool = False

    @classmethod
    def of(cls, arguments: Mapping[str, Any]) -> Filters:
        """The filters among some keyword arguments of ``read_network``."""
        cut_off = CutOff(**{name: arguments[name] for name in _CUT_OFF if name in arguments})
        return cls(cut_off, *(true_or_false(arguments.get(n, False), n) for n in SWITCHES))

    @property
    def switches(self) -> dict[str, bool]:
        """Those that are on."""
        return {name: True for name in SWITCHES if getattr(self, name)}

    @property
    def arguments(self) -> dict[str, Any]:
        """The keyword arguments of ``read_network`` that give these filters."""
        return self.cut_off.arguments | self.switches


_CUT_OFF = tuple(one.name for one in fields(CutOff))
SWITCHES = tuple(one.name for one in fields(Filters)[1:])
