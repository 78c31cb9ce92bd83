"""How far something spreads through a network, by simulation."""
