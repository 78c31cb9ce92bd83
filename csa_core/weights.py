"""Where pickles of version 0.2 look for the classes of a network's weights."""

from csa_core.network.weights import CutOff as CutOff
from csa_core.network.weights import Weights as Weights
