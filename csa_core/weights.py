"""Where pickles of the second release look for the classes of a network's weights."""

from csa_core.network.weights import CutOff as CutOff
from csa_core.network.weights import Weights as Weights
