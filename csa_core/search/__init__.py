"""Searches over sets of nodes: annealing, branch and bound, and the relaxation behind the floor."""
