"""Where older pickles look for ``Curves``."""

from csa_core.measures.replay import Curves as Curves
